/** The public library. */
export { beatingMap } from './data/analysis/beating.ts';
export { centreLineSlope } from './data/analysis/centre-line.ts';
export { differenceOf } from './data/analysis/compare.ts';
export { cutAt, lineCut } from './data/analysis/cuts.ts';
export { inSpectralUnit } from './data/analysis/spectral-units.ts';
export { InputError } from './data/input-error.ts';
export type { Axis, Dataset, Result } from './data/result.ts';
export { drawDiagrams } from './formats/diagram-sheet.ts';
export { type DiagramList, listDiagrams, type ListedDiagram } from './study/diagram-list.ts';
export { type RunOptions, runStudy } from './study/run.ts';
export type { Study } from './study/schema.ts';
export { aggregateFromPdb, type PdbOptions } from './formats/structure/pigment-sites.ts';
export { aggregateFromShape, excitonsOf } from './study/aggregates.ts';
export type { Excitons } from './systems/aggregate/excitons.ts';
export type { Shape } from './systems/aggregate/shape-schema.ts';
