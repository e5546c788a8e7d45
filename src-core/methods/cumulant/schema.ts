import * as z from 'zod';
import { advanced, described } from '../../data/values.ts';
import { commonFields } from '../common-schema.ts';

const RATE_THEORIES = ['redfield', 'modified-redfield', 'foerster'] as const;

export type RateTheory = (typeof RATE_THEORIES)[number];

const lineshapeFields = {
  lifetimeBroadening: described(
    z.boolean().default(true),
    'Lifetime broadening',
    'Whether the transfer that the baths cause widens the lines.',
  ),
  emittingEnergies: described(
    z.enum(['auto', 'vertical', 'relaxed']).default('auto'),
    'Emitting energies',
    'Stationary fluorescence has the Boltzmann weights of E (vertical) or of E − λ (relaxed). auto takes those to which the rates lead.',
  ),
  matsubaraTerms: described(
    advanced(z.int().min(0).max(10_000).optional()),
    'Matsubara terms',
    'Cuts the thermal series after this many. If absent, all are kept.',
  ),
  padeTerms: described(
    advanced(z.int().min(0).max(200).optional()),
    'Padé terms',
    'In place of Matsubara terms.',
  ),
  ...commonFields,
};

export const cumulantSchemas = [
  described(
    z.strictObject({
      kind: z.literal('cumulant'),
      rates: described(
        z.enum(RATE_THEORIES).default('redfield'),
        'Transfer rates',
        'Redfield and modified Redfield rates join excitons. Förster rates join sites, which then keep their own lines.',
      ),
      ...lineshapeFields,
    }),
    'Cumulant',
    'Second-order cumulant line shapes, joined by transfer rates: quick, and exact for uncoupled sites.',
  ),
  described(
    z.strictObject({ kind: z.literal('modified-redfield'), ...lineshapeFields }),
    'Modified Redfield',
    'Cumulant line shapes, with rates between excitons that count any number of phonons.',
  ),
  described(
    z.strictObject({ kind: z.literal('foerster'), ...lineshapeFields }),
    'Förster',
    'Cumulant line shapes of the sites, with rates between them: for couplings that are weak beside the baths.',
  ),
] as const;

export type CumulantMethod = z.output<(typeof cumulantSchemas)[number]>;

export function rateTheoryOf(method: CumulantMethod): RateTheory {
  return method.kind === 'cumulant' ? method.rates : method.kind;
}
