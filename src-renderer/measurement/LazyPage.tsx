import { lazy, Suspense } from 'react';
import { ErrorBoundary } from '../controls/ErrorBoundary.tsx';
import { useWorkbenchState } from '../workbench/context.ts';

const Page = lazy(async () => ({ default: (await import('./MeasurementPage.tsx')).MeasurementPage }));

/** The page is loaded when it is first needed. */
export function LazyMeasurementPage({ id }: { readonly id: number }) {
  const summary = useWorkbenchState(({ overview }) => overview?.measurements.find((own) => own.id === id));
  return (
    <ErrorBoundary key={id}>
      <Suspense>{summary && <Page summary={summary} />}</Suspense>
    </ErrorBoundary>
  );
}
