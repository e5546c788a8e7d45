/** The fields that several methods share. */
import * as z from 'zod';
import { described } from '../data/values.ts';

export const DEFAULT_TOLERANCE = 1e-3;
export const DEFAULT_SAMPLING_TOLERANCE = 0.02;

export const commonFields = {
  tolerance: described(
    z.number().min(1e-10).max(0.5).optional(),
    'Tolerance',
    `The relative error aimed at. The default is ${DEFAULT_TOLERANCE}, and ${DEFAULT_SAMPLING_TOLERANCE} for random sampling.`,
  ),
  samples: described(z.int().min(2).max(10_000_000).optional(), 'Disorder draws', 'Automatic if absent.'),
  seed: described(z.int().min(0).default(1), 'Seed', 'The same seed gives the same draws.'),
};

/** Of the theories that supply a generator. */
export const linearFields = {
  propagator: described(
    z.enum(['auto', 'uf2', 'direct', 'rke', 'wavefunction']).default('auto'),
    'Propagator',
    'auto picks the quickest by estimate. rke is slow, and meant as a cross-check. wavefunction needs a closed system.',
  ),
  pulsePoints: described(z.int().min(2).max(100_000).optional(), 'Points per pulse', 'Automatic if absent.'),
};

export type LinearMethod = z.output<z.ZodObject<typeof linearFields>>;
