/**
 * The line-shape function g(t) = ∫₀ᵗ ds ∫₀ˢ du C(u) of a bath. A coherence that is coupled to it decays as exp(−g), and
 * Im g → −λt. It is tabulated where it is asked for, so that a value costs the same for every kind of bath.
 */
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import { type Complex, magnitude, minus, plus, complex } from '../../numerics/complex.ts';
import { LazyPanels, legendreCoefficients, nodesOf, PANEL_NODES, roughness } from '../../numerics/panels.ts';
import { Bath } from './bath.ts';
import { type Exponentials, halfTransformAt } from './exponentials.ts';
import { lineshapeByQuadrature, lineshapeByTerms, type LineshapeFunction } from './lineshape-sums.ts';
import { matsubaraPoles, padePoles, residueTerms } from './thermal-poles.ts';

/** Thermal terms by hand. The series is then simply cut. */
export interface ThermalTerms {
  readonly matsubaraTerms?: number;
  readonly padeTerms?: number;
}

const PADE_COUNTS = [16, 32, 64];
/** Nearer to a Matsubara frequency than this share, the terms of a pole cancel too many digits. */
const NEAREST_POLE = 1e-3;
/** Rounding and the quadrature allow no better. */
const FINEST_ACCURACY = 1e-9;

const polesOf = (bath: Bath) =>
  bath.thermalEnergy > 0 && bath.densities.every((density) => density.poles)
    ? bath.densities.flatMap((density) => density.poles!)
    : undefined;

function coincides(rate: Complex, thermalEnergy: number): boolean {
  const spacing = 2 * Math.PI * thermalEnergy;
  const nearest = Math.max(1, Math.round(rate.re / spacing)) * spacing;
  return magnitude(minus(rate, complex(nearest))) < NEAREST_POLE * spacing;
}

/**
 * All thermal terms, where a Padé series reaches them. N terms hold to 10⁻⁸ up to 0.4 N² kT, and what lies beyond about
 * 4 N² kT acts as white noise.
 */
function wholeSeries(bath: Bath, accuracy: number): Exponentials | undefined {
  const { thermalEnergy } = bath;
  const poles = polesOf(bath);
  if (!poles || poles.some(({ rate }) => coincides(rate, thermalEnergy))) return undefined;
  const fastest = Math.max(...poles.map(({ rate }) => magnitude(rate)));
  const tail = Math.abs(poles.reduce((sum, { weight }) => sum + weight.re, 0));
  const count = PADE_COUNTS.find((candidate) => {
    const reach = candidate ** 2 * thermalEnergy;
    return fastest < 0.1 * reach && tail < accuracy * (4 * reach) ** 2;
  });
  if (count === undefined) return undefined;
  const terms = residueTerms(poles, padePoles(count), thermalEnergy);
  return { terms, remainder: bath.spectrum(0) / 2 - halfTransformAt({ terms, remainder: 0 }, 0).re };
}

/** Nothing if no terms are given by hand. */
export function cutSeries(bath: Bath, { matsubaraTerms, padeTerms }: ThermalTerms): Exponentials | undefined {
  if (matsubaraTerms !== undefined && padeTerms !== undefined)
    throw new InputError(['method', 'matsubaraTerms'], 'cannot go with "padeTerms"; remove one of them.');
  const count = matsubaraTerms ?? padeTerms;
  if (count === undefined || bath.densities.length === 0) return undefined;
  const path = ['method', matsubaraTerms === undefined ? 'padeTerms' : 'matsubaraTerms'];
  const poles = polesOf(bath);
  const remedy = 'Remove it: all thermal terms are then kept.';
  if (!poles) throw new InputError(path, `needs Drude-Lorentz or Brownian baths above 0 K. ${remedy}`);
  if (poles.some(({ rate }) => coincides(rate, bath.thermalEnergy)))
    throw new InputError(path, `a rate of a bath coincides with a thermal one. ${remedy}`);
  const thermal = matsubaraTerms === undefined ? padePoles(count) : matsubaraPoles(count);
  return { terms: residueTerms(poles, thermal, bath.thermalEnergy), remainder: 0 };
}

/** The coefficients of the powers of x in each Legendre polynomial. */
const LEGENDRE_POWERS = [[1], [0, 1]];
for (let n = 1; n + 1 < PANEL_NODES; n++) {
  const [last, before] = [LEGENDRE_POWERS[n], LEGENDRE_POWERS[n - 1]];
  LEGENDRE_POWERS.push(
    [0, ...last].map((value, k) => ((2 * n + 1) * value - n * (before[k] ?? 0)) / (n + 1)),
  );
}

/** Complex values at the nodes, as complex coefficients of the powers of x in [−1, 1]. */
function powerSeries(values: Float64Array): Float64Array {
  const series = new Float64Array(2 * PANEL_NODES);
  for (const part of [0, 1]) {
    legendreCoefficients(values, part, 2).forEach((coefficient, n) => {
      LEGENDRE_POWERS[n].forEach((value, k) => (series[2 * k + part] += coefficient * value));
    });
  }
  return series;
}

