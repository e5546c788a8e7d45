import * as z from 'zod';
import { findingSchema, offerSchema, profileSchema, shardCountSchema } from './clusters.ts';
import type { CommandName } from './commands.ts';
import type { Outcome } from './failure.ts';
import {
  attemptSchema,
  type FitJob,
  fitJobSchema,
  fitPreviewSchema,
  fitResultSchema,
  fitSourceSchema,
} from './fits.ts';
import { contentsSchema, type Item, itemSchema, overviewSchema } from './items.ts';
import {
  bytesSchema,
  estimateSchema,
  folderSchema,
  idSchema,
  type Job,
  jobSchema,
  MOST_DRAWS,
  nameSchema,
  recipeTextSchema,
  resultSchema,
  runRecordSchema,
  sourceSchema,
  studyRecordSchema,
  sightSchema,
} from './records.ts';

const nothing = z.null();
const byId = z.strictObject({ id: idSchema });
const byItem = z.strictObject({ item: itemSchema });
const byPath = z.strictObject({ path: z.string() });
const named = z.strictObject({ name: nameSchema });
const withSource = z.strictObject({ source: sourceSchema });
const order = z.strictObject({ studyId: idSchema, cluster: z.string(), shards: shardCountSchema.optional() });
const withResults = z.boolean();

