import { existsSync, statSync } from 'node:fs';
import { dirname, parse, resolve } from 'node:path';
import * as z from 'zod';
import type { Result } from '../../src-core/data/result.ts';
import { Refusal, toFailure } from '../api/failure.ts';
import type { Contents } from '../api/items.ts';
import {
  resultSchema,
  type RunRecord,
  runRecordSchema,
  type RunSummary,
  type StudyRecord,
  studyRecordSchema,
} from '../api/records.ts';
import { Attachments, RESULT_ROLE } from './attachments.ts';
import { Connection } from './connection.ts';
import { type Access, createDatabase } from './database.ts';
import { guarded } from './faults.ts';
import { History } from './history.ts';
import { Items } from './items.ts';

const LONGEST_MESSAGE = 4000;
const runnableSchema = studyRecordSchema.extend({ runsStarted: z.int() });

export type RunEnding =
  | { readonly status: 'finished'; readonly result: Result; readonly isPartial?: boolean }
  | { readonly status: 'failed'; readonly message: string }
  | { readonly status: 'cancelled' | 'interrupted' };

function messageOf(ending: RunEnding): string | null {
  if (ending.status === 'failed') return ending.message.slice(0, LONGEST_MESSAGE);
  return ending.status === 'finished' && ending.isPartial ? 'stopped early' : null;
}

export function endingFor(error: unknown): RunEnding {
  const { code, message } = toFailure(error);
  return code === 'cancelled' ? { status: 'cancelled' } : { status: 'failed', message };
}

/** An open project file. Every change is one transaction, on disk when the method returns. */
export class Project {
  readonly sql: Connection;
  readonly items: Items;
  readonly attachments: Attachments;
  readonly history: History;
  readonly #access: Access;
  /** The runs that were started here and have not ended. */
  readonly #running = new Set<number>();
  /** The endings that could not be written, as on a full disk. */
  readonly #unwritten = new Map<number, Pick<RunSummary, 'status' | 'message'>>();

  /** Refuses, without changing it, a file that it cannot safely use. */
  constructor(path: string, access: Access = 'write') {
    this.#access = access;
    this.sql = new Connection(resolve(path), access);
    this.items = new Items(this.sql);
    this.attachments = new Attachments(this.sql);
    this.history = new History(this.sql, this.items);
    try {
      this.contents();
    } catch (error) {
      this.sql.close();
      throw error;
    }
    this.#tidy();
  }

  static openOrCreate(path: string): Project {
    guarded(path, () => statSync(dirname(path)));
    if (!existsSync(path)) createDatabase(path);
    return new Project(path);
  }

  get path(): string {
    return this.sql.path;
  }

  get name(): string {
    return parse(this.path).name;
  }

  close(): void {
    this.#tidy();
    this.sql.close();
  }

  contents(): Contents {
    const contents = this.items.contents();
    return { ...contents, runs: contents.runs.map((run) => this.#withTrueStatus(run)) };
  }

  createStudy(name: string, source: string): StudyRecord {
    const [{ id }] = this.history.add(() => [this.items.insert('study', { name, source })]);
    return this.readStudy(id);
  }

  readStudy(id: number): StudyRecord {
    return this.items.read({ kind: 'study', id }, studyRecordSchema);
  }

  /** Records a run of the study exactly as it now stands, unless another `source` is given. */
  startRun(
    studyId: number,
    engineVersion: string,
    given: { source?: string; status?: 'submitted' } = {},
  ): RunRecord {
    const study = { kind: 'study', id: studyId } as const;
    const { id } = this.sql.transact(() => {
      const { source, runsStarted } = this.items.read(study, runnableSchema);
      this.items.update(study, { runsStarted: runsStarted + 1 });
      const name = `Run ${runsStarted + 1}`;
      return this.items.insert('run', {
        name,
        studyId,
        status: 'running',
        engineVersion,
        startedAt: Date.now(),
        source,
        ...given,
      });
    });
    this.#running.add(id);
    return this.readRun(id);
  }

  /** Says that a submitted run is being followed again. */
  adoptRun(id: number): void {
    this.#running.add(id);
  }

  /** Throws if a result cannot be stored. Any other ending that cannot be written still shows until closing. */
  endRun(id: number, ending: RunEnding): void {
    const run = { kind: 'run', id } as const;
    const message = messageOf(ending);
    try {
      this.sql.transact(() => {
        this.items.update(run, { status: ending.status, message });
        if (ending.status === 'finished') this.attachments.writeValue(run, RESULT_ROLE, ending.result);
      });
    } catch (error) {
      if (ending.status === 'finished' || !(error instanceof Refusal)) throw error;
      this.#unwritten.set(id, { status: ending.status, message });
    }
    this.#running.delete(id);
  }

  readRun(id: number): RunRecord {
    return this.#withTrueStatus(this.items.read({ kind: 'run', id }, runRecordSchema));
  }

  readResult(id: number): Result {
    if (this.readRun(id).status !== 'finished') throw new Refusal('not-found', 'This run has no result.');
    return this.attachments.readValue({ kind: 'run', id }, RESULT_ROLE, resultSchema);
  }

  /** Nobody else can have the file open, so a run marked as running that is not ours has been interrupted. */
  #withTrueStatus<Run extends RunSummary>(run: Run): Run {
    if (this.#running.has(run.id)) return { ...run, status: 'running' };
    const status = run.status === 'running' ? 'interrupted' : run.status;
    return { ...run, status, ...this.#unwritten.get(run.id) };
  }

  #tidy(): void {
    if (this.#access === 'read') return;
    try {
      this.sql.change(`UPDATE runs SET status = 'interrupted' WHERE status = 'running'`);
      this.items.purge();
    } catch {
      // Nothing depends on it, and a full disk must not keep the project from opening or closing.
    }
  }
}

/** Opens a project for as long as `work` takes. */
export function withProject<Value>(path: string, access: Access, work: (project: Project) => Value): Value {
  const project = new Project(path, access);
  try {
    return work(project);
  } finally {
    project.close();
  }
}
