/** Scaling and squaring with Padé approximants (Higham, SIAM J. Matrix Anal. Appl. 26, 1179, 2005). */
import { addScaled, copyInto, multiplyInto, product, requireFiniteSquare, scaleInto } from './algebra.ts';
import { complex } from './complex.ts';
import { factorLu, solveLu } from './lu.ts';
import { copyOf, identity, type Matrix, uninitialized, zeros } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';

/** The largest norm for which each degree has a backward error below that of rounding, rounded down. */
const APPROXIMANTS = [
  { degree: 3, largestNorm: 0.0149 },
  { degree: 5, largestNorm: 0.253 },
  { degree: 7, largestNorm: 0.95 },
  { degree: 13, largestNorm: 5.37 },
];

/** Powers of A² that are formed: 1, A², A⁴ and A⁶. */
const STORED_POWERS = 4;

function largestRowSum({ data, rows, columns, stride }: Matrix): number {
  let largest = 0;
  for (let row = 0; row < rows; row++) {
    let sum = 0;
    for (let index = row * stride; index < row * stride + columns; index++) {
      sum += Math.sqrt(data[2 * index] ** 2 + data[2 * index + 1] ** 2);
    }
    largest = Math.max(largest, sum);
  }
  return largest;
}

/** cₖ = (2m − k)!·m! / ((2m)!·k!·(m − k)!), for which exp(x) ≈ Σ cₖ xᵏ / Σ cₖ (−x)ᵏ. */
function padeCoefficients(degree: number): number[] {
  const coefficients = [1];
  for (let k = 0; k < degree; k++)
    coefficients.push((coefficients[k] * (degree - k)) / ((2 * degree - k) * (k + 1)));
  return coefficients;
}

function combination(scope: Scope, matrices: readonly Matrix[], weights: readonly number[]): Matrix {
  const sum = zeros(scope, matrices[0].rows, matrices[0].columns);
  weights.forEach((weight, index) => addScaled(sum, matrices[index], complex(weight)));
  return sum;
}

/** Σₖ coefficients[k]·A²ᵏ. The terms beyond A⁶ share one product. */
function evenPolynomial(scope: Scope, powers: readonly Matrix[], coefficients: readonly number[]): Matrix {
  const sum = combination(scope, powers, coefficients.slice(0, STORED_POWERS));
  if (coefficients.length > STORED_POWERS) {
    const higher = combination(scope, powers.slice(1), coefficients.slice(STORED_POWERS));
    multiplyInto(sum, powers[STORED_POWERS - 1], higher, true);
  }
  return sum;
}

function padeApproximant(scope: Scope, a: Matrix, degree: number): Matrix {
  const coefficients = padeCoefficients(degree);
  const evenCoefficients = coefficients.filter((_, k) => k % 2 === 0);
  const oddCoefficients = coefficients.filter((_, k) => k % 2 === 1);
  const powers = [identity(scope, a.rows), product(scope, a, a)];
  while (powers.length < Math.min(evenCoefficients.length, STORED_POWERS)) {
    powers.push(product(scope, powers[1], powers[powers.length - 1]));
  }
  const odd = product(scope, a, evenPolynomial(scope, powers, oddCoefficients));
  const numerator = evenPolynomial(scope, powers, evenCoefficients);
  const denominator = copyOf(scope, numerator);
  addScaled(numerator, odd, complex(1));
  addScaled(denominator, odd, complex(-1));
  return solveLu(scope, factorLu(scope, denominator), numerator);
}

/** exp(A) = exp(A/2ˢ) squared s times. */
export function matrixExponential(scope: Scope, a: Matrix): Matrix {
  const frobeniusNorm = requireFiniteSquare('matrixExponential', a);
  const size = Math.min(largestRowSum(a), frobeniusNorm);
  const { degree, largestNorm } =
    APPROXIMANTS.find((entry) => size <= entry.largestNorm) ?? APPROXIMANTS[APPROXIMANTS.length - 1];
  const squarings = Math.max(0, Math.ceil(Math.log2(size / largestNorm)));
  const result = uninitialized(scope, a.rows, a.rows);
  withScope((work) => {
    scaleInto(result, a, complex(2 ** -squarings));
    let current = padeApproximant(work, result, degree);
    let spare = result;
    for (let count = 0; count < squarings; count++) {
      multiplyInto(spare, current, current);
      [current, spare] = [spare, current];
    }
    copyInto(result, current);
  });
  return result;
}
