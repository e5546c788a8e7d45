import * as z from 'zod';
import { described, grid, real } from '../data/values.ts';

const bias = described(real('energy').default(0), 'Bias', 'eV, shared between the leads: "0.1 eV" is 0.1 V.');
const energies = described(grid('energy').optional(), 'Energies', 'Automatic if absent.');

export const transportSchema = described(
  z.strictObject({
    kind: z.literal('transport'),
    t: described(grid('time', 'nonNegative'), 'Times', 'Counted from the start.'),
    start: described(
      z.enum(['steady', 'empty']).default('steady'),
      'Start',
      'The steady state without the bias, or an empty level that is coupled at t = 0.',
    ),
    bias,
    riseTime: described(
      real('time', 'positive').optional(),
      'Rise time',
      'The bias rises as 1 − exp(−t/time); at once if absent.',
    ),
    alternating: described(
      z
        .strictObject({
          amplitude: described(real('energy'), 'Amplitude', 'Of the bias.'),
          period: described(real('time', 'positive'), 'Period', 'Of one cycle.'),
        })
        .optional(),
      'Alternating bias',
      'Adds amplitude × sin(2πt/period).',
    ),
  }),
  'Transient current',
  'The occupation of a junction and the current from each lead, against time.',
);

export const currentVoltageSchema = described(
  z.strictObject({
    kind: z.literal('current-voltage'),
    biases: described(
      grid('energy').prefault([0]),
      'Biases',
      'eV, shared between the leads: "0.1 eV" is 0.1 V.',
    ),
  }),
  'Current-voltage curve',
  'The steady current and occupation of a junction.',
);

export const spectralFunctionSchema = described(
  z.strictObject({
    kind: z.literal('spectral-function'),
    energies,
    t: described(grid('time', 'nonNegative').optional(), 'Times', 'Adds the Green function at these times.'),
    bias,
  }),
  'Spectral function',
  'The density of states of one spin on a junction, in its steady state.',
);

export const leadSchema = described(
  z.strictObject({
    kind: z.literal('lead'),
    energies,
    t: described(grid('time', 'nonNegative').optional(), 'Times', 'Automatic if absent.'),
  }),
  'Leads',
  "The spectrum and the correlation function of each lead, beside the method's sum of exponentials.",
);
