import * as z from 'zod';
import { described, ordinal, real, type ResolvedOf, squareMatrix, vector } from '../../data/values.ts';
import { siteBathsSchema } from '../baths/schema.ts';
import { jumpsSchema, temperatureSchema } from '../common-schema.ts';

const optionalTime = real('time', 'positive').optional();

const siteSchema = z.strictObject({
  name: described(z.string().optional(), 'Name', 'Shown in plots and exports.'),
  energy: described(real('transition'), 'Energy', 'The vertical transition energy.'),
  dipole: described(
    vector('dipole').default([1, 0, 0]),
    'Dipole',
    'The transition dipole, in the molecular frame.',
  ),
  position: described(vector('length').optional(), 'Position', 'Needed for couplings from geometry.'),
  disorder: described(
    real('energy', 'nonNegative').default(0),
    'Disorder',
    'The standard deviation of the energy.',
  ),
  anharmonicity: described(
    real('energy').optional(),
    'Anharmonicity',
    'Gives the site a third level, at twice its energy minus this.',
  ),
  upperDipoleRatio: described(
    real('number').optional(),
    'Upper dipole ratio',
    'The 1→2 dipole of a three-level site over its 0→1 dipole; √2 if absent.',
  ),
  lifetime: described(optionalTime, 'Lifetime', 'Overrides the lifetime under "relaxation" for this site.'),
  trappingTime: described(
    optionalTime,
    'Trapping time',
    'The site also passes its excitation to a trap, in this time.',
  ),
});

const pairSchema = z.strictObject({ sites: z.tuple([ordinal, ordinal]), value: real('energy') });

const dipoleCouplingSchema = z.strictObject({
  permittivity: described(real('number', 'positive').default(1), 'Permittivity', 'Divides every coupling.'),
  screening: described(
    z
      .strictObject({
        amplitude: described(real('number').default(2.68), 'Amplitude', 'A in 1/ε + A exp(−R/ℓ).'),
        length: described(real('length', 'positive').default(3.7), 'Length', 'ℓ in 1/ε + A exp(−R/ℓ).'),
      })
      .optional(),
    'Screening by distance',
    'Multiplies a coupling by 1/ε + A exp(−R/ℓ) in place of 1/ε, so that close pairs are screened less.',
  ),
  chargeSeparation: described(
    real('length', 'positive').optional(),
    'Charge separation',
    'Makes each dipole two charges this far apart (extended dipoles); point dipoles if absent.',
  ),
  cutoff: described(real('length', 'positive').optional(), 'Cut-off', 'Sites farther apart are not coupled.'),
});

const modeSchema = z.strictObject({
  site: described(ordinal, 'Site', 'The site whose excitation displaces the mode.'),
  frequency: described(real('energy', 'positive'), 'Frequency', 'The 0→1 spacing.'),
  huangRhys: described(real('number', 'nonNegative'), 'Huang-Rhys factor', 'S in ω √S (b + b†) n.'),
  anharmonicity: described(
    real('energy').default(0),
    'Anharmonicity',
    'Each spacing is this much below the last.',
  ),
  dampingTime: described(
    optionalTime,
    'Damping time',
    'Overrides the damping time under "relaxation" for this mode.',
  ),
});

const relaxationSchema = z.strictObject({
  lifetime: described(optionalTime, 'Lifetime', 'T₁ of each site: decay to its ground state.'),
  opticalDephasingTime: described(
    optionalTime,
    'Optical dephasing time',
    'T₂* from fluctuations shared by all sites. Coherences between excitons are spared.',
  ),
  siteDephasingTime: described(
    optionalTime,
    'Site dephasing time',
    'T₂* from fluctuations of each site on its own.',
  ),
  transferTime: described(
    optionalTime,
    'Transfer time',
    'Thermal transfer between every pair: the downhill and uphill rates add to 1/time and obey detailed balance.',
  ),
  transferBasis: described(
    z.enum(['sites', 'excitons']).default('sites'),
    'Transfer between',
    'Transfer between excitons leads to their Boltzmann populations.',
  ),
  vibrationalDampingTime: described(
    optionalTime,
    'Vibrational damping time',
    'T₁ of each mode: energy relaxes towards the thermal state of the occupied surface.',
  ),
});

export const aggregateSchema = z.strictObject({
  kind: z.literal('aggregate'),
  sites: described(z.array(siteSchema).min(1), 'Sites', 'The molecules of the aggregate.'),
  couplings: described(
    z.array(pairSchema).default([]),
    'Couplings',
    'Each pair once. They override the geometry.',
  ),
  dipoleCoupling: described(
    dipoleCouplingSchema.optional(),
    'Couplings from geometry',
    'Couples every pair through its positions and dipoles.',
  ),
  biexcitonShifts: described(
    z.array(pairSchema).default([]),
    'Biexciton shifts',
    'Added to the energy when both sites are excited.',
  ),
  disorderCorrelation: described(
    z.union([real('number'), squareMatrix('number')]).optional(),
    'Disorder correlation',
    'The correlation coefficient of every pair of site energies, or a matrix of them.',
  ),
  modes: described(z.array(modeSchema).default([]), 'Modes', 'Explicit vibrations.'),
  maxQuanta: described(
    z.int().min(0).max(1000).optional(),
    'Vibrational quanta',
    'The most quanta in all modes together; automatic if absent.',
  ),
  maxExcitations: described(
    z.int().min(1).optional(),
    'Most excitations',
    'The highest manifold that is kept; automatic if absent.',
  ),
  temperature: temperatureSchema,
  baths: siteBathsSchema,
  relaxation: described(
    relaxationSchema.prefault({}),
    'Relaxation',
    'Lindblad terms by their physical names.',
  ),
  jumps: jumpsSchema,
});

export type Aggregate = ResolvedOf<typeof aggregateSchema>;
export type Site = Aggregate['sites'][number];
export type Mode = Aggregate['modes'][number];
export type Pair = Aggregate['couplings'][number];
