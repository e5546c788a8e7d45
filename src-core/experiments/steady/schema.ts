import { z } from 'zod';
import { operator } from '../../data/operator-text.ts';
import { advanced, described, type ResolvedOf } from '../../data/values.ts';
import { initialStateSchema } from '../../systems/common-schema.ts';

export const steadyStateSchema = described(
  z.strictObject({
    kind: z.literal('steady-state'),
    observables: described(
      z.record(z.string().min(1), operator('number')).default({}),
      'Observables',
      'Each gives a dataset of its name.',
    ),
    initial: advanced(
      described(
        initialStateSchema.optional(),
        'Initial state',
        'Chooses among steady states, if there are several.',
      ),
    ),
  }),
  'Steady state',
  'The state that the system comes to after a long time.',
);

export type SteadyDefinition = ResolvedOf<typeof steadyStateSchema>;
