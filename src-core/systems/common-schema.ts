import * as z from 'zod';
import { operator } from '../data/operator-text.ts';
import { complexNumber, described, ordinal, real, type ResolvedOf, squareMatrix } from '../data/values.ts';

export const jumpsSchema = described(
  z.array(z.strictObject({ operator: operator('number'), rate: real('rate', 'nonNegative') })).default([]),
  'Lindblad terms',
  'Each adds rate × (O ρ O† − ½{O†O, ρ}).',
);

export const temperatureSchema = described(
  real('temperature', 'nonNegative').default(0),
  'Temperature',
  'Sets the thermal state before the pulses, the emitting state, and uphill rates.',
);

export const initialStateSchema = z
  .strictObject({
    site: described(ordinal.optional(), 'Site', 'The site that is excited, or the level that is occupied.'),
    exciton: described(ordinal.optional(), 'Exciton', 'An eigenstate, counted from the lowest in energy.'),
    state: described(
      z
        .union([ordinal, z.string(), z.array(complexNumber('number')).min(1), squareMatrix('number')])
        .optional(),
      'State',
      'Amplitudes or a density matrix over the sites or levels, a site or level number, or occupations such as "101".',
    ),
  })
  .refine((initial) => Object.values(initial).filter((value) => value !== undefined).length === 1, {
    error: 'give exactly one of "site", "exciton" and "state".',
  });

export type InitialState = ResolvedOf<typeof initialStateSchema>;
