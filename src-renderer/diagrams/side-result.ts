import { useEffect, useState } from 'react';
import type { Result } from '../../src-core/data/result.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { type Failure, toFailure } from '../../src-main/api/failure.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { isUpToDate } from '../workbench/state.ts';

/** A study to compute beside the open one. */
export interface SideRequest {
  readonly study: Study;
}

export interface SideOutcome<Request> {
  /** What this answers. It is an earlier request while the latest is being computed. */
  readonly request: Request;
  readonly result?: Result;
  readonly failure?: Failure;
}

/** Computes one request at a time, and then only the latest, so that quick clicks never build a queue. */
export function useSideResult<Request extends SideRequest>(
  request: Request | undefined,
): SideOutcome<Request> | undefined {
  const workbench = useWorkbench();
  const [outcome, setOutcome] = useState<SideOutcome<Request>>();
  const [runner] = useState(() => ({ last: Promise.resolve() }));
  useEffect(() => {
    let isWanted = true;
    runner.last = runner.last.then(async () => {
      if (!request || !isWanted) return;
      try {
        setOutcome({ request, result: await workbench.preview(request.study) });
      } catch (error) {
        setOutcome({ request, failure: toFailure(error) });
      }
    });
    return () => {
      isWanted = false;
    };
  }, [request, runner, workbench]);
  return outcome;
}

/** The result on screen, if it is that of the study as it stands. */
export function useCurrentResult(): Result | undefined {
  return useWorkbenchState(({ open }) => (open && isUpToDate(open) ? open.shown?.result : undefined));
}
