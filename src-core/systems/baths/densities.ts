/** The spectral densities J(ω), with λ = (1/π) ∫₀^∞ J/ω dω. Everything that leaves this file is an angular frequency. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import {
  type Complex,
  complex,
  minus,
  plus,
  reciprocal,
  scaled,
  squareRoot,
  times,
} from '../../numerics/complex.ts';
import type { BathShape } from './schema.ts';

/** One term 2 weight ω/(ω² + rate²) of J. Complex ones come in conjugate pairs. */
export interface Pole {
  readonly rate: Complex;
  readonly weight: Complex;
}

export interface Density {
  /** J(ω)/ω, for ω ≥ 0. */
  perFrequency(frequency: number): number;
  readonly reorganization: number;
  /** Frequencies between which J is smooth. Beyond the outermost it has no more features. */
  readonly landmarks: readonly number[];
  /** Present where J is a rational function. */
  readonly poles?: readonly Pole[];
}

export type SpectralShape = Exclude<BathShape, { kind: 'exponentials' }>;
type ShapeOf<Kind> = Extract<BathShape, { kind: Kind }>;

/** Within this share of critical damping an oscillator's two poles nearly cancel, and are of no use. */
const NEARLY_CRITICAL = 0.02;

/** Points that close in on a peak. */
export function aroundPeak(centre: number, width: number): number[] {
  const points = centre > width ? [centre] : [];
  for (let offset = width; offset < centre / 2; offset *= 3) points.push(centre - offset, centre + offset);
  return [Math.hypot(centre, width), ...points];
}

/** Source: Kramer et al. 2018, Eq. 6. */
function shiftedDrude(reorganization: number, width: number, shift: number): Density {
  const rates = shift === 0 ? [complex(width)] : [complex(width, shift), complex(width, -shift)];
  const lorentzian = (detuning: number) => (reorganization * width) / (detuning ** 2 + width ** 2);
  return {
    reorganization,
    perFrequency: (frequency) => lorentzian(frequency - shift) + lorentzian(frequency + shift),
    landmarks: aroundPeak(shift, width),
    poles: rates.map((rate) => ({ rate, weight: scaled(rate, reorganization / rates.length) })),
  };
}

/** Source: Mukamel 1995, chapter 8. The rates are γ/2 ± √(γ²/4 − Ω²). */
function brownian(reorganization: number, centre: number, damping: number): Density {
  const strength = reorganization * damping * centre ** 2;
  const root = squareRoot(complex(damping ** 2 / 4 - centre ** 2));
  const fast = plus(complex(damping / 2), root);
  const slow = scaled(reciprocal(fast), centre ** 2);
  const poleAt = (rate: Complex, other: Complex) => ({
    rate,
    weight: scaled(reciprocal(minus(times(other, other), times(rate, rate))), strength),
  });
  const isCritical = Math.abs(damping / (2 * centre) - 1) < NEARLY_CRITICAL;
  return {
    reorganization,
    perFrequency: (frequency) =>
      (2 * strength) / ((centre ** 2 - frequency ** 2) ** 2 + (damping * frequency) ** 2),
    landmarks: root.re > 0 ? [slow.re, fast.re] : aroundPeak(centre, damping / 2),
    poles: isCritical ? undefined : [poleAt(fast, slow), poleAt(slow, fast)],
  };
}

/** Stirling's series, after raising the argument until it is exact to rounding. */
function logGamma(x: number): number {
  if (x < 30) return logGamma(x + 1) - Math.log(x);
  const series = 1 / (12 * x) - 1 / (360 * x ** 3) + 1 / (1260 * x ** 5);
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series;
}

function ohmic(reorganization: number, cutoff: number, exponent: number): Density {
  const scale = (Math.PI * reorganization) / (cutoff * Math.exp(logGamma(exponent)));
  return {
    reorganization,
    perFrequency: (frequency) =>
      scale * (frequency / cutoff) ** (exponent - 1) * Math.exp(-frequency / cutoff),
    landmarks: [0.1, 1, 2, 3, 5, 8, 12].map((multiple) => multiple * cutoff * Math.sqrt(exponent)),
  };
}

/** Source: Kell et al. 2013. */
function logNormal(reorganization: number, median: number, width: number): Density {
  const huangRhys = reorganization / (median * Math.exp(width ** 2 / 2));
  const height = (Math.PI * huangRhys) / (width * Math.sqrt(2 * Math.PI));
  return {
    reorganization,
    perFrequency: (frequency) => height * Math.exp(-((Math.log(frequency / median) / width) ** 2) / 2),
    landmarks: Array.from({ length: 13 }, (_, index) => median * Math.exp((index - 6) * width)),
  };
}

