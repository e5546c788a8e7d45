import * as z from 'zod';
import { advanced, described } from '../../data/values.ts';
import { commonFields } from '../common-schema.ts';

export const MAX_DEPTH = 12;

export const fermionicSchema = described(
  z.strictObject({
    kind: z.literal('fermionic-heom'),
    depth: described(
      z.int().min(1).max(MAX_DEPTH).optional(),
      'Depth',
      'The highest tier; automatic if absent. Without repulsion 2 is exact.',
    ),
    expansion: described(
      z.enum(['auto', 'rational', 'pade', 'matsubara', 'logarithmic']).default('auto'),
      'Lead expansion',
      'auto is a rational (AAA) fit, which serves every band down to zero temperature.',
    ),
    terms: described(
      z.int().min(1).optional(),
      'Terms',
      "The exponentials of each lead, the band's own included; automatic if absent.",
    ),
    padeTerms: described(z.int().min(0).max(199).optional(), 'Padé terms', "Beside the band's own."),
    dropping: advanced(
      described(
        z.boolean().optional(),
        'Drop small auxiliaries',
        'During a transient. If absent, only when the depth is automatic.',
      ),
    ),
    ...commonFields,
  }),
  'Fermionic HEOM',
  'The exact hierarchy of a junction.',
);

export type FermionicMethod = z.output<typeof fermionicSchema>;
