import type { Channel, ReplyOf, RequestOf, ServiceEvent } from '../api/contract.ts';
import type { Clusters } from '../cluster/clusters.ts';
import type { JobRunner } from '../jobs/job-runner.ts';
import type { Project } from '../project/project.ts';
import type { RecentProjects } from '../project/recent.ts';

/** What only the desktop app can do. */
export interface NativeHelp {
  /** Shows the system's dialog. Undefined if the user cancels. */
  chooseProject(request: RequestOf<'file.choose'>, folder: string): Promise<string | undefined>;
  moveToTrash(path: string): Promise<void>;
}

/** What handlers work with. There is a new one for each project that is opened. */
export interface Context {
  readonly project: Project;
  readonly opening: string;
  readonly jobs: JobRunner;
  readonly clusters: Clusters;
  readonly recent: RecentProjects;
  readonly native?: NativeHelp;
  /** Set once the project is closed; work that ends later must leave it alone. */
  readonly closed: AbortSignal;
  announce(event: ServiceEvent): void;
  /** Tells the windows that the overview has changed. */
  announceChange(): void;
  /** Closes this project and shows another. */
  switchTo(project: Project): void;
}

/** The handlers of the channels whose names begin with `Subject`. Requests arrive validated. */
export type Handlers<Subject extends string = string> = {
  readonly [Name in Channel & `${Subject}.${string}`]: (
    context: Context,
    request: RequestOf<Name>,
  ) => ReplyOf<Name> | Promise<ReplyOf<Name>>;
};
