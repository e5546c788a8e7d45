import { parse, resolve } from 'node:path';
import type Database from 'better-sqlite3';
import type * as z from 'zod';
import type { Result } from '../../src-core/data/result.ts';
import { Refusal } from '../api/failure.ts';
import {
  type Overview,
  type RunRecord,
  runRecordSchema,
  runSummarySchema,
  type StudyRecord,
  studyRecordSchema,
  studySummarySchema,
} from '../api/records.ts';
import { openDatabase } from './database.ts';
import { explainFault } from './faults.ts';
import { joinResult, resultPartSchema, splitResult } from './result-parts.ts';

const RUN_SUMMARY = `id, study_id AS studyId, name, status, message,
  engine_version AS engineVersion, started_at AS startedAt`;

export type RunEnding =
  | { readonly status: 'finished'; readonly result: Result }
  | { readonly status: 'failed'; readonly message: string }
  | { readonly status: 'cancelled' | 'interrupted' };

/** An open project file. Every change is one transaction, on disk when the method returns. */
export class Project {
  readonly path: string;
  readonly #database: Database.Database;

  /** Creates the file if there is none. Refuses, without changing it, a file that it cannot safely use. */
  constructor(path: string) {
    this.path = resolve(path);
    this.#database = this.#guard(() => openDatabase(this.path));
    try {
      this.overview();
      this.#change(`UPDATE runs SET status = 'interrupted' WHERE status = 'running'`);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  close(): void {
    this.#database.close();
  }

  overview(): Overview {
    return {
      name: parse(this.path).name,
      path: this.path,
      studies: this.#select(studySummarySchema, 'SELECT id, name FROM studies ORDER BY id'),
      runs: this.#select(runSummarySchema, `SELECT ${RUN_SUMMARY} FROM runs ORDER BY id DESC`),
    };
  }

  createStudy(name: string, source: string): StudyRecord {
    return this.readStudy(this.#change('INSERT INTO studies (name, source) VALUES (?, ?)', name, source));
  }

  readStudy(id: number): StudyRecord {
    const [study] = this.#select(studyRecordSchema, 'SELECT id, name, source FROM studies WHERE id = ?', id);
    return found(study, 'study');
  }

  saveStudy({ id, name, source }: StudyRecord): void {
    this.#change('UPDATE studies SET name = ?, source = ? WHERE id = ?', name, source, id);
  }

  deleteStudy(id: number): void {
    this.#change('DELETE FROM studies WHERE id = ?', id);
  }

  /** Records a run of the study exactly as it now stands. */
  startRun(studyId: number, engineVersion: string): RunRecord {
    const insert = `INSERT INTO runs (study_id, name, status, engine_version, started_at, source)
      SELECT id, 'Run ' || runs_started, 'running', ?, ?, source FROM studies WHERE id = ?`;
    return this.#transact(() => {
      this.readStudy(studyId);
      this.#change('UPDATE studies SET runs_started = runs_started + 1 WHERE id = ?', studyId);
      return this.readRun(this.#change(insert, engineVersion, Date.now(), studyId));
    });
  }

  endRun(id: number, ending: RunEnding): void {
    const parts = ending.status === 'finished' ? splitResult(ending.result) : [];
    const message = ending.status === 'failed' ? ending.message : null;
    this.#transact(() => {
      this.#change('UPDATE runs SET status = ?, message = ? WHERE id = ?', ending.status, message, id);
      for (const [position, { sha256, bytes }] of parts.entries()) {
        this.#change('INSERT INTO result_parts VALUES (?, ?, ?, ?)', id, position, sha256, bytes);
      }
    });
  }

  readRun(id: number): RunRecord {
    const [run] = this.#select(runRecordSchema, `SELECT ${RUN_SUMMARY}, source FROM runs WHERE id = ?`, id);
    return found(run, 'run');
  }

  readResult(id: number): Result {
    if (this.readRun(id).status !== 'finished') throw new Refusal('not-found', 'This run has no result.');
    const query = 'SELECT sha256, bytes FROM result_parts WHERE run_id = ? ORDER BY position';
    return joinResult(this.#select(resultPartSchema, query, id));
  }

  renameRun(id: number, name: string): void {
    this.#change('UPDATE runs SET name = ? WHERE id = ?', name, id);
  }

  deleteRun(id: number): void {
    this.#change('DELETE FROM runs WHERE id = ?', id);
  }

  #select<Row>(schema: z.ZodType<Row>, query: string, ...values: unknown[]): Row[] {
    return this.#guard(() => {
      const rows = this.#database.prepare(query).all(...values);
      return rows.map((row) => schema.parse(row));
    });
  }

  /** Returns the id of the last row inserted. */
  #change(statement: string, ...values: unknown[]): number {
    return this.#guard(() => Number(this.#database.prepare(statement).run(...values).lastInsertRowid));
  }

  #transact<Value>(work: () => Value): Value {
    return this.#guard(this.#database.transaction(work));
  }

  #guard<Value>(work: () => Value): Value {
    try {
      return work();
    } catch (error) {
      throw explainFault(this.path, error);
    }
  }
}

function found<Row>(row: Row | undefined, kind: string): Row {
  if (!row) throw new Refusal('not-found', `This ${kind} is no longer in the project.`);
  return row;
}
