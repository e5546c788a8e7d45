import * as z from 'zod';
import type { Dataset, Result } from '../../src-core/data/result.ts';
import { queueStatusSchema } from './clusters.ts';

// These schemas also check what comes out of a project file, which may have come from anyone.

export const idSchema = z.int().positive();
export const MOST_DRAWS = 10_000_000;
export const LONGEST_NAME = 200;
export const nameSchema = z.string().trim().min(1).max(LONGEST_NAME);

export const LONGEST_SOURCE = 2 ** 25;
export const sourceSchema = z
  .string()
  .max(LONGEST_SOURCE, `A study may have ${LONGEST_SOURCE} characters at most.`);

/** The most that goes between the window and the service as one file. */
export const LARGEST_TRANSFER_BYTES = 2 ** 29;
export const bytesSchema = z.custom<Uint8Array>((value) => value instanceof Uint8Array);

export const PROJECT_EXTENSION = '.rephase';

export function isProjectName(fileName: string): boolean {
  return fileName.toLowerCase().endsWith(PROJECT_EXTENSION);
}

export const itemSummarySchema = z.object({ id: idSchema, name: z.string() });
export type ItemSummary = z.infer<typeof itemSummarySchema>;

/** `source` is the study's JSON as the user left it, valid or not. */
export const studyRecordSchema = itemSummarySchema.extend({ source: z.string() });
export type StudyRecord = z.infer<typeof studyRecordSchema>;

export const runSummarySchema = z.object({
  id: idSchema,
  studyId: idSchema,
  name: z.string(),
  /** A run on a cluster is `submitted`, and shows as `running` while it is being followed. */
  status: z.enum(['running', 'submitted', 'finished', 'failed', 'cancelled', 'interrupted']),
  /** Why the run failed; of a finished one, that it was stopped early. */
  message: z.string().nullable(),
  engineVersion: z.string(),
  /** Milliseconds since 1970. */
  startedAt: z.int().min(0).max(8.64e15),
});
export type RunSummary = z.infer<typeof runSummarySchema>;
export type RunStatus = RunSummary['status'];

export const runRecordSchema = runSummarySchema.extend({ source: z.string() });
export type RunRecord = z.infer<typeof runRecordSchema>;

/** As JSON: how a measurement's file is read, and the steps that prepare it. */
export const recipeTextSchema = z.string().max(2 ** 20);
export const measurementSummarySchema = itemSummarySchema.extend({
  fileName: z.string(),
  recipe: recipeTextSchema,
});
export type MeasurementSummary = z.infer<typeof measurementSummarySchema>;

/** A folder's subfolders and projects. */
export const folderSchema = z.object({
  path: z.string(),
  parent: z.string(),
  entries: z.array(z.object({ name: z.string(), path: z.string(), isFolder: z.boolean() })),
});
export type Folder = z.infer<typeof folderSchema>;

export const jobSchema = z.object({
  runId: idSchema,
  name: z.string(),
  fraction: z.number(),
  secondsLeft: z.number(),
  /** Grows whenever the result so far does; 0 while there is none. */
  revision: z.int(),
  /** Present while the run is on a cluster. */
  queue: queueStatusSchema.optional(),
});
export type Job = z.infer<typeof jobSchema>;

export const estimateSchema = z.object({
  seconds: z.number(),
  bytes: z.number(),
  /** Whether the study is cheap enough to recompute at every edit. */
  isLive: z.boolean(),
});
export type Estimate = z.infer<typeof estimateSchema>;

const valuesSchema = z.instanceof(Float64Array);
const anyNumberSchema = z.custom<number>((value) => typeof value === 'number');
const namedSchema = z.looseObject({ name: z.string(), label: z.string(), unit: z.string() });

function isConsistent({ axes, re, im, standardError }: Dataset): boolean {
  const size = axes.reduce((product, axis) => product * axis.values.length, 1);
  const entriesFit = axes.every(({ entries, values }) => !entries || entries.length === values.length);
  return entriesFit && [re, im, standardError].every((values) => !values || values.length === size);
}

export const datasetSchema = namedSchema
  .extend({
    axes: z.array(namedSchema.extend({ values: valuesSchema, entries: z.array(z.string()).optional() })),
    re: valuesSchema,
    im: valuesSchema.optional(),
    standardError: valuesSchema.optional(),
  })
  .refine(isConsistent);

const circuitSchema = z.looseObject({
  label: z.string(),
  description: z.string(),
  qubits: z.int().min(1).max(64),
  gates: z.number(),
  cnots: z.number(),
  depth: z.number(),
  qasm: z.string(),
});

export const resultSchema: z.ZodType<Result> = z.looseObject({
  datasets: z.array(datasetSchema).min(1),
  warnings: z.array(z.string()),
  settings: z.record(z.string(), z.union([z.string(), anyNumberSchema])),
  errorEstimate: anyNumberSchema,
  seconds: z.number(),
  citations: z.array(z.string()),
  engineVersion: z.string(),
  circuits: z.array(circuitSchema).optional(),
});

/** The part of a result that is on screen: a dataset, and perhaps only one of its maps. */
export const sightSchema = z.strictObject({
  dataset: z.string(),
  frame: z.strictObject({ axis: z.string(), index: z.int().min(0), count: z.int().min(1) }).optional(),
});
export type Sight = z.infer<typeof sightSchema>;
