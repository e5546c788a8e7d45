import * as z from 'zod';
import { operator } from '../../data/operator-text.ts';
import {
  complexNumber,
  described,
  grid,
  ordinal,
  real,
  type ResolvedOf,
  squareMatrix,
} from '../../data/values.ts';

const reorganization = described(
  real('energy', 'nonNegative'),
  'Reorganization energy',
  'λ = (1/π) ∫ J(ω)/ω dω.',
);

const correlationTime = described(real('time', 'positive'), 'Correlation time', 'τ = ħ/ν.');

const eitherStrength = {
  huangRhys: described(
    real('number', 'nonNegative').optional(),
    'Huang-Rhys factor',
    'Give this or the reorganization energy.',
  ),
  reorganization: described(
    real('energy', 'nonNegative').optional(),
    'Reorganization energy',
    'Give this or the Huang-Rhys factor.',
  ),
};

const termSchema = z.strictObject({
  g: described(complexNumber('number'), 'Amplitude g', 'An energy squared.'),
  w: described(complexNumber('energy'), 'Rate w', 'An energy, with a positive real part.'),
  markovian: described(
    z.boolean().default(false),
    'Markovian',
    'Keeps this term to first order in a hierarchy.',
  ),
});

/** Every kind of bath, with the fields that say what it is coupled to. */
function bathWith<Placement extends z.ZodRawShape>(placement: Placement) {
  const kind = <Name extends string, Shape extends z.ZodRawShape>(
    name: Name,
    title: string,
    formula: string,
    shape: Shape,
  ) => described(z.strictObject({ kind: z.literal(name), ...shape, ...placement }), title, formula);
  return z.discriminatedUnion('kind', [
    kind('drude', 'Drude-Lorentz', 'J = 2λνω/(ω² + ν²).', { reorganization, correlationTime }),
    kind('shifted-drude', 'Shifted Drude-Lorentz', 'J = λνω/((ω − Ω)² + ν²) + λνω/((ω + Ω)² + ν²).', {
      reorganization,
      correlationTime,
      frequency: described(real('energy', 'nonNegative'), 'Frequency', 'The shift Ω.'),
    }),
    kind('brownian', 'Brownian oscillator', 'J = 2λγΩ²ω/((Ω² − ω²)² + γ²ω²), with λ = SΩ.', {
      frequency: described(real('energy', 'positive'), 'Frequency', 'Ω, of the undamped oscillator.'),
      damping: described(real('energy', 'positive'), 'Damping', 'γ, the full width of the peak in J.'),
      ...eitherStrength,
    }),
    kind('ohmic', 'Ohmic with cut-off', 'J = πλ (ω/ωc)ˢ exp(−ω/ωc)/Γ(s).', {
      reorganization,
      cutoff: described(real('energy', 'positive'), 'Cut-off', 'ωc.'),
      exponent: described(
        real('number', 'positive').default(1),
        'Exponent',
        's: 1 is Ohmic, and more is super-Ohmic.',
      ),
    }),
    kind('log-normal', 'Log-normal', 'J = πSω exp(−ln²(ω/ωc)/2σ²)/(σ√2π), with λ = Sωc exp(σ²/2).', {
      frequency: described(
        real('energy', 'positive'),
        'Frequency',
        'The median ωc of the Huang-Rhys density.',
      ),
      width: described(real('number', 'positive'), 'Width', 'σ, the standard deviation of ln ω.'),
      ...eitherStrength,
    }),
    kind(
      'tabulated',
      'Table',
      'J is linear between the points, from zero at ω = 0, and zero beyond the last.',
      {
        frequencies: described(grid('energy', 'nonNegative'), 'Frequencies', 'Ascending or descending.'),
        values: described(z.array(real('number', 'nonNegative')).min(2), 'Values', 'One for each frequency.'),
        quantity: described(
          z
            .enum(['spectral-density', 'reorganization-density', 'huang-rhys-density'])
            .default('spectral-density'),
          'Values are',
          'J itself; J/πω, whose area is λ; or J/πω², whose area is the Huang-Rhys factor.',
        ),
        reorganization: described(
          real('energy', 'nonNegative').optional(),
          'Reorganization energy',
          'Scales the table to this, so its values may have any unit.',
        ),
      },
    ),
    kind('exponentials', 'Exponentials', 'C(t) = Σ g exp(−wt/ħ), whatever the temperature.', {
      terms: described(z.array(termSchema).min(1), 'Terms', 'Of the correlation function.'),
    }),
  ]);
}

/** A bath by itself, as the editor and the library take it. */
export const bathShapeSchema = bathWith({});

export const siteBathsSchema = described(
  z
    .array(
      bathWith({
        sites: described(z.array(ordinal).min(1).optional(), 'Sites', 'Each gets a copy; all if absent.'),
        correlation: described(
          z.union([real('number'), squareMatrix('number')]).optional(),
          'Correlation',
          'Of the fluctuations of every pair of its sites, or a matrix over them. 1 is one shared bath.',
        ),
        correlationLength: described(
          real('length', 'positive').optional(),
          'Correlation length',
          'Correlates two sites by exp(−distance/length).',
        ),
      }),
    )
    .default([]),
  'Baths',
  "Environments with memory, coupled through each site's occupation. A site's baths add.",
);

export const levelBathsSchema = described(
  z
    .array(bathWith({ operator: described(operator('number'), 'Coupled through', 'A Hermitian operator.') }))
    .default([]),
  'Baths',
  'Independent environments with memory.',
);

export type BathShape = ResolvedOf<typeof bathShapeSchema>;
export type SiteBath = ResolvedOf<typeof siteBathsSchema>[number];
