/**
 * The complex Schur form, by shifted QR steps on a Hessenberg matrix (Golub and Van Loan, Matrix Computations,
 * section 7.5), with aggressive early deflation (Braman, Byers and Mathias, SIAM J. Matrix Anal. Appl. 23, 948, 2002).
 */
import { copyInto, fillZero, norm, product, scaleInto } from './algebra.ts';
import {
  type Complex,
  complex,
  magnitude,
  minus,
  plus,
  reciprocal,
  isZero,
  scaled,
  squareRoot,
  times,
} from './complex.ts';
import { reduceToHessenberg } from './hessenberg.ts';
import { kernels } from './kernels/load.ts';
import { adjointOf, copyOf, identity, type Matrix, zeros } from './matrix.ts';
import { type Scope, withScope } from './memory.ts';

/** Every unitary G that takes h to G·h·Gᴴ also takes `transform` to G·transform. */
interface Iteration {
  readonly h: Matrix;
  readonly transform: Matrix;
  /** Elements below this size are rounding error in the matrix as a whole. */
  readonly noise: number;
  /** Address of workspace for as many rotations as h has rows. */
  readonly rotations: number;
}

const ROTATION_BYTES = 48;
const STEPS_BETWEEN_EXCEPTIONAL_SHIFTS = 10;
const MOST_STEPS_PER_VALUE = 200;
/** Early deflation does not repay its cost on smaller matrices, or on smaller unreduced blocks. */
const SMALLEST_SIZE_FOR_WINDOWS = 130;
const SMALLEST_BLOCK_FOR_WINDOWS = 12;
/** After deflating this share of a window, another window is likely to do better than QR steps. */
const GOOD_DEFLATION = 0.4;
/** QR steps between two windows, as a share of the size of a window. */
const STEPS_PER_WINDOW_ROW = 0.6;

function windowSizeFor(size: number): number {
  return Math.round(1.5 * Math.sqrt(size));
}

function sizeAt({ data, stride }: Matrix, row: number, column: number): number {
  const index = 2 * (row * stride + column);
  return Math.abs(data[index]) + Math.abs(data[index + 1]);
}

/** The first row of the unreduced block that ends at row `high`. Zeroes the negligible element that bounds it. */
function startOfBlock({ h, noise }: Iteration, high: number): number {
  for (let row = high; row > 0; row--) {
    const neighbours = sizeAt(h, row, row) + sizeAt(h, row - 1, row - 1);
    if (sizeAt(h, row, row - 1) <= Math.max((Number.EPSILON / 2) * neighbours, noise)) {
      h.set(row, row - 1, 0, 0);
      return row;
    }
  }
  return 0;
}

/** The eigenvalue of the trailing 2 × 2 block that is closer to its last element. */
function wilkinsonShift(h: Matrix, high: number): Complex {
  const last = h.get(high, high);
  const coupling = times(h.get(high - 1, high), h.get(high, high - 1));
  const halfGap = scaled(minus(h.get(high - 1, high - 1), last), 0.5);
  const root = squareRoot(plus(times(halfGap, halfGap), coupling));
  const larger = halfGap.re * root.re + halfGap.im * root.im < 0 ? minus(halfGap, root) : plus(halfGap, root);
  return isZero(coupling) ? last : minus(last, times(coupling, reciprocal(larger)));
}

/** A shift in an arbitrary direction, which breaks the cycles that symmetric matrices such as rings fall into. */
function exceptionalShift(h: Matrix, high: number, steps: number): Complex {
  return plus(
    h.get(high, high),
    scaled(complex(Math.cos(steps), Math.sin(steps)), sizeAt(h, high, high - 1)),
  );
}

function step({ h, transform, rotations }: Iteration, low: number, high: number, shift: Complex): void {
  kernels().chaseBulge(
    h.address,
    h.step,
    transform.address,
    transform.step,
    h.rows,
    low,
    high,
    shift.re,
    shift.im,
    rotations,
  );
}

/**
 * In a triangularised window, the column that joins it to the rest is the "spike" coupling·transform[:, 0].
 * Leaves the eigenvalues whose spike is negligible at the bottom, and returns the number of the others.
 */
function sortConvergedLast({ h, transform, noise, rotations }: Iteration, coupling: number): number {
  let unconverged = 0;
  for (let last = h.rows - 1; last >= unconverged;) {
    if (coupling * sizeAt(transform, last, 0) <= Math.max(Number.EPSILON * sizeAt(h, last, last), noise))
      last--;
    else
      kernels().raiseEigenvalue(
        h.address,
        h.step,
        transform.address,
        transform.step,
        h.rows,
        last,
        unconverged++,
        rotations,
      );
  }
  return unconverged;
}

