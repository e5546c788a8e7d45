import * as z from 'zod';
import { operator } from '../../data/operator-text.ts';
import { advanced, complexNumber, described, ordinal, real, type ResolvedOf } from '../../data/values.ts';
import { fieldPulseSchema, modulationSchema } from '../driving-schema.ts';

const spin = z.number().min(0).max(10).multipleOf(0.5, 'must be a whole or half-whole number.');
const width = real('energy', 'nonNegative');

const levelSchema = z.strictObject({
  name: z.string().optional(),
  energy: described(
    real('energy').default(0),
    'Energy',
    'Its offset from the line that detunings are counted from.',
  ),
  population: described(
    real('number', 'nonNegative').optional(),
    'Population',
    'Its share at the start. If no level has one, all atoms are in level 1.',
  ),
  J: advanced(described(spin.optional(), 'J', 'Splits the level into its hyperfine and Zeeman states.')),
  hyperfineA: advanced(described(real('energy').default(0), 'Hyperfine A', 'The magnetic dipole constant.')),
  hyperfineB: advanced(
    described(real('energy').default(0), 'Hyperfine B', 'The electric quadrupole constant.'),
  ),
  gJ: advanced(described(real('number').optional(), 'Landé factor', 'Needed in a magnetic field.')),
  photons: advanced(
    described(
      z.array(z.number()).optional(),
      'Photons',
      'How many of each field lead to this level. It sets the rotating frame, which is otherwise automatic.',
    ),
  ),
});

const transitionSchema = z.strictObject({
  levels: described(z.tuple([ordinal, ordinal]), 'Levels', 'The lower level, then the upper.'),
  rabi: described(complexNumber('energy').optional(), 'Rabi frequency', 'Ω/2π. Give this or the dipole.'),
  dipole: described(
    complexNumber('dipole').optional(),
    'Dipole',
    'Between levels with J, the symmetric reduced element: 4.23 for rubidium D1.',
  ),
});

const fieldSchema = z.strictObject({
  name: z.string().optional(),
  detuning: described(real('energy').default(0), 'Detuning', 'Its frequency less that of the line.'),
  transitions: z.array(transitionSchema).min(1),
  amplitude: described(
    complexNumber('field').optional(),
    'Amplitude',
    'The peak field, for transitions with a dipole.',
  ),
  intensity: described(
    real('intensity', 'nonNegative').optional(),
    'Intensity',
    'In place of the amplitude.',
  ),
  wavelength: described(
    real('wavelength', 'positive').optional(),
    'Wavelength',
    'Needed for Doppler shifts and absorption.',
  ),
  direction: described(
    z.enum(['forward', 'backward', 'across']).default('forward'),
    'Direction',
    'A field across the axis has no Doppler shift.',
  ),
  pulse: fieldPulseSchema,
  polarization: advanced(
    described(
      z.enum(['pi', 'sigma+', 'sigma-', 'perpendicular']).default('pi'),
      'Polarization',
      'With respect to the magnetic field. It matters between levels with J.',
    ),
  ),
  modulation: advanced(modulationSchema),
  locked: advanced(
    described(
      z.boolean().default(false),
      'Locked',
      'For a field that closes a loop: it takes the frequency of the loop, in place of beating against it.',
    ),
  ),
});

const vapourSchema = z.strictObject({
  temperature: described(
    real('temperature', 'nonNegative').optional(),
    'Temperature',
    'With the mass, it sets the Doppler width.',
  ),
  mass: described(real('mass', 'positive').optional(), 'Mass', 'Of one atom.'),
  speed: described(
    real('speed', 'nonNegative').optional(),
    'Thermal speed',
    '√(2kT/M), in place of temperature and mass.',
  ),
  density: described(
    real('density', 'nonNegative').optional(),
    'Density',
    'Needed for susceptibility and propagation.',
  ),
  length: described(
    real('length', 'nonNegative').optional(),
    'Cell length',
    'Gives the transmission of the probe.',
  ),
});

export const atomSchema = described(
  z.strictObject({
    kind: z.literal('atom'),
    levels: z.array(levelSchema).min(1).max(200),
    fields: z.array(fieldSchema).max(20).default([]),
    decays: z
      .array(z.strictObject({ from: ordinal, to: ordinal, rate: described(width, 'Rate', 'Γ/2π.') }))
      .default([]),
    vapour: described(vapourSchema.optional(), 'Vapour', 'Without it there is one atom at rest.'),
    dephasing: described(
      z
        .array(
          z.strictObject({ levels: z.tuple([ordinal, ordinal]), rate: described(width, 'Rate', 'γ/2π.') }),
        )
        .default([]),
      'Dephasing',
      'Damps the coherence between two levels, beyond what their decay does.',
    ),
    transitRate: advanced(
      described(width.default(0), 'Transit rate', 'Γ/2π at which fresh atoms replace those in the beams.'),
    ),
    nuclearSpin: advanced(described(spin.default(0), 'Nuclear spin', 'I, for levels with J.')),
    gI: advanced(
      described(
        real('number').default(0),
        'Nuclear g',
        'In Bohr magnetons, with the sign rule of the Landé factor.',
      ),
    ),
    magneticField: advanced(
      described(real('magnetic').default(0), 'Magnetic field', 'Along the axis of quantization.'),
    ),
    jumps: advanced(
      described(
        z
          .array(z.strictObject({ operator: operator('number'), rate: described(width, 'Rate', 'Γ/2π.') }))
          .default([]),
        'Lindblad terms',
        'Any further collapse operators, over the states and in the rotating frame.',
      ),
    ),
  }),
  'Atom in laser fields',
  'Levels, fields and decays, in MHz and µs.',
);

export type Atom = ResolvedOf<typeof atomSchema>;
export type AtomLevel = Atom['levels'][number];
export type AtomField = Atom['fields'][number];
