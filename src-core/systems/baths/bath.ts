/**
 * A harmonic environment, known by C(t) = (1/π) ∫₀^∞ J(ω) [coth(ω/2kT) cos ωt − i sin ωt] dω. Frequencies, energies
 * and kT are angular frequencies.
 */
import { InputError, type Path } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import { magnitude, scaled } from '../../numerics/complex.ts';
import { gaussLegendre, type QuadratureRule } from '../../numerics/quadrature.ts';
import { aroundPeak, type Density, densityOf } from './densities.ts';
import { type DecayTerm, halfTransformAt } from './exponentials.ts';
import type { BathShape } from './schema.ts';

/** One entry of a study's `baths`, with its place there. */
export interface BathPart {
  readonly shape: BathShape;
  readonly path: Path;
}

/** The quadrature reaches this factor beyond the outermost landmarks, in panels of at most this ratio. */
const MARGIN = 1e4;
/** Features this many times slower than the fastest are not resolved. */
const WIDEST_RANGE = 1e12;
const PANEL_RATIO = 2;
const PANEL_NODES = 5;
const WIDTH_ITERATIONS = 30;

function rawTerms({ shape, path }: BathPart, { angular }: Units): DecayTerm[] {
  if (shape.kind !== 'exponentials') return [];
  return shape.terms.flatMap(({ g, w, markovian }, index) => {
    if (!(w.re > 0))
      throw new InputError(
        [...path, 'terms', index, 'w'],
        'must have a real part above 0, or the term never decays.',
      );
    return magnitude(g) > 0
      ? [{ amplitude: scaled(g, angular ** 2), rate: scaled(w, angular), markovian }]
      : [];
  });
}

/** From zero to `margin` times the highest landmark. */
export function panelEdges(landmarks: readonly number[], margin = MARGIN): number[] {
  const highest = landmarks.reduce((a, b) => Math.max(a, b));
  const sorted = [...new Set(landmarks)]
    .filter((landmark) => landmark > highest / WIDEST_RANGE)
    .sort((a, b) => a - b);
  const edges = [0, sorted[0] / margin];
  for (const end of [...sorted, sorted.at(-1)! * margin]) {
    const start = edges.at(-1)!;
    const count = Math.ceil(Math.log(end / start) / Math.log(PANEL_RATIO) - 1e-9);
    for (let index = 1; index <= count; index++) edges.push(start * (end / start) ** (index / count));
  }
  return edges;
}

export class Bath {
  readonly densities: readonly Density[];
  /** Terms of C(t) that were given as such. */
  readonly given: readonly DecayTerm[];
  readonly thermalEnergy: number;
  readonly reorganization: number;
  private rule?: QuadratureRule;
  private symmetricAtNodes?: Float64Array;

  constructor(densities: readonly Density[], given: readonly DecayTerm[], thermalEnergy: number) {
    this.densities = densities;
    this.given = given;
    this.thermalEnergy = thermalEnergy;
    this.reorganization = densities.reduce(
      (sum, density) => sum + density.reorganization,
      -this.givenAt(0).im,
    );
  }

  get isEmpty(): boolean {
    return this.densities.length + this.given.length === 0;
  }

  /** Frequencies between which the spectrum is smooth. */
  get landmarks(): number[] {
    return [
      ...this.densities.flatMap((density) => density.landmarks),
      ...this.given.flatMap(({ rate }) => aroundPeak(Math.abs(rate.im), rate.re)),
    ];
  }

  /** J(ω), which is odd. */
  spectralDensity(frequency: number): number {
    return (
      frequency * this.perFrequency(frequency) + this.givenAt(frequency).re - this.givenAt(-frequency).re
    );
  }

  /** S(ω) = ∫ exp(iωt) C(t) dt = 2 J(ω)/(1 − exp(−ω/kT)): the rate of giving the bath ω, per unit coupling. */
  spectrum(frequency: number): number {
    const thermal =
      frequency === 0 ? this.thermalEnergy : frequency / -Math.expm1(-frequency / this.thermalEnergy);
    const given = this.given.length > 0 ? this.givenAt(frequency).re : 0;
    return 2 * (thermal * this.perFrequency(frequency) + given);
  }

