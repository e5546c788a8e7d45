/** The public library. */
export { InputError } from './data/input-error.ts';
export type { Axis, Dataset, Result } from './data/result.ts';
export { type RunOptions, runStudy } from './study/run.ts';
export type { Study } from './study/schema.ts';
