/**
 * Householder reflections P = 1 − u·uᴴ, with ‖u‖² = 2 or u = 0 (Golub and Van Loan, Matrix Computations, section 5.1).
 * A reduction of an n × n matrix keeps its reflections in another: row k holds uₖ, which is zero up to element k.
 */
import { fillZero, norm, product, scaleInto, subtractProduct } from './algebra.ts';
import { type Complex, complex, magnitude, phaseOf, plus, scaled } from './complex.ts';
import { adjointOf, identity, type Matrix, transposeOf } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';
import { solveUpper } from './triangular.ts';

/** Reflections that are applied together, as matrix products. */
const BLOCK_SIZE = 24;
/** Far below rounding error in a matrix of norm near 1, and far above underflow. */
const NEGLIGIBLE = 1e-100;

/** Replaces the 1 × n vector x, from a matrix of norm near 1, by the u for which P·x = (β, 0, …, 0). Returns β. */
export function makeReflector(x: Matrix): Complex {
  const first = x.get(0, 0);
  const tailNorm = norm(x.columnRange(1, x.columns - 1));
  if (tailNorm < NEGLIGIBLE) {
    fillZero(x);
    return first;
  }
  const firstSize = magnitude(first);
  const length = Math.sqrt(firstSize ** 2 + tailNorm ** 2);
  // Giving β the phase opposite to the first element avoids cancellation.
  const opposite = scaled(phaseOf(first), length);
  const head = plus(first, opposite);
  x.set(0, 0, head.re, head.im);
  scaleInto(x, x, complex(1 / Math.sqrt(length * (length + firstSize))));
  return scaled(opposite, -1);
}

/**
 * x ← P₀·P₁·…·x for the vectors in the rows of `reflectors`. With those as the columns of V, the product is
 * 1 − V·S⁻¹·Vᴴ, where S is 1 on the diagonal and Vᴴ·V above it (Joffrain et al., ACM TOMS 32, 169, 2006).
 */
function applyBlock(work: Scope, reflectors: Matrix, x: Matrix): void {
  const vectors = transposeOf(work, reflectors);
  const duals = adjointOf(work, vectors);
  const overlaps = product(work, duals, vectors);
  for (let index = 0; index < overlaps.rows; index++) overlaps.set(index, index, 1, 0);
  const weights = product(work, duals, x);
  solveUpper(overlaps, weights);
  subtractProduct(x, vectors, weights);
}

function applyInBlocks(reflectors: Matrix, x: Matrix, startsAsIdentity: boolean): void {
  for (let end = reflectors.rows - 2; end > 0; end -= BLOCK_SIZE) {
    const first = Math.max(end - BLOCK_SIZE, 0);
    const length = reflectors.rows - first - 1;
    const block = reflectors.block(first, end - first, first + 1, length);
    const rows = x.rowRange(first + 1, length);
    withScope((work) =>
      applyBlock(work, block, startsAsIdentity ? rows.columnRange(first + 1, length) : rows),
    );
  }
}

/** x ← Q·x, where Q = P₀·P₁·… comes from a reduction. */
export function applyReflectors(reflectors: Matrix, x: Matrix): void {
  applyInBlocks(reflectors, x, false);
}

/** Q = P₀·P₁·… itself. */
export function unitaryOf(scope: Scope, reflectors: Matrix): Matrix {
  const unitary = identity(scope, reflectors.rows);
  applyInBlocks(reflectors, unitary, true);
  return unitary;
}
