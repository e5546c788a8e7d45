import * as z from 'zod';
import type { Outcome } from './failure.ts';
import {
  estimateSchema,
  idSchema,
  type Job,
  jobSchema,
  nameSchema,
  overviewSchema,
  resultSchema,
  runRecordSchema,
  studyRecordSchema,
} from './records.ts';

const nothing = z.null();
const byId = z.strictObject({ id: idSchema });
const renaming = byId.extend({ name: nameSchema });
const withSource = z.strictObject({ source: z.string() });

/** Everything that the window may ask of the service, in either host. */
export const contract = {
  'project.overview': { request: nothing, reply: overviewSchema },
  /** `fallbackName` serves for a study without a `name`. */
  'study.create': { request: withSource.extend({ fallbackName: z.string() }), reply: studyRecordSchema },
  'study.read': { request: byId, reply: studyRecordSchema },
  'study.save': { request: withSource.extend({ id: idSchema }), reply: nothing },
  'study.rename': { request: renaming, reply: studyRecordSchema },
  /** Also deletes the study's runs. */
  'study.delete': { request: byId, reply: nothing },
  'study.estimate': { request: withSource, reply: estimateSchema },
  /** Computes a cheap study without recording a run. */
  /** With `dataset`, the reply holds that one alone; asking for the whole straight after computes nothing. */
  'study.preview': { request: withSource.extend({ dataset: z.string().optional() }), reply: resultSchema },
  'run.start': { request: z.strictObject({ studyId: idSchema }), reply: runRecordSchema },
  'run.read': { request: byId, reply: runRecordSchema },
  'run.result': { request: byId, reply: resultSchema },
  'run.cancel': { request: byId, reply: nothing },
  'run.rename': { request: renaming, reply: nothing },
  'run.delete': { request: byId, reply: nothing },
  'jobs.list': { request: nothing, reply: z.array(jobSchema) },
} as const;

export type Channel = keyof typeof contract;
export type RequestOf<Name extends Channel> = z.infer<(typeof contract)[Name]['request']>;
export type ReplyOf<Name extends Channel> = z.infer<(typeof contract)[Name]['reply']>;

/** What the service announces unasked. */
export type ServiceEvent =
  { readonly kind: 'project' } | { readonly kind: 'jobs'; readonly jobs: readonly Job[] };

/** How the window reaches the service: Electron's preload script or the browser host. */
export interface Transport {
  call<Name extends Channel>(channel: Name, request: RequestOf<Name>): Promise<Outcome<ReplyOf<Name>>>;
  /** Returns the function that ends the subscription. */
  subscribe(listener: (event: ServiceEvent) => void): () => void;
}
