/**
 * C(t) = Σ (a + ib) exp(−νt) for any spectral density and temperature. In x = ω² both J coth = 2δ + Σ 2aν/(x + ν²) and
 * J/ω = −Σ 2b/(x + ν²) are rational with the same poles, so rates come real or in conjugate pairs, and a hierarchy needs
 * no second set for the bra. AAA finds the poles, and vector fitting (Gustavsen and Semlyen 1999) then moves them.
 */
import { rationalFits, type SampledFunction, zerosOfFractions } from '../../numerics/aaa.ts';
import {
  type Complex,
  complex,
  conjugate,
  I,
  magnitude,
  minus,
  reciprocal,
  scaled,
  squareRoot,
  times,
} from '../../numerics/complex.ts';
import { leastSquares } from '../../numerics/least-squares.ts';
import type { Exponentials } from './exponentials.ts';

export interface FitTarget {
  readonly frequencies: Float64Array;
  /** J coth(ω/2kT), and J/ω. */
  readonly symmetric: SampledFunction;
  readonly perFrequency: SampledFunction;
}

const RELOCATIONS = 6;
/** A pole whose imaginary part is below this share of its size is real. */
const REAL = 1e-7;

/** The real poles and one of each conjugate pair. One on the positive axis would not decay, and is mirrored. */
function representatives(poles: readonly Complex[]): Complex[] {
  return poles.flatMap((pole) => {
    if (Math.abs(pole.im) <= REAL * Math.abs(pole.re)) return [complex(-Math.abs(pole.re))];
    return pole.im > 0 ? [pole] : [];
  });
}

const withConjugates = (values: readonly Complex[], poles: readonly Complex[]) =>
  values.flatMap((value, index) => (poles[index].im > 0 ? [value, conjugate(value)] : [value]));

/** Real functions that span the partial fractions: 1/(x − p), or for a pair 2 Re and −2 Im of it. */
function basisOf(points: Float64Array, poles: readonly Complex[]): Float64Array[] {
  return poles.flatMap(({ re, im }) => {
    if (im === 0) return [points.map((x) => 1 / (x - re))];
    return [
      points.map((x) => (2 * (x - re)) / ((x - re) ** 2 + im ** 2)),
      points.map((x) => (-2 * im) / ((x - re) ** 2 + im ** 2)),
    ];
  });
}

/** The residue at every pole, conjugates included, from the coefficients of that basis. */
function residuesOf(coefficients: Float64Array, poles: readonly Complex[]): Complex[] {
  let at = 0;
  const own = poles.map(({ im }) => complex(coefficients[at++], im === 0 ? 0 : coefficients[at++]));
  return withConjugates(own, poles);
}

const product = (a: Float64Array, b: Float64Array) => a.map((value, at) => value * b[at]);

function stacked(upper: Float64Array, lower: Float64Array): Float64Array {
  const column = new Float64Array(upper.length + lower.length);
  column.set(upper);
  column.set(lower, upper.length);
  return column;
}

/** Fits σ f for both functions, with σ = 1 + Σ d/(x − p). The zeros of σ are better poles. */
function relocated(
  points: Float64Array,
  { symmetric, perFrequency }: FitTarget,
  poles: readonly Complex[],
): Complex[] {
  const basis = basisOf(points, poles);
  const nothing = new Float64Array(points.length);
  const [upper, lower] = [symmetric, perFrequency].map(({ values, weights }) => product(values, weights));
  const coefficients = leastSquares(
    [
      ...basis.map((column) =>
        stacked(product(column, upper), product(column, lower)).map((value) => -value),
      ),
      ...basis.map((column) => stacked(product(column, symmetric.weights), nothing)),
      ...basis.map((column) => stacked(nothing, product(column, perFrequency.weights))),
      stacked(symmetric.weights, nothing),
    ],
    stacked(upper, lower),
  );
  return representatives(zerosOfFractions(withConjugates(poles, poles), residuesOf(coefficients, poles)));
}

function fitted(columns: readonly Float64Array[], { values, weights }: SampledFunction): Float64Array {
  return leastSquares(
    columns.map((column) => product(column, weights)),
    product(values, weights),
  );
}

/** White noise of negative strength is no noise at all, so the remainder is left out where it would be negative. */
function exponentialsWith(
  points: Float64Array,
  target: FitTarget,
  poles: readonly Complex[],
  hasRemainder: boolean,
): Exponentials {
  const basis = basisOf(points, poles);
  const even = fitted(hasRemainder ? [...basis, points.map(() => 2)] : basis, target.symmetric);
  const remainder = hasRemainder ? even.at(-1)! : 0;
  if (remainder < 0) return exponentialsWith(points, target, poles, false);
  const [real, imaginary] = [even, fitted(basis, target.perFrequency)].map((values) =>
    residuesOf(values, poles),
  );
  const terms = withConjugates(poles, poles).map((pole, index) => {
    const rate = squareRoot(scaled(pole, -1));
    return {
      rate,
      amplitude: scaled(minus(times(real[index], reciprocal(rate)), times(I, imaginary[index])), 0.5),
    };
  });
  return { terms, remainder };
}

/** For 1, 2, 3, ... exponentials, some fits to choose from. */
export function* fittedExponentials(target: FitTarget, hasRemainder: boolean): Generator<Exponentials[]> {
  const points = product(target.frequencies, target.frequencies);
  for (const fit of rationalFits(points, [target.symmetric, target.perFrequency])) {
    const candidates: Exponentials[] = [];
    let poles = representatives(fit.poles);
    if (3 * fit.poles.length + 1 > points.length) return;
    while (
      candidates.length <= RELOCATIONS &&
      poles.length > 0 &&
      poles.every((pole) => magnitude(pole) > 0)
    ) {
      candidates.push(exponentialsWith(points, target, poles, hasRemainder));
      poles = relocated(points, target, poles);
    }
    if (candidates.length > 0) yield candidates;
  }
}