/** Completes the similarity transformation by `change` of the diagonal block of h that starts at `first`. */
export function transformAroundBlock(h: Matrix, first: number, change: Matrix): void {
  const end = first + change.rows;
  withScope((work) => {
    const above = h.block(0, first, first, change.rows);
    const right = h.block(first, change.rows, end, h.columns - end);
    copyInto(above, product(work, above, adjointOf(work, change)));
    copyInto(right, product(work, change, right));
  });
}

/** Puts a window back in place at row `first`, with the spike of its unconverged part reduced to one element. */
function restoreWindow(
  work: Scope,
  { h, transform }: Iteration,
  first: number,
  window: Iteration,
  unconverged: number,
): void {
  const size = window.h.rows;
  let change = window.transform;
  if (first > 0) {
    const bordered = zeros(work, size + 1, size + 1);
    copyInto(bordered.block(1, size, 1, size), window.h);
    scaleInto(
      bordered.block(1, unconverged, 0, 1),
      change.block(0, unconverged, 0, 1),
      h.get(first, first - 1),
    );
    const unitary = reduceToHessenberg(work, bordered).block(1, size, 1, size);
    change = product(work, adjointOf(work, unitary), change);
    copyInto(h.block(first, size, first - 1, size + 1), bordered.rowRange(1, size));
  } else {
    copyInto(h.block(0, size, 0, size), window.h);
  }
  transformAroundBlock(h, first, change);
  const rows = transform.rowRange(first, size);
  copyInto(rows, product(work, change, rows));
}

/**
 * Triangularises `size` rows ending at `high` and splits off the eigenvalues that have converged there, though no
 * subdiagonal element shows it yet. Returns the other eigenvalues of the window, which are good shifts.
 */
function deflateEarly(iteration: Iteration, high: number, size: number): Complex[] {
  const first = high + 1 - size;
  return withScope((work) => {
    const window = {
      ...iteration,
      h: copyOf(work, iteration.h.block(first, size, first, size)),
      transform: identity(work, size),
    };
    triangularize(window);
    const coupling = first > 0 ? magnitude(iteration.h.get(first, first - 1)) : 0;
    const unconverged = sortConvergedLast(window, coupling);
    if (unconverged < size) restoreWindow(work, iteration, first, window, unconverged);
    return Array.from({ length: unconverged }, (_, index) => window.h.get(index, index));
  });
}

/** One window, then QR steps with the shifts that it gave. */
function advanceByWindow(iteration: Iteration, low: number, high: number): void {
  const size = Math.min(windowSizeFor(iteration.h.rows), high + 1 - low);
  const shifts = deflateEarly(iteration, high, size);
  const deflated = size - shifts.length;
  if (deflated > GOOD_DEFLATION * size) return;
  let last = high - deflated;
  for (const shift of shifts.slice(0, Math.ceil(STEPS_PER_WINDOW_ROW * size))) {
    while (last > low && startOfBlock(iteration, last) === last) last--;
    if (last === low) return;
    step(iteration, startOfBlock(iteration, last), last, shift);
  }
}

function triangularize(iteration: Iteration): void {
  const { h } = iteration;
  for (let high = h.rows - 1; high > 0; high--) {
    for (let steps = 1; steps <= MOST_STEPS_PER_VALUE; steps++) {
      const low = startOfBlock(iteration, high);
      if (low === high) break;
      const usesWindow =
        h.rows >= SMALLEST_SIZE_FOR_WINDOWS &&
        high - low >= SMALLEST_BLOCK_FOR_WINDOWS &&
        steps < STEPS_BETWEEN_EXCEPTIONAL_SHIFTS;
      if (usesWindow) advanceByWindow(iteration, low, high);
      else if (steps % STEPS_BETWEEN_EXCEPTIONAL_SHIFTS === 0)
        step(iteration, low, high, exceptionalShift(h, high, steps));
      else step(iteration, low, high, wilkinsonShift(h, high));
    }
    fillZero(h.block(high, 1, high - 1, 1));
  }
}

/**
 * Overwrites a, of norm near 1 or less, with the upper triangular U·a·Uᴴ, and returns the unitary U.
 * An eigenvalue that will not converge is accepted as it stands, so callers check a residual.
 */
export function reduceToSchur(scope: Scope, a: Matrix): Matrix {
  return withScope((work) => {
    const noise = Math.max((Number.EPSILON * norm(a)) / a.rows, 1e-100);
    const transform = adjointOf(scope, reduceToHessenberg(work, a));
    triangularize({ h: a, transform, noise, rotations: work.allocate(a.rows * ROTATION_BYTES) });
    return transform;
  });
}
