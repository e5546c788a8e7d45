import * as z from 'zod';
import { advanced, described, real, type ResolvedOf } from '../../data/values.ts';
import { drivenFields } from '../bloch/fields.ts';

const parameter = described(
  z.string().min(1),
  'Parameter',
  'The name of one in which the equations are linear.',
);

export const steadyStateSchema = described(
  z.strictObject({
    kind: z.literal('steady-state'),
    ...drivenFields,
    harmonics: advanced(
      described(
        z.int().min(1).max(200).optional(),
        'Harmonics',
        'The highest order kept under beating or modulation; automatic if absent.',
      ),
    ),
    sidebands: advanced(
      described(
        z.int().min(1).max(50).default(1),
        'Sidebands',
        'The highest harmonic that the result lists.',
      ),
    ),
    derivative: advanced(
      described(
        z
          .strictObject({
            parameter,
            order: described(
              z.int().min(1).max(40).default(1),
              'Order',
              'Above 1, the perturbation series is given too.',
            ),
          })
          .optional(),
        'Derivative',
        'The exact derivative of the state with respect to a parameter.',
      ),
    ),
    average: advanced(
      described(
        z
          .strictObject({
            parameter,
            shape: z.enum(['gaussian', 'lorentzian']).default('gaussian'),
            width: described(
              real('unknown', 'positive'),
              'Width',
              'The standard deviation of a Gaussian; the half width of a Lorentzian.',
            ),
          })
          .optional(),
        'Average',
        'The exact mean over a distribution of a parameter of the Hamiltonian, about its value.',
      ),
    ),
  }),
  'Steady state',
  'The state that the system comes to after a long time.',
);

export type SteadyDefinition = ResolvedOf<typeof steadyStateSchema>;
