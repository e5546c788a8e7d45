/** How a field's amplitude varies in time. Atoms and the fields of other systems share it. */
import * as z from 'zod';
import { complexNumber, described, grid, real, type ResolvedOf } from '../data/values.ts';

const bell = {
  centre: described(real('time').default(0), 'Centre', 'The time of its peak.'),
  fwhm: described(real('time', 'positive'), 'Duration', 'The full width at half maximum of the intensity.'),
};

export const fieldPulseSchema = described(
  z
    .discriminatedUnion('shape', [
      z.strictObject({ shape: z.literal('gaussian'), ...bell }),
      z.strictObject({ shape: z.literal('sech'), ...bell }),
      z.strictObject({
        shape: z.literal('square'),
        start: described(real('time').default(0), 'Start', 'When it starts to rise.'),
        stop: described(
          real('time').optional(),
          'Stop',
          'When it starts to fall. Without it the field stays on.',
        ),
        rise: described(real('time', 'nonNegative').default(0), 'Rise time', 'Of each edge, shaped as sin².'),
      }),
      z.strictObject({
        shape: z.literal('sampled'),
        t: described(grid('time'), 'Times', 'Ascending. Beyond them the first and the last value hold.'),
        envelope: described(z.array(complexNumber('number')).min(3), 'Values', 'A cubic spline joins them.'),
      }),
    ])
    .optional(),
  'Pulse',
  'Multiplies the amplitude. Without it the field is continuous.',
);

export const modulationSchema = described(
  z
    .strictObject({
      frequency: described(real('energy', 'positive'), 'Frequency', 'Of the modulation.'),
      mean: real('number').default(1),
      depth: real('number').default(1),
    })
    .optional(),
  'Modulation',
  'Multiplies the amplitude by mean + depth × cos(frequency × t).',
);

export type FieldPulse = NonNullable<ResolvedOf<typeof fieldPulseSchema>>;
export type Modulation = NonNullable<ResolvedOf<typeof modulationSchema>>;
