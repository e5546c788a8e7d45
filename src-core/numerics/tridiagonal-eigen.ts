/**
 * Real symmetric tridiagonal eigenproblem by the implicit QL method with Wilkinson's shift
 * (Golub and Van Loan, Matrix Computations, section 8.3).
 */
import { kernels } from './kernels/load.ts';
import { type Matrix, uninitialized, zeros } from './matrix.ts';
import type { Scope } from './memory.ts';

/** Scaled to a norm near 1. coupling[k] joins k and k + 1. */
export interface Tridiagonal {
  readonly diagonal: Float64Array;
  readonly coupling: Float64Array;
}

const PANEL_WIDTH = 8;
const SWEEPS_PER_LOG = 8;
const MOST_SWEEPS_PER_VALUE = 100;

/**
 * The eigenvectors as they are built up. Rotations are logged, and several sweeps of them are replayed
 * on a panel of a few components of every vector, which stays in the cache.
 */
export class RotatedBasis {
  private readonly panels: Matrix;
  private readonly log: Matrix;
  private logged = 0;

  constructor(scope: Scope, size: number) {
    this.panels = zeros(scope, Math.ceil(size / PANEL_WIDTH), (size * PANEL_WIDTH) / 2);
    this.log = uninitialized(scope, SWEEPS_PER_LOG * size, 1);
    for (let index = 0; index < size; index++) this.panels.data[this.position(index, index)] = 1;
  }

  /** Valid after `replay`. */
  component(vector: number, index: number): number {
    return this.panels.data[this.position(vector, index)];
  }

  beginSweep(last: number, rotations: number): void {
    if (this.logged + rotations + 1 > this.log.rows) this.replay();
    this.record(last, rotations);
  }

  record(cosine: number, sine: number): void {
    this.log.data[2 * this.logged] = cosine;
    this.log.data[2 * this.logged + 1] = sine;
    this.logged++;
  }

  replay(): void {
    const { panels, log } = this;
    for (let panel = 0; panel < panels.rows; panel++) {
      kernels().replaySweeps(
        panels.address + panel * panels.step,
        log.address,
        log.address + this.logged * log.step,
      );
    }
    this.logged = 0;
  }

  private position(vector: number, index: number): number {
    const panel = Math.floor(index / PANEL_WIDTH);
    return 2 * panel * this.panels.stride + vector * PANEL_WIDTH + (index % PANEL_WIDTH);
  }
}

/** The last row that is still coupled, through those between, to row `first`. */
function endOfBlock({ diagonal, coupling }: Tridiagonal, first: number): number {
  const floor = 1 / diagonal.length;
  let last = first;
  for (; last + 1 < diagonal.length; last++) {
    const neighbours = Math.abs(diagonal[last]) + Math.abs(diagonal[last + 1]);
    if (Math.abs(coupling[last]) <= (Number.EPSILON / 2) * Math.max(neighbours, floor)) break;
  }
  return last;
}

/** The eigenvalue of the leading 2 × 2 block that is closer to its first element. */
function wilkinsonShift({ diagonal, coupling }: Tridiagonal, first: number): number {
  const halfGap = (diagonal[first + 1] - diagonal[first]) / 2;
  const radius = Math.hypot(halfGap, coupling[first]);
  return diagonal[first] - coupling[first] ** 2 / (halfGap < 0 ? halfGap - radius : halfGap + radius);
}

/** One QL step: the shift raises a bulge at the bottom, and rotations chase it out at the top. */
function sweep(matrix: Tridiagonal, basis: RotatedBasis, first: number, last: number): void {
  const { diagonal, coupling } = matrix;
  let kept = diagonal[last] - wilkinsonShift(matrix, first);
  let bulge = coupling[last - 1];
  basis.beginSweep(last, last - first);
  for (let k = last - 1; k >= first; k--) {
    const squared = kept * kept + bulge * bulge;
    const length = squared > 1e-280 ? Math.sqrt(squared) : Math.hypot(kept, bulge);
    const cosine = length > 1e-290 ? kept / length : 1;
    const sine = length > 1e-290 ? bulge / length : 0;
    basis.record(cosine, sine);
    if (k + 1 < last) coupling[k + 1] = length;
    const mixing = sine * (diagonal[k] - diagonal[k + 1]) + 2 * cosine * coupling[k];
    diagonal[k] -= sine * mixing;
    diagonal[k + 1] += sine * mixing;
    kept = coupling[k] = cosine * mixing - coupling[k];
    if (k > first) {
      bulge = sine * coupling[k - 1];
      coupling[k - 1] *= cosine;
    }
  }
}

/** Leaves the eigenvalues, unsorted, in `matrix.diagonal`, and returns their vectors. */
export function diagonalizeTridiagonal(scope: Scope, matrix: Tridiagonal): RotatedBasis {
  const basis = new RotatedBasis(scope, matrix.diagonal.length);
  for (let first = 0; first < matrix.diagonal.length; first++) {
    for (let sweeps = 0; ; sweeps++) {
      const last = endOfBlock(matrix, first);
      matrix.coupling[last] = 0;
      if (last === first) break;
      if (sweeps === MOST_SWEEPS_PER_VALUE) throw new Error('The Hermitian eigenproblem did not converge.');
      sweep(matrix, basis, first, last);
    }
  }
  basis.replay();
  return basis;
}
