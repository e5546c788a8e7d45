/** How strong a pulse is, in the terms of the laboratory. The real field is e ε(t) + c.c., in vacuum. */
import { InputError, type Path } from '../data/input-error.ts';
import type { Units } from '../data/units.ts';
import { described, evenlySpaced, real, type ResolvedOf } from '../data/values.ts';
import { magnitude, scaled } from '../numerics/complex.ts';
import type { Envelope } from './envelope.ts';
import { pulseWith } from './pulse-schema.ts';
import { buildPulse, type Pulse } from './pulse.ts';

export const strongPulseSchema = pulseWith({
  area: described(
    real('number', 'nonNegative').optional(),
    'Area',
    'The Rabi angle, in radians, of the strongest dipole if it lies along the field: pi inverts it.',
  ),
  peakField: described(real('field', 'nonNegative').optional(), 'Peak field', 'In place of the area.'),
  fluence: described(
    real('fluence', 'nonNegative').optional(),
    'Fluence',
    'Energy per area, in place of the area.',
  ),
});

export type StrongPulseDefinition = ResolvedOf<typeof strongPulseSchema>;

/** A pulse whose amplitude times a dipole is an angle. */
export interface StrongPulse extends Pulse {
  /** 2 ∫ |e ε| dt, and the peak of 2 |e ε|. Times a dipole they are the Rabi angle and the Rabi frequency. */
  readonly integral: number;
  readonly peak: number;
}

/** 1 D × 1 MV/cm / ħ, in radians per fs. */
export const RADIANS_PER_FS = 3.1630287e-3;
/** ε₀ c × (1 MV/cm)² × 1 fs, in µJ/cm². */
const MICROJOULES_PER_SQUARE_CM = 2.6544187;
const SAMPLES = 4001;

/** The largest |A|, ∫ |A| dt and ∫ |A|² dt. */
function measuresOf(envelope: Envelope): { peak: number; integral: number; energy: number } {
  const [start, end] = envelope.window(1e-8);
  const step = (end - start) / (SAMPLES - 1);
  const sizes = evenlySpaced(start, end, SAMPLES).map((time) => magnitude(envelope.at(time)));
  const integralOf = (power: number) =>
    step *
    sizes.reduce((sum, size) => sum + size ** power, -(sizes[0] ** power + sizes.at(-1)! ** power) / 2);
  return { peak: Math.max(...sizes), integral: integralOf(1), energy: integralOf(2) };
}

const IMPULSE = { peak: Infinity, integral: 1, energy: Infinity };

/** The factor in front of the envelope that gives a unit polarization this strength. */
function scaleOf(
  { area, peakField, fluence }: StrongPulseDefinition,
  envelope: Envelope | undefined,
  { peak, energy }: typeof IMPULSE,
  { dipole, units, path }: Setting,
): number {
  if (area !== undefined) {
    const own = envelope ? magnitude(envelope.spectrum(0)) : 1;
    if (own > 1e-6 * (envelope ? energy / peak : 1)) return area / (2 * dipole * own);
    throw new InputError([...path, 'area'], 'cannot be set, since this envelope has none. Give "peakField".');
  }
  const key = fluence === undefined ? 'peakField' : 'fluence';
  if (!envelope)
    throw new InputError([...path, key], 'an impulse has none. Give its "area", or a finite shape.');
  if (fluence === undefined)
    return (peakField! * (units.name === 'natural' ? 1 : RADIANS_PER_FS)) / (2 * peak);
  if (units.name === 'natural')
    throw new InputError([...path, key], 'has no meaning in natural units. Give "area" or "peakField".');
  return RADIANS_PER_FS * Math.sqrt(fluence / (2 * MICROJOULES_PER_SQUARE_CM * energy));
}

interface Setting {
  /** The dipole that an area refers to. */
  readonly dipole: number;
  readonly units: Units;
  readonly path: Path;
}

/** In natural units the carrier may be counted from a rotating frame, and says nothing. */
function checkRotatingWave(rabi: number, carrier: number, { units, path }: Setting): void {
  if (units.name === 'natural' || rabi <= carrier / 2) return;
  const problem = `is so strong that its Rabi frequency is ${(rabi / carrier).toPrecision(2)} times its carrier, where the rotating-wave approximation fails.`;
  throw new InputError(path, `${problem} Check the unit: a plain number is in MV/cm or µJ/cm².`);
}

export function hasStrength({ area, peakField, fluence }: StrongPulseDefinition): boolean {
  return (area ?? peakField ?? fluence) !== undefined;
}

/** The strength holds whatever the length of the polarization; the pulse's `amplitude` multiplies the field further. */
export function buildStrongPulse(definition: StrongPulseDefinition, setting: Setting): StrongPulse {
  const { area, peakField, fluence, amplitude } = definition;
  if ([area, peakField, fluence].filter((value) => value !== undefined).length !== 1)
    throw new InputError(setting.path, 'give one of "area", "peakField" and "fluence".');
  const pulse = buildPulse(definition, setting.units, setting.path);
  const measures = pulse.envelope ? measuresOf(pulse.envelope) : IMPULSE;
  const scale = scaleOf(definition, pulse.envelope, measures, setting);
  const [x, y, z] = pulse.polarization;
  const inverse = 1 / Math.hypot(...pulse.polarization.map(magnitude));
  const size = 2 * scale * Math.abs(amplitude);
  if (pulse.envelope) checkRotatingWave(size * measures.peak * setting.dipole, pulse.carrier, setting);
  return {
    ...pulse,
    polarization: [scaled(x, inverse), scaled(y, inverse), scaled(z, inverse)],
    amplitude: scaled(pulse.amplitude, scale),
    integral: size * measures.integral,
    peak: size * measures.peak,
  };
}
