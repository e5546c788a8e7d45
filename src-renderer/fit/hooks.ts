/** What the page of a fit asks of the service. Each answer stays on screen until the next has come. */
import { useCallback, useEffect, useMemo, useState } from 'react';
import { type Failure, toFailure } from '../../src-main/api/failure.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { type EditFit, type KeptFit, sourceOf } from './edits.ts';

interface Answer<Value> {
  readonly value?: Value;
  readonly problem?: Failure;
  readonly isCurrent: boolean;
}

/** Asks again whenever `question` is another function. */
export function useAnswer<Value>(question: () => Promise<Value>): Answer<Value> {
  const [last, setLast] = useState<{ question: unknown; value?: Value; problem?: Failure }>();
  useEffect(() => {
    let isWanted = true;
    question().then(
      (value) => isWanted && setLast({ question, value }),
      (error: unknown) =>
        isWanted && setLast((before) => ({ question, value: before?.value, problem: toFailure(error) })),
    );
    return () => {
      isWanted = false;
    };
  }, [question]);
  return { value: last?.value, problem: last?.problem, isCurrent: last?.question === question };
}

/** A fit's text as it is saved and as it is shown, and the function that changes it as one step of Undo. */
export function useKeptFit(id: number) {
  const workbench = useWorkbench();
  const overview = useWorkbenchState((state) => state.overview);
  const read = useCallback(
    async () => overview && workbench.call('fit.read', { id }),
    [workbench, id, overview],
  );
  const { value: saved, problem, isCurrent } = useAnswer(read);
  const [edited, setEdited] = useState<{ readonly source: string; readonly isSaved: boolean }>();
  if (edited?.isSaved && isCurrent) setEdited(undefined);
  const source = edited?.source ?? saved;
  const fit = useMemo(
    (): KeptFit | undefined => (source === undefined ? undefined : JSON.parse(source)),
    [source],
  );
  const save = async (changed: KeptFit) => {
    const own = { source: sourceOf(changed), isSaved: false };
    setEdited(own);
    await workbench.change(() => workbench.call('fit.save', { id, source: own.source }));
    setEdited((latest) => (latest === own ? { ...own, isSaved: true } : latest));
  };
  const edit: EditFit = (change) => void workbench.attempt(async () => fit && save(change(fit)));
  return { fit, saved, problem, edit };
}

export function usePreview(id: number, saved: string | undefined) {
  const workbench = useWorkbench();
  return useAnswer(
    useCallback(
      async () => (saved ? workbench.call('fit.preview', { id }) : undefined),
      [workbench, id, saved],
    ),
  );
}

/** The job of a fit in progress, and its best values so far. */
export function useProgress(id: number) {
  const workbench = useWorkbench();
  const job = useWorkbenchState(({ fitJobs }) => fitJobs.find(({ fitId }) => fitId === id));
  const revision = job?.revision;
  const ask = useCallback(
    async () => (revision ? workbench.call('fit.interim', { id }) : null),
    [workbench, id, revision],
  );
  return { job, interim: useAnswer(ask).value ?? undefined };
}

export function useAttempt(id: number | undefined) {
  const workbench = useWorkbench();
  return useAnswer(
    useCallback(
      async () => (id ? { id, ...(await workbench.call('fit.attempt', { id })) } : undefined),
      [workbench, id],
    ),
  );
}
