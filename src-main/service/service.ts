import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import { type Channel, contract, type ServiceEvent } from '../api/contract.ts';
import { type Outcome, Refusal, toFailure } from '../api/failure.ts';
import { Clusters } from '../cluster/clusters.ts';
import { JobRunner } from '../jobs/job-runner.ts';
import type { SpawnWorker } from '../jobs/protocol.ts';
import { Project } from '../project/project.ts';
import { defaultDataFolder, RecentProjects } from '../project/recent.ts';
import { clusterHandlers, reattach } from './cluster-handlers.ts';
import type { Context, Handlers, NativeHelp } from './context.ts';
import { fileHandlers } from './file-handlers.ts';
import { fitHandlers } from './fit-handlers.ts';
import { itemHandlers } from './item-handlers.ts';
import { measurementHandlers } from './measurement-handlers.ts';
import { projectHandlers } from './project-handlers.ts';
import { runHandlers } from './run-handlers.ts';
import { studyHandlers } from './study-handlers.ts';

const handlers: Handlers = {
  'jobs.list': ({ jobs }) => jobs.list(),
  ...projectHandlers,
  ...fileHandlers,
  ...itemHandlers,
  ...studyHandlers,
  ...runHandlers,
  ...clusterHandlers,
  ...measurementHandlers,
  ...fitHandlers,
};

function isChannel(channel: unknown): channel is Channel {
  return typeof channel === 'string' && Object.hasOwn(contract, channel);
}

export interface HostOptions {
  readonly dataFolder?: string;
  readonly native?: NativeHelp;
  /** The bundle that is staged on clusters. */
  readonly enginePath?: string;
}

/** The open project with its background jobs, behind the contract. Hosts only carry calls and events. */
export class Service {
  readonly #spawn: SpawnWorker;
  readonly #native?: NativeHelp;
  readonly #recent: RecentProjects;
  readonly #clusters: Clusters;
  readonly #listeners = new Set<(event: ServiceEvent) => void>();
  #context: Context;
  #closing = new AbortController();

  /** Opens or creates the project named. By default that is the last one used, or else the user's own. */
  constructor(projectPath: string | undefined, spawn: SpawnWorker, options: HostOptions = {}) {
    const { dataFolder = defaultDataFolder(), native, enginePath = '' } = options;
    this.#clusters = new Clusters(dataFolder, enginePath);
    this.#spawn = spawn;
    this.#native = native;
    this.#recent = new RecentProjects(dataFolder);
    const path = projectPath ?? this.#recent.list()[0] ?? this.#recent.ownProject();
    this.#context = this.#enter(Project.openOrCreate(path));
  }

  get recentPaths(): string[] {
    return this.#recent.list().filter((path) => path !== this.projectPath);
  }

  get projectPath(): string {
    return this.#context.project.path;
  }

  /** Whether closing would stop a run. Those on clusters go on. */
  get hasJobs(): boolean {
    const { jobs } = this.#context;
    return jobs.list().some(({ queue }) => !queue) || jobs.fits.list().length > 0;
  }

  /** Takes a call as it came from outside. Never rejects. */
  async call(channel: unknown, request: unknown, opening?: unknown): Promise<Outcome<unknown>> {
    try {
      // Ids mean other things in another project, so a late edit would overwrite the wrong study.
      if (opening && opening !== this.#context.opening)
        throw new Refusal('switched', 'Another project has been opened meanwhile.');
      return { ok: true, value: await this.#handle(channel, request) };
    } catch (error) {
      return { ok: false, failure: toFailure(error) };
    }
  }

  subscribe(listener: (event: ServiceEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Stops the jobs. When the project is next opened their runs show as interrupted, but those on clusters are taken up again. */
  close(): void {
    this.#listeners.clear();
    this.#leave();
  }

  #enter(project: Project): Context {
    this.#closing = new AbortController();
    const closed = this.#closing.signal;
    const announce = (event: ServiceEvent) => {
      if (!closed.aborted) this.#emit(event);
    };
    this.#recent.add(project.path);
    const context: Context = {
      project,
      opening: randomUUID(),
      jobs: new JobRunner(
        this.#spawn,
        (jobs) => announce({ kind: 'jobs', jobs }),
        (jobs) => announce({ kind: 'fits', jobs }),
      ),
      clusters: this.#clusters,
      recent: this.#recent,
      native: this.#native,
      closed,
      announce,
      announceChange: () => announce({ kind: 'project' }),
      switchTo: (next) => {
        this.#leave();
        this.#context = this.#enter(next);
        this.#context.announceChange();
      },
    };
    reattach(context);
    return context;
  }

  #leave(): void {
    this.#closing.abort();
    this.#context.jobs.close();
    this.#context.project.close();
  }

  #handle(channel: unknown, request: unknown): unknown {
    if (!isChannel(channel)) throw new Refusal('invalid-request', 'There is no such channel.');
    const parsed = contract[channel].request.safeParse(request);
    if (!parsed.success) throw new Refusal('invalid-request', z.prettifyError(parsed.error));
    // The channel's own schema has just vouched for the request, which the compiler cannot follow.
    return handlers[channel](this.#context, parsed.data as never);
  }

  #emit(event: ServiceEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
