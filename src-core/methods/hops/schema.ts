import * as z from 'zod';
import { advanced, described, ordinal } from '../../data/values.ts';
import { expansionFields } from '../../systems/baths/expansion-schema.ts';
import { commonFields } from '../common-schema.ts';

export const MAX_DEPTH = 100;

const positive = () => z.number().positive();
const folded = <Schema extends z.ZodType>(schema: Schema, title: string, help: string) =>
  advanced(described(schema, title, help));

const filterSchema = z.strictObject({
  kind: described(
    z.enum(['markovian', 'triangular', 'long-edge']),
    'Filter',
    'markovian keeps these terms only alone and to first order. triangular limits their quanta together. long-edge limits all quanta beside them, but lets a lone term go to the full depth.',
  ),
  fasterThan: described(
    positive(),
    'Faster than',
    'It applies to the bath terms that decay within this time, in fs.',
  ),
  depth: described(
    z.int().min(1).max(MAX_DEPTH).default(1),
    'Depth',
    'The limit of the triangular and long-edge filters.',
  ),
});

const adaptiveFields = {
  basis: described(
    z.enum(['auto', 'full', 'adaptive']).default('auto'),
    'Basis',
    'An adaptive basis follows the excitation, so that cost does not grow with the aggregate. auto takes it for large hierarchies.',
  ),
  auxiliaryError: folded(
    positive().optional(),
    'Auxiliary bound δA',
    'The error of the derivative, per fs, from auxiliaries left out; automatic if absent.',
  ),
  stateError: folded(
    positive().optional(),
    'State bound δS',
    'The same from states left out; equal to δA if absent.',
  ),
  updateSteps: folded(
    z.int().min(1).max(1000).default(2),
    'Steps per update',
    'How long an adaptive basis is kept.',
  ),
  discardFraction: folded(
    z.number().min(0).max(1).default(0.2),
    'Discard fraction',
    'The share of δA spent on fluxes too small to look at one by one.',
  ),
  earlySteps: folded(
    z.int().min(0).max(1000).default(5),
    'Early steps',
    'After the start and after each interaction, the basis is grown by trial for this many steps.',
  ),
  earlyIterations: folded(
    z.int().min(1).max(100).default(5),
    'Early trials',
    'The most trials in each such step.',
  ),
};

const responseFields = {
  window: folded(
    positive().optional(),
    'Time window',
    'Sampled coherences are followed for this long, in fs, and fade out over its second half. Until they should have decayed if absent.',
  ),
  relaxationTime: folded(
    positive().optional(),
    'Relaxation time',
    'How long the excited state relaxes, in fs, before stationary fluorescence; automatic if absent.',
  ),
  clusterSize: folded(
    ordinal.optional(),
    'Cluster size',
    'Each trajectory first excites one cluster of this many sites: 4 in an adaptive basis if absent, and all sites in a full one.',
  ),
  clustering: folded(
    z.enum(['strongest', 'adjacent', 'random']).default('strongest'),
    'Clusters',
    'Grown from the strongest couplings, taken in the order of the sites, or drawn at random.',
  ),
  excitedSites: folded(
    z.array(ordinal).min(1).optional(),
    'Excited sites',
    'Gives only the part of the signal in which these sites are excited first.',
  ),
};

export const hopsSchema = described(
  z.strictObject({
    kind: z.literal('hops'),
    depth: described(
      z.int().min(0).max(MAX_DEPTH).optional(),
      'Depth',
      'The most quanta in all bath terms together; automatic if absent.',
    ),
    trajectories: described(
      z.int().min(2).max(10_000_000).optional(),
      'Trajectories',
      'As many as the tolerance needs if absent. Absorption in a full basis then needs none.',
    ),
    equation: folded(
      z.enum(['normalized', 'nonlinear', 'linear']).default('normalized'),
      'Equation',
      'The first two sample alike. The linear one needs far more trajectories.',
    ),
    timeStep: folded(
      positive().optional(),
      'Time step',
      'In fs; automatic if absent. Noise is averaged over it.',
    ),
    ...adaptiveFields,
    ...responseFields,
    ...expansionFields,
    terminator: folded(
      z.boolean().default(true),
      'Terminator',
      'What the bath terms leave out acts as white noise.',
    ),
    lowTemperatureCorrection: folded(
      positive().optional(),
      'Low-temperature correction',
      'Bath terms that decay within this time, in fs, leave the hierarchy and act at once. They stay in the noise.',
    ),
    fastModeTime: folded(
      positive().optional(),
      'Fast mode',
      'Adds a first-order term that makes C(0) real and decays in this time, in fs.',
    ),
    filters: folded(
      z.array(filterSchema).max(8).default([]),
      'Filters',
      'They leave out auxiliaries of fast bath terms.',
    ),
    details: described(
      z.boolean().default(false),
      'Trajectory details',
      'Dynamics also gives the participation ratio, the bath coordinates and the size of the basis.',
    ),
    singleTrajectory: folded(
      ordinal.optional(),
      'Single trajectory',
      'Gives the trajectory of this number in place of the mean.',
    ),
    ...commonFields,
  }),
  'HOPS',
  'The hierarchy of pure states: exact but for a sampling error, and fit for aggregates of any size.',
);

export type HopsMethod = z.output<typeof hopsSchema>;
export type Filter = HopsMethod['filters'][number];
