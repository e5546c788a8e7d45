/**
 * Real functions as partial fractions with shared poles, by least squares; and better poles by vector fitting.
 * Poles are given as the real ones and the upper of each conjugate pair. Source: Gustavsen and Semlyen 1999.
 */
import { rationalFits, type SampledFunction, zerosOfFractions } from './aaa.ts';
import { type Complex, complex, conjugate, magnitude } from './complex.ts';
import { leastSquares } from './least-squares.ts';

export interface FittedFunction extends SampledFunction {
  /** Whether a constant stands beside the fractions. */
  readonly hasConstant?: boolean;
}

const RELOCATIONS = 6;

export function withConjugates(values: readonly Complex[], poles: readonly Complex[]): Complex[] {
  return values.flatMap((value, index) => (poles[index].im > 0 ? [value, conjugate(value)] : [value]));
}

/** Real functions that span the partial fractions: 1/(x − p), or for a pair 2 Re and −2 Im of it. */
function basisOf(points: Float64Array, poles: readonly Complex[], hasConstant = false): Float64Array[] {
  const fractions = poles.flatMap(({ re, im }) => {
    if (im === 0) return [points.map((x) => 1 / (x - re))];
    return [
      points.map((x) => (2 * (x - re)) / ((x - re) ** 2 + im ** 2)),
      points.map((x) => (-2 * im) / ((x - re) ** 2 + im ** 2)),
    ];
  });
  return hasConstant ? [...fractions, points.map(() => 1)] : fractions;
}

function residuesOf(coefficients: Float64Array, poles: readonly Complex[]): Complex[] {
  let at = 0;
  return poles.map(({ im }) => complex(coefficients[at++], im === 0 ? 0 : coefficients[at++]));
}

const product = (a: Float64Array, b: Float64Array) => a.map((value, at) => value * b[at]);

/** The residue at each pole, and the constant. */
export function partialFractions(
  points: Float64Array,
  { values, weights, hasConstant }: FittedFunction,
  poles: readonly Complex[],
) {
  const columns = basisOf(points, poles, hasConstant).map((column) => product(column, weights));
  const coefficients = leastSquares(columns, product(values, weights));
  return { residues: residuesOf(coefficients, poles), constant: hasConstant ? coefficients.at(-1)! : 0 };
}

/** Fits σ f for every function, with σ = 1 + Σ d/(x − p). The zeros of σ are better poles. */
function relocated(
  points: Float64Array,
  functions: readonly FittedFunction[],
  poles: readonly Complex[],
): Complex[] {
  const stacked = (partOf: (part: number) => Float64Array | undefined) => {
    const column = new Float64Array(functions.length * points.length);
    functions.forEach((_, part) => column.set(partOf(part) ?? [], part * points.length));
    return column;
  };
  const targets = functions.map(({ values, weights }) => product(values, weights));
  const ofSigma = basisOf(points, poles).map((column) =>
    stacked((part) => product(column, targets[part])).map((value) => -value),
  );
  const ofFunctions = functions.flatMap(({ weights, hasConstant }, own) =>
    basisOf(points, poles, hasConstant).map((column) =>
      stacked((part) => (part === own ? product(column, weights) : undefined)),
    ),
  );
  const coefficients = leastSquares(
    [...ofSigma, ...ofFunctions],
    stacked((part) => targets[part]),
  );
  return zerosOfFractions(
    withConjugates(poles, poles),
    withConjugates(residuesOf(coefficients, poles), poles),
  );
}

/**
 * For ever more poles, some sets to choose from: those of AAA, and where each relocation takes them. `usable` picks,
 * from all the poles of a denominator, the real and upper ones that the problem allows.
 */
export function* poleSets(
  points: Float64Array,
  functions: readonly FittedFunction[],
  usable: (poles: readonly Complex[]) => Complex[],
): Generator<Complex[][]> {
  for (const fit of rationalFits(points, functions)) {
    if (3 * fit.poles.length + 1 > points.length) return;
    const sets: Complex[][] = [];
    for (let poles = usable(fit.poles); poles.length > 0 && poles.every((pole) => magnitude(pole) > 0);) {
      if (sets.push(poles) > RELOCATIONS) break;
      poles = usable(relocated(points, functions, poles));
    }
    if (sets.length > 0) yield sets;
  }
}