export class Lineshape {
  readonly bath: Bath;
  /** Whether S(−ω) = S(ω) exp(−ω/kT) holds for g. */
  readonly isThermal: boolean;
  /** g itself, without the table. */
  readonly exactly: LineshapeFunction;
  private readonly cut?: Exponentials;
  private readonly accuracy: number;
  private readonly table: LazyPanels<Float64Array>;
  private readonly highestFrequency: number;

  constructor(bath: Bath, terms: ThermalTerms, accuracy: number) {
    const spectral = bath.given.length > 0 ? new Bath(bath.densities, [], bath.thermalEnergy) : bath;
    this.bath = bath;
    this.accuracy = accuracy;
    this.cut = cutSeries(bath, terms);
    this.isThermal = !this.cut && bath.given.length === 0;
    const series =
      this.cut ?? (spectral.isEmpty ? { terms: [], remainder: 0 } : wholeSeries(spectral, accuracy));
    const own = series ? lineshapeByTerms(series) : lineshapeByQuadrature(spectral);
    const given = lineshapeByTerms({ terms: bath.given, remainder: 0 });
    this.exactly = bath.given.length > 0 ? (time) => plus(own(time), given(time)) : own;
    this.highestFrequency = bath.landmarks.reduce((a, b) => Math.max(a, b));
    const firstWidth = 2 ** -16 / Math.max(this.highestFrequency, Math.abs(bath.reorganization));
    this.table = new LazyPanels(firstWidth, (start, end) => this.tabulate(start, end));
  }

  /** Writes g(time) at `out[at]` and `out[at + 1]`. */
  write(out: Float64Array, at: number, time: number): void {
    const { start, end, value: series } = this.table.at(time);
    const x = (2 * time - start - end) / (end - start);
    let re = 0;
    let im = 0;
    for (let k = series.length - 2; k >= 0; k -= 2) {
      re = re * x + series[k];
      im = im * x + series[k + 1];
    }
    out[at] = time > 0 ? re : 0;
    out[at + 1] = time > 0 ? im : 0;
  }

  /** g(offset + time) for each time, as (re, im) pairs. */
  along(times: ArrayLike<number>, offset = 0): Float64Array {
    const values = new Float64Array(2 * times.length);
    for (let index = 0; index < times.length; index++) this.write(values, 2 * index, offset + times[index]);
    return values;
  }

  /** g, its slope, and its curvature C(t). */
  derivatives(time: number): [Complex, Complex, Complex] {
    const { start, end, value: series } = this.table.at(time);
    const x = (2 * time - start - end) / (end - start);
    const stretch = 2 / (end - start);
    const [re, im] = [0, 1].map((part) => {
      let [value, slope, curvature] = [0, 0, 0];
      for (let k = series.length - 2 + part; k >= 0; k -= 2) {
        curvature = curvature * x + 2 * slope;
        slope = slope * x + value;
        value = value * x + series[k];
      }
      return [value, slope * stretch, curvature * stretch ** 2];
    });
    return [complex(re[0], im[0]), complex(re[1], im[1]), complex(re[2], im[2])];
  }

  /** S(ω), the rate of giving the bath ω. A cut series is trusted downhill only, and detailed balance gives the rest. */
  spectrum(frequency: number): number {
    if (!this.cut) return this.bath.spectrum(frequency);
    const balance = Math.exp(Math.min(0, frequency) / this.bath.thermalEnergy);
    const given = halfTransformAt({ terms: this.bath.given, remainder: 0 }, frequency).re;
    return 2 * (balance * halfTransformAt(this.cut, Math.abs(frequency)).re + given);
  }

  private tabulate(start: number, end: number): Float64Array | undefined {
    const values = new Float64Array(2 * PANEL_NODES);
    nodesOf([start, end]).forEach((time, node) => {
      ({ re: values[2 * node], im: values[2 * node + 1] } = this.exactly(time));
    });
    const size = Math.hypot(values.at(-2)!, values.at(-1)!);
    const error = Math.sqrt(roughness(values, 0, 2) + roughness(values, 1, 2));
    const isSmooth = error <= Math.max(this.accuracy, FINEST_ACCURACY * size * 1e-2);
    const isNarrow = (end - start) * this.highestFrequency < 0.1 && end - start < start / 4;
    return isSmooth || isNarrow || !Number.isFinite(error) ? powerSeries(values) : undefined;
  }
}

const lineshapes = new WeakMap<Bath, Map<string, Lineshape>>();

/** `accuracy` is absolute in g, and so relative in a signal. */
export function lineshapeOf(bath: Bath, terms: ThermalTerms, accuracy: number): Lineshape {
  if (!lineshapes.has(bath)) lineshapes.set(bath, new Map());
  const key = `${terms.matsubaraTerms} ${terms.padeTerms} ${accuracy}`;
  const create = () => new Lineshape(bath, terms, Math.max(accuracy, FINEST_ACCURACY));
  return entryOf(lineshapes.get(bath)!, key, create);
}
