import * as z from 'zod';
import { type Channel, contract, type ServiceEvent } from '../api/contract.ts';
import { type Outcome, Refusal, toFailure } from '../api/failure.ts';
import { JobRunner } from '../jobs/job-runner.ts';
import type { SpawnWorker } from '../jobs/protocol.ts';
import { Project } from '../project/project.ts';
import type { Context, Handlers } from './context.ts';
import { runHandlers } from './run-handlers.ts';
import { studyHandlers } from './study-handlers.ts';

const handlers: Handlers = {
  'project.overview': ({ project }) => project.overview(),
  'jobs.list': ({ jobs }) => jobs.list(),
  ...studyHandlers,
  ...runHandlers,
};

function isChannel(channel: unknown): channel is Channel {
  return typeof channel === 'string' && Object.hasOwn(contract, channel);
}

/** One open project with its background jobs, behind the contract. Hosts only carry calls and events. */
export class Service {
  readonly #context: Context;
  readonly #closing = new AbortController();
  readonly #listeners = new Set<(event: ServiceEvent) => void>();

  constructor(projectPath: string, spawn: SpawnWorker) {
    this.#context = {
      project: new Project(projectPath),
      jobs: new JobRunner(spawn, (jobs) => this.#emit({ kind: 'jobs', jobs })),
      closed: this.#closing.signal,
      announceChange: () => this.#emit({ kind: 'project' }),
    };
  }

  get projectPath(): string {
    return this.#context.project.path;
  }

  get hasJobs(): boolean {
    return this.#context.jobs.list().length > 0;
  }

  /** Takes a call as it came from outside. Never rejects. */
  async call(channel: unknown, request: unknown): Promise<Outcome<unknown>> {
    try {
      return { ok: true, value: await this.#handle(channel, request) };
    } catch (error) {
      return { ok: false, failure: toFailure(error) };
    }
  }

  subscribe(listener: (event: ServiceEvent) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Stops the jobs. Their runs show as interrupted when the project is next opened. */
  close(): void {
    this.#closing.abort();
    this.#listeners.clear();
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
