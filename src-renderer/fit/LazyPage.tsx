import { lazy, Suspense } from 'react';
import { ErrorBoundary } from '../controls/ErrorBoundary.tsx';

const Page = lazy(async () => ({ default: (await import('./FitPage.tsx')).FitPage }));

/** The page is loaded when it is first needed. */
export function LazyFitPage({ id }: { readonly id: number }) {
  return (
    <ErrorBoundary key={id}>
      <Suspense>
        <Page id={id} />
      </Suspense>
    </ErrorBoundary>
  );
}
