import type { Channel, ReplyOf, RequestOf } from '../api/contract.ts';
import type { JobRunner } from '../jobs/job-runner.ts';
import type { Project } from '../project/project.ts';

/** What handlers work with. */
export interface Context {
  readonly project: Project;
  readonly jobs: JobRunner;
  /** Set once the project is closed; work that ends later must leave it alone. */
  readonly closed: AbortSignal;
  /** Tells the windows that the overview has changed. */
  announceChange(): void;
}

/** The handlers of the channels whose names begin with `Subject`. Requests arrive validated. */
export type Handlers<Subject extends string = string> = {
  readonly [Name in Channel & `${Subject}.${string}`]: (
    context: Context,
    request: RequestOf<Name>,
  ) => ReplyOf<Name> | Promise<ReplyOf<Name>>;
};
