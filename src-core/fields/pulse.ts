import { InputError, type Path } from '../data/input-error.ts';
import type { Units } from '../data/units.ts';
import type { ComplexVector } from '../data/values.ts';
import { type Complex, conjugate, isZero, ONE, phaseFactor, scaled, times } from '../numerics/complex.ts';
import { type Envelope, gaussianEnvelope, sechEnvelope } from './envelope.ts';
import type { PulseDefinition } from './pulse-schema.ts';
import { dispersedEnvelope, sampledEnvelope } from './tabulated-envelope.ts';

/** The field e ε(t) + c.c., with ε(t) = amplitude × A(t) exp(−i carrier t). Source: Rose and Krich 2021, Eq. 8. */
export interface Pulse {
  readonly polarization: ComplexVector;
  readonly amplitude: Complex;
  /** An angular frequency. */
  readonly carrier: number;
  /** Absent for an impulsive pulse, A(t) = δ(t). */
  readonly envelope?: Envelope;
}

/** The full width at half maximum of the intensity, in units of each shape's own width. */
const GAUSSIAN_FWHM = 2 * Math.sqrt(Math.LN2);
const SECH_FWHM = 2 * Math.acosh(Math.SQRT2);

function widthOf(
  own: number | undefined,
  fwhm: number | undefined,
  ratio: number,
  key: string,
  path: Path,
): number {
  if ((own === undefined) === (fwhm === undefined))
    throw new InputError(path, `give one of "fwhm" and "${key}".`);
  return own ?? fwhm! / ratio;
}

function checkSamples({ t, envelope }: PulseDefinition & { shape: 'sampled' }, path: Path): void {
  if (t.length !== envelope.length) {
    throw new InputError(
      [...path, 'envelope'],
      `has ${envelope.length} values for the ${t.length} times of "t".`,
    );
  }
  const stalled = t.findIndex((time, index) => index > 0 && time <= t[index - 1]);
  if (stalled >= 0) throw new InputError([...path, 't'], `must ascend, but time #${stalled + 1} does not.`);
  if (envelope.every(isZero))
    throw new InputError([...path, 'envelope'], 'is zero throughout; give it a pulse.');
}

function shapeOf(definition: Exclude<PulseDefinition, { shape: 'impulsive' }>, path: Path): Envelope {
  switch (definition.shape) {
    case 'gaussian':
      return gaussianEnvelope(widthOf(definition.sigma, definition.fwhm, GAUSSIAN_FWHM, 'sigma', path));
    case 'sech':
      return sechEnvelope(widthOf(definition.width, definition.fwhm, SECH_FWHM, 'width', path));
    case 'sampled':
      checkSamples(definition, path);
      return sampledEnvelope(definition.t, definition.envelope);
  }
}

export function buildPulse(definition: PulseDefinition, units: Units, path: Path): Pulse {
  const { polarization } = definition;
  const amplitude = scaled(phaseFactor(definition.phase), definition.amplitude);
  if (definition.shape === 'impulsive') return { polarization, amplitude, carrier: 0 };
  const dispersion = [definition.chirp, definition.thirdOrderDispersion, definition.fourthOrderDispersion];
  const shape = shapeOf(definition, path);
  const envelope = dispersion.some((term) => term !== 0) ? dispersedEnvelope(shape, dispersion) : shape;
  if (envelope === undefined) {
    throw new InputError(
      path,
      'the dispersion stretches this pulse thousands of times; check its size and unit.',
    );
  }
  return { polarization, amplitude, carrier: definition.carrier * units.angular, envelope };
}

export function impulsivePulse(polarization: ComplexVector): Pulse {
  return { polarization, amplitude: ONE, carrier: 0 };
}

/** ε(ω) = ∫ ε(t) exp(iωt) dt. */
export function pulseSpectrum({ amplitude, carrier, envelope }: Pulse, frequency: number): Complex {
  return envelope ? times(amplitude, envelope.spectrum(frequency - carrier)) : amplitude;
}

export function conjugateVector([x, y, z]: ComplexVector): ComplexVector {
  return [conjugate(x), conjugate(y), conjugate(z)];
}
