/** What there is to see of a bath: its correlation function and its Huang-Rhys factor. */
import type { Units } from '../../data/units.ts';
import { type Complex, complex, plus } from '../../numerics/complex.ts';
import { Bath, bathOf, type BathPart } from './bath.ts';
import { correlationAt } from './exponentials.ts';

/** The spectrum is taken as straight between about this many frequencies. */
const POINTS = 4000;

/** S = (1/π) ∫₀^∞ J/ω² dω. It is infinite where J starts linearly, as that of a Drude-Lorentz or Brownian bath does. */
export function huangRhysOf(part: BathPart, units: Units): number {
  const { shape } = part;
  const bath = bathOf([part], 0, units);
  if (bath.isEmpty) return 0;
  if (shape.kind === 'ohmic') return shape.reorganization / (shape.cutoff * (shape.exponent - 1));
  if (shape.kind === 'log-normal')
    return bath.reorganization / (shape.frequency * units.angular * Math.exp(shape.width ** 2 / 2));
  const [lowest] = bath.quadrature.nodes;
  const integral = bath.integral((frequency) => bath.spectralDensity(frequency) / frequency ** 2);
  return Math.abs(bath.spectralDensity(lowest) / lowest) > 1e-7 * Math.abs(integral) ? Infinity : integral;
}

/** The quadrature's nodes with points between them, and both sides of each landmark, where a table may end. */
function finePoints({ quadrature: { nodes }, landmarks }: Bath): number[] {
  const parts = Math.ceil(POINTS / nodes.length);
  const between = [...nodes].flatMap((end, index) => {
    const start = nodes[index - 1] ?? 0;
    return Array.from({ length: parts }, (_, part) => start + ((end - start) * part) / parts);
  });
  const edges = landmarks.flatMap((landmark) => [landmark * (1 - 1e-7), landmark * (1 + 1e-7)]);
  return [...new Set([...between, ...edges])].sort((a, b) => a - b);
}

/**
 * C(t) for t > 0, without any expansion. Straight pieces of the spectrum are transformed exactly, however quickly the
 * wave turns: integrating by parts twice leaves a sum over the changes of slope.
 */
export function correlationFunction(bath: Bath): (time: number) => Complex {
  const spectral = new Bath(bath.densities, [], bath.thermalEnergy);
  const points = spectral.isEmpty ? [] : finePoints(spectral);
  const slopesOf = (valueAt: (frequency: number) => number) => {
    const values = points.map(valueAt);
    return points.slice(1).map((end, index) => (values[index + 1] - values[index]) / (end - points[index]));
  };
  const even = slopesOf((frequency) => spectral.symmetricSpectrum(frequency));
  const odd = slopesOf((frequency) => spectral.spectralDensity(frequency));
  return (time) => {
    let [re, im] = [0, 0];
    for (let index = 0; index < even.length; index++) {
      const middle = ((points[index] + points[index + 1]) * time) / 2;
      const chord = 2 * Math.sin(((points[index + 1] - points[index]) * time) / 2);
      re -= even[index] * chord * Math.sin(middle);
      im -= odd[index] * chord * Math.cos(middle);
    }
    const scale = 1 / (Math.PI * time ** 2);
    return plus(complex(scale * re, scale * im), correlationAt(bath.given, time));
  };
}
