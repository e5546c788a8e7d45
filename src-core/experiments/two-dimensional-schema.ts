import * as z from 'zod';
import { advanced, described, grid, type ResolvedOf } from '../data/values.ts';
import { pulseSchema } from '../fields/pulse-schema.ts';
import { yieldsSchema } from './polarization.ts';
import { analyzerSchema, signalOptions } from './signal-options.ts';

const common = {
  pulses: described(
    z.union([pulseSchema, z.array(pulseSchema).min(1)]).prefault({ shape: 'impulsive' }),
    'Pulses',
    'One for all, or each in the order of arrival; impulsive if absent.',
  ),
  excitation: described(grid('transition').optional(), 'Excitation frequencies', 'Automatic if absent.'),
  detection: described(grid('transition').optional(), 'Detection frequencies', 'Automatic if absent.'),
  ...signalOptions,
};

const emitted = {
  analyzer: analyzerSchema,
  localOscillator: described(
    advanced(pulseSchema.optional()),
    'Local oscillator',
    'Multiplies by its conjugate spectrum; flat if absent.',
  ),
};

const waitingTimes = described(
  grid('time', 'nonNegative'),
  'Waiting times',
  'T, from the second pulse to the third.',
);

export const twoDimensionalSchemas = [
  z.strictObject({ kind: z.literal('2d'), waitingTimes, ...common, ...emitted }),
  z.strictObject({ kind: z.literal('2d-fluorescence'), waitingTimes, ...common, yields: yieldsSchema }),
  z.strictObject({
    kind: z.literal('2d-double-quantum'),
    coherenceTimes: described(
      grid('time', 'nonNegative').prefault([0]),
      'Coherence times',
      'τ, from the first pulse to the second.',
    ),
    ...common,
    ...emitted,
  }),
] as const;

export type TwoDimensional = ResolvedOf<(typeof twoDimensionalSchemas)[number]>;