  /** (S(ω) + S(−ω))/2 = J(ω) coth(ω/2kT). */
  symmetricSpectrum(frequency: number): number {
    return (this.spectrum(frequency) + this.spectrum(-frequency)) / 2;
  }

  /** For integrals over all positive frequencies of the spectrum times something smooth. */
  get quadrature(): QuadratureRule {
    if (this.rule) return this.rule;
    const edges = panelEdges([...this.landmarks, ...(this.thermalEnergy > 0 ? [this.thermalEnergy] : [])]);
    const { nodes, weights } = gaussLegendre(PANEL_NODES);
    const along = (valueOf: (start: number, length: number, node: number) => number) =>
      Float64Array.from({ length: (edges.length - 1) * PANEL_NODES }, (_, at) => {
        const panel = Math.floor(at / PANEL_NODES);
        return valueOf(edges[panel], edges[panel + 1] - edges[panel], at % PANEL_NODES);
      });
    return (this.rule = {
      nodes: along((start, length, node) => start + length * nodes[node]),
      weights: along((_start, length, node) => length * weights[node]),
    });
  }

  /** (1/π) ∫₀^∞ f(ω) dω. */
  integral(integrand: (frequency: number, node: number) => number): number {
    const { nodes, weights } = this.quadrature;
    return (
      nodes.reduce((sum, frequency, node) => sum + weights[node] * integrand(frequency, node), 0) / Math.PI
    );
  }

  /**
   * Roughly the half width of a line that is coupled with this strength Q². It solves
   * w = Q² (1/π) ∫₀^∞ J coth × w/(ω² + w²) dω, which gives Q² S(0)/2 for a fast bath and √(Q² C(0)) for a slow one.
   */
  lineWidth(strength = 1): number {
    const symmetric = (this.symmetricAtNodes ??= this.quadrature.nodes.map((at) =>
      Math.abs(this.symmetricSpectrum(at)),
    ));
    let width = Math.abs(this.reorganization) || magnitude(this.givenAt(0));
    for (let iteration = 0; iteration < WIDTH_ITERATIONS; iteration++) {
      const before = width;
      const next =
        strength *
        this.integral((frequency, node) => (symmetric[node] * before) / (frequency ** 2 + before ** 2));
      width = Math.sqrt(before * next);
      if (Math.abs(width - before) <= 1e-3 * before) break;
    }
    return width;
  }

  private perFrequency(frequency: number): number {
    let sum = 0;
    for (const density of this.densities) sum += density.perFrequency(Math.abs(frequency));
    return sum;
  }

  private givenAt(frequency: number) {
    return halfTransformAt({ terms: this.given, remainder: 0 }, frequency);
  }
}

/** Beyond this range the powers of a frequency overflow. */
const EXTREME_FREQUENCY = 1e25;

function singleBath({ shape, path }: BathPart, units: Units): Bath {
  const densities = shape.kind === 'exponentials' ? [] : [densityOf(shape, units, path)];
  const bath = new Bath(
    densities.filter((density) => density.reorganization > 0),
    rawTerms({ shape, path }, units),
    0,
  );
  if (bath.landmarks.every((frequency) => frequency < EXTREME_FREQUENCY && frequency > 1 / EXTREME_FREQUENCY))
    return bath;
  throw new InputError(
    path,
    'has a time or a frequency far outside any physical range. Look for a slip in a unit.',
  );
}

const MOST_REMEMBERED = 256;
const remembered = new Map<string, Bath>();

/** The sum of some baths. Equal sums are one object, so what is worked out for a bath serves all its sites and runs. */
export function bathOf(parts: readonly BathPart[], temperature: number, units: Units): Bath {
  const key = JSON.stringify([parts.map(({ shape }) => shape), temperature, units.name]);
  if (!remembered.has(key)) {
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    const singles = parts.map((part) => singleBath(part, units));
    const densities = singles.flatMap((single) => single.densities);
    const given = singles.flatMap((single) => single.given);
    remembered.set(key, new Bath(densities, given, temperature * units.boltzmann * units.angular));
  }
  return remembered.get(key)!;
}