/** Everything that the window may ask of the service, in either host. */
export const contract = {
  'project.overview': { request: nothing, reply: overviewSchema },
  'project.recent': { request: nothing, reply: z.array(z.string()) },
  /** These four leave the open project, and interrupt its runs. */
  'project.create': { request: byPath, reply: nothing },
  'project.open': { request: byPath, reply: nothing },
  'project.duplicate': { request: byPath, reply: nothing },
  'project.delete': { request: nothing, reply: nothing },
  'project.rename': { request: named, reply: nothing },
  'project.share': {
    request: byPath.extend({ withResults, mayReplace: z.boolean() }),
    reply: z.object({ path: z.string(), bytes: z.number() }),
  },
  /** What another project holds. */
  'project.peek': { request: byPath, reply: contentsSchema },
  'project.bringIn': {
    request: byPath.extend({ items: z.array(itemSchema).min(1), withResults }),
    reply: z.array(itemSchema),
  },
  /** The desktop app's dialog for a project file. With `newName` it is for saving. */
  'file.choose': {
    request: z.strictObject({ title: z.string(), newName: z.string().optional() }),
    reply: z.string().nullable(),
  },
  /** Keeps a project from the browser's machine in the data folder, and gives its path. */
  'file.upload': { request: named.extend({ bytes: bytesSchema }), reply: z.string() },
  'file.download': { request: z.strictObject({ withResults }), reply: bytesSchema },
  /** An empty path means the open project's folder. */
  'folder.list': { request: byPath, reply: folderSchema },
  'folder.create': { request: byPath.extend(named.shape), reply: folderSchema },
  'item.rename': { request: byItem.extend(named.shape), reply: nothing },
  'item.duplicate': { request: byItem, reply: itemSchema },
  /** Also deletes what the item owns, as a study does its runs. */
  'item.delete': { request: byItem, reply: nothing },
  /** Each gives an item that it changed. */
  'history.undo': { request: nothing, reply: itemSchema.nullable() },
  'history.redo': { request: nothing, reply: itemSchema.nullable() },
  /** `fallbackName` serves for a study without a `name`. */
  'study.create': { request: withSource.extend({ fallbackName: z.string() }), reply: studyRecordSchema },
  'study.read': { request: byId, reply: studyRecordSchema },
  /** Saves in a row with the same `gesture` are undone together. */
  'study.save': {
    request: withSource.extend({ id: idSchema, gesture: z.string().optional() }),
    reply: nothing,
  },
  'study.estimate': { request: withSource, reply: estimateSchema },
  /** Computes a cheap study without recording a run. With `sight`, the reply holds that dataset alone, and if it can, that frame. */
  'study.preview': { request: withSource.extend({ sight: sightSchema.optional() }), reply: resultSchema },
  'run.start': { request: z.strictObject({ studyId: idSchema }), reply: runRecordSchema },
  'run.read': { request: byId, reply: runRecordSchema },
  'run.result': { request: byId, reply: resultSchema },
  /** The result so far of a run in progress. */
  'run.interim': { request: byId, reply: resultSchema.nullable() },
  'run.cancel': { request: byId, reply: nothing },
  /** Stops a run, and keeps its result so far. */
  'run.keep': { request: byId, reply: nothing },
  /** Starts a new run from this one's sums; with `draws`, for that many in all. */
  'run.continue': {
    request: byId.extend({ draws: z.int().min(2).max(MOST_DRAWS).optional() }),
    reply: runRecordSchema,
  },
  /** Submits again the shards that failed on a cluster. */
  'run.resubmit': { request: byId, reply: nothing },
  /** Makes the run's study what it was when it was run. */
  'run.restore': { request: byId, reply: itemSchema },
  /** Each measurement keeps the file's bytes. */
  'measurement.create': {
    request: z.strictObject({
      fileName: z.string().max(1024),
      bytes: bytesSchema,
      measurements: z
        .array(named.extend({ recipe: recipeTextSchema }))
        .min(1)
        .max(100),
    }),
    reply: z.array(itemSchema),
  },
  'measurement.file': { request: byId, reply: bytesSchema },
  'measurement.save': { request: byId.extend({ recipe: recipeTextSchema }), reply: nothing },
  /** A fit's source is a fit file that holds its studies and its data. */
  'fit.create': { request: named.extend({ source: fitSourceSchema }), reply: itemSchema },
  'fit.read': { request: byId, reply: fitSourceSchema },
  'fit.save': { request: byId.extend({ source: fitSourceSchema }), reply: nothing },
  /** Checks a fit, and computes its model at the starting values if that is cheap. */
  'fit.preview': { request: byId, reply: fitPreviewSchema },
  /** With `from`, it carries on from that attempt. */
  'fit.start': { request: byId.extend({ from: idSchema.optional() }), reply: nothing },
  /** Keeps the best values so far as an attempt. */
  'fit.stop': { request: byId, reply: nothing },
  'fit.interim': { request: byId, reply: fitResultSchema.nullable() },
  'fit.jobs': { request: nothing, reply: z.array(fitJobSchema) },
  'fit.attempt': { request: byId, reply: attemptSchema },
  'cluster.list': { request: nothing, reply: z.array(profileSchema) },
  'cluster.save': {
    request: z.strictObject({ profile: profileSchema, replaces: z.string().optional() }),
    reply: nothing,
  },
  'cluster.remove': { request: named, reply: nothing },
  'cluster.test': { request: z.strictObject({ profile: profileSchema }), reply: z.array(findingSchema) },
  'cluster.offer': { request: order, reply: offerSchema },
  /** A zip of the batch script, the study and the engine. */
  'cluster.script': { request: order, reply: bytesSchema },
  'cluster.submit': { request: order, reply: runRecordSchema },
  'jobs.list': { request: nothing, reply: z.array(jobSchema) },
} as const;

export type Channel = keyof typeof contract;
export type RequestOf<Name extends Channel> = z.infer<(typeof contract)[Name]['request']>;
export type ReplyOf<Name extends Channel> = z.infer<(typeof contract)[Name]['reply']>;

/** What the service announces unasked. */
export type ServiceEvent =
  | { readonly kind: 'project' }
  | { readonly kind: 'jobs'; readonly jobs: readonly Job[] }
  | { readonly kind: 'fits'; readonly jobs: readonly FitJob[] }
  /** Something went wrong in the background. */
  | { readonly kind: 'notice'; readonly message: string }
  /** A window knows its own edits by their gesture. */
  | { readonly kind: 'edited'; readonly item: Item; readonly gesture?: string }
  /** From the desktop app's menus. */
  | { readonly kind: 'command'; readonly name: CommandName };

/** How the window reaches the service: Electron's preload script or the browser host. */
export interface Transport {
  /** With the overview's `opening`, a call that arrives after another project was opened is refused. */
  call<Name extends Channel>(
    channel: Name,
    request: RequestOf<Name>,
    opening?: string,
  ): Promise<Outcome<ReplyOf<Name>>>;
  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: ServiceEvent) => void): () => void;
}
