import * as z from 'zod';
import { described } from '../../data/values.ts';

/** The fields of a method that say how its baths become sums of exponentials. */
export const expansionFields = {
  expansion: described(
    z.enum(['auto', 'pade', 'matsubara', 'rational', 'high-temperature']).default('auto'),
    'Bath expansion',
    'auto takes Padé terms where a few suffice, and otherwise a rational (AAA) fit.',
  ),
  padeTerms: described(
    z.int().min(0).max(200).optional(),
    'Padé terms',
    "Thermal terms beside the bath's own poles; automatic if absent.",
  ),
  matsubaraTerms: described(
    z.int().min(0).max(10_000).optional(),
    'Matsubara terms',
    'In place of Padé terms.',
  ),
  rationalTerms: described(
    z.int().min(1).max(60).optional(),
    'Fitted terms',
    'All the exponentials of a rational fit, in place of Padé terms.',
  ),
};

export type ExpansionSettings = z.output<z.ZodObject<typeof expansionFields>> & {
  /** Whether what the terms leave out acts as white noise. */
  readonly terminator: boolean;
};
