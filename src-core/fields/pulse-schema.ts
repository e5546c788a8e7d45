import * as z from 'zod';
import {
  advanced,
  complexNumber,
  type ComplexVector,
  converted,
  described,
  grid,
  real,
  type ResolvedOf,
} from '../data/values.ts';
import { complex, isZero } from '../numerics/complex.ts';

const NAMED_POLARIZATIONS = {
  x: [1, 0, 0],
  y: [0, 1, 0],
  z: [0, 0, 1],
  magic: [Math.sqrt(1 / 3), Math.sqrt(2 / 3), 0],
};

const entry = complexNumber('number');

export const polarizationSchema = z
  .union([z.tuple([entry, entry, entry]), z.enum(['x', 'y', 'z', 'magic'])])
  .transform(
    converted((given, refuse): ComplexVector => {
      if (typeof given !== 'string')
        return given.every(isZero) ? refuse('is zero; give it a direction.') : given;
      const [x, y, z] = NAMED_POLARIZATIONS[given];
      return [complex(x), complex(y), complex(z)];
    }),
  );

const common = {
  polarization: described(
    polarizationSchema.prefault('x'),
    'Polarization',
    'A complex vector, used as it stands; or x, y, z, or magic (54.7° from x towards y).',
  ),
  amplitude: described(advanced(real('number').default(1)), 'Amplitude', 'Multiplies the field.'),
  phase: described(advanced(real('number').default(0)), 'Phase', 'φ in exp(−iωt + iφ), in radians.'),
};

const finite = {
  ...common,
  carrier: described(real('transition'), 'Carrier', 'The central frequency, or a wavelength such as 800 nm.'),
  chirp: described(
    real('time²').default(0),
    'Chirp',
    'Group-delay dispersion. If positive, red comes first.',
  ),
  thirdOrderDispersion: described(
    advanced(real('time³').default(0)),
    'Third-order dispersion',
    'φ‴ at the carrier.',
  ),
  fourthOrderDispersion: described(
    advanced(real('time⁴').default(0)),
    'Fourth-order dispersion',
    'φ⁗ at the carrier.',
  ),
};

const duration = real('time', 'positive').optional();
const fwhm = described(
  duration,
  'Duration',
  'The full width at half maximum of the intensity, before dispersion.',
);

/** A pulse of any shape, with whatever further fields its experiment gives it. */
export function pulseWith<Extra extends z.ZodRawShape>(extra: Extra) {
  return z.discriminatedUnion('shape', [
    z.strictObject({
      shape: z.literal('impulsive'),
      ...common,
      carrier: described(
        advanced(real('transition').optional()),
        'Carrier',
        'Has no effect on an impulsive pulse.',
      ),
      ...extra,
    }),
    z.strictObject({
      shape: z.literal('gaussian'),
      fwhm,
      sigma: described(
        advanced(duration),
        'σ',
        'In place of the duration: the field is exp(−t²/2σ²), with unit area.',
      ),
      ...finite,
      ...extra,
    }),
    z.strictObject({
      shape: z.literal('sech'),
      fwhm,
      width: described(
        advanced(duration),
        'Width',
        'In place of the duration: the field is sech(t/width), with unit area.',
      ),
      ...finite,
      ...extra,
    }),
    z.strictObject({
      shape: z.literal('sampled'),
      t: described(grid('time'), 'Times', 'Ascending, counted from the centre of the pulse.'),
      envelope: described(
        z.array(entry).min(4),
        'Envelope',
        'The complex field at those times, without the carrier.',
      ),
      ...finite,
      ...extra,
    }),
  ]);
}

export const pulseSchema = pulseWith({});

export type PulseDefinition = ResolvedOf<typeof pulseSchema>;