function tablePoints(
  { frequencies, values, quantity }: ShapeOf<'tabulated'>,
  path: Path,
): [number, number][] {
  if (frequencies.length !== values.length) {
    const problem = `has ${values.length} values for the ${frequencies.length} frequencies; give one for each.`;
    throw new InputError([...path, 'values'], problem);
  }
  const direction = Math.sign(frequencies.at(-1)! - frequencies[0]);
  const stalled = frequencies.findIndex(
    (value, at) => at > 0 && !(direction * (value - frequencies[at - 1]) > 0),
  );
  if (stalled >= 0)
    throw new InputError([...path, 'frequencies'], `must ascend or descend, but #${stalled + 1} does not.`);
  const power = ['spectral-density', 'reorganization-density', 'huang-rhys-density'].indexOf(quantity);
  const points = frequencies.map((frequency, at): [number, number] => [
    frequency,
    power === 0 ? values[at] : Math.PI * frequency ** power * values[at],
  ]);
  if (points.some(([frequency, value]) => frequency === 0 && value > 0)) {
    const problem = 'J must vanish at zero frequency. If these are J/πω or J/πω², say so under "quantity".';
    throw new InputError([...path, 'values'], problem);
  }
  return [[0, 0], ...points.filter(([frequency]) => frequency > 0).sort((a, b) => a[0] - b[0])];
}

function tabulated(shape: ShapeOf<'tabulated'>, { angular }: Units, path: Path): Density {
  const points = tablePoints(shape, path);
  // On each segment J = intercept + slope ω.
  const segments = points.slice(1).map(([end, value], index) => {
    const [start, before] = points[index];
    const slope = (value - before) / (end - start);
    return { start, end, slope, intercept: before - slope * start };
  });
  const areas = segments.map(
    ({ start, end, slope, intercept }) =>
      slope * (end - start) + (start && intercept * Math.log(end / start)),
  );
  const own = areas.reduce((a, b) => a + b) / Math.PI;
  const scale = own > 0 ? (shape.reorganization ?? own) / own : 0;
  function perFrequency(angularFrequency: number): number {
    const frequency = angularFrequency / angular;
    let [low, high] = [0, segments.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (segments[middle].end < frequency) low = middle + 1;
      else high = middle;
    }
    if (low === segments.length) return 0;
    return scale * (segments[low].slope + (low > 0 ? segments[low].intercept / frequency : 0));
  }
  return {
    reorganization: scale * own * angular,
    perFrequency,
    landmarks: segments.map(({ end }) => end * angular),
  };
}

function eitherStrength(
  shape: ShapeOf<'brownian' | 'log-normal'>,
  meanFrequency: number,
  path: Path,
): number {
  if ((shape.reorganization === undefined) === (shape.huangRhys === undefined))
    throw new InputError(path, 'give one of "reorganization" and "huangRhys".');
  return shape.reorganization ?? shape.huangRhys! * meanFrequency;
}

function checkWithin(value: number, [low, high]: readonly [number, number], path: Path): number {
  if (value >= low && value <= high) return value;
  throw new InputError(path, `must lie between ${low} and ${high}, but is ${value}.`);
}

export function densityOf(shape: SpectralShape, units: Units, path: Path): Density {
  const { angular } = units;
  switch (shape.kind) {
    case 'drude':
      return shiftedDrude(shape.reorganization * angular, 1 / shape.correlationTime, 0);
    case 'shifted-drude':
      return shiftedDrude(
        shape.reorganization * angular,
        1 / shape.correlationTime,
        shape.frequency * angular,
      );
    case 'brownian':
      return brownian(
        eitherStrength(shape, shape.frequency, path) * angular,
        shape.frequency * angular,
        shape.damping * angular,
      );
    case 'ohmic':
      return ohmic(
        shape.reorganization * angular,
        shape.cutoff * angular,
        checkWithin(shape.exponent, [1, 10], [...path, 'exponent']),
      );
    case 'log-normal': {
      const width = checkWithin(shape.width, [0.001, 3], [...path, 'width']);
      const reorganization = eitherStrength(shape, shape.frequency * Math.exp(width ** 2 / 2), path);
      return logNormal(reorganization * angular, shape.frequency * angular, width);
    }
    case 'tabulated':
      return tabulated(shape, units, path);
  }
}
