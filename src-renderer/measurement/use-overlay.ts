import { useEffect, useState } from 'react';
import type { Dataset } from '../../src-core/data/result.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';

export interface MeasuredOverlay {
  readonly name: string;
  readonly problem?: string;
  /** The measurement in a computed dataset's axes and unit. Throws an `InputError` if it has no place there. */
  alignWith?(model: Dataset): { readonly dataset: Dataset; readonly note: string };
}

/** A measurement to lay over a result; undefined until it has been read. */
export function useMeasuredOverlay(id: number | undefined): MeasuredOverlay | undefined {
  const workbench = useWorkbench();
  const summary = useWorkbenchState(({ overview }) => overview?.measurements.find((own) => own.id === id));
  const { name = '', fileName = '', recipe } = summary ?? {};
  const [loaded, setLoaded] = useState<MeasuredOverlay & { readonly id: number }>();
  useEffect(() => {
    if (id === undefined || recipe === undefined) return undefined;
    let isWanted = true;
    const load = async (): Promise<Omit<MeasuredOverlay, 'name'>> => {
      const [{ loadPrepared }, { alignedWith }] = await Promise.all([
        import('./stored.ts'),
        import('../../src-core/preparation/align.ts'),
      ]);
      const measured = await loadPrepared(workbench, { id, name, fileName, recipe });
      return { alignWith: (model) => alignedWith(measured, model) };
    };
    void load()
      .catch((error: unknown) => ({ problem: toFailure(error).message }))
      .then((outcome) => isWanted && setLoaded({ id, name, ...outcome }));
    return () => {
      isWanted = false;
    };
  }, [workbench, id, name, fileName, recipe]);
  return summary && loaded?.id === id ? loaded : undefined;
}
