import type { ComplexVector } from '../data/values.ts';
import { complex, ONE } from '../numerics/complex.ts';
import type { Scope } from '../numerics/memory.ts';
import { sparseOperator } from '../numerics/operator.ts';
import {
  entryCount,
  forEachEntry,
  sparseIdentity,
  type SparseMatrix,
  sparseSum,
} from '../numerics/sparse.ts';
import type { LargeMotion, Motion } from './generator.ts';

/** The sum of the magnitudes in each row. */
export function rowSums(matrix: SparseMatrix): Float64Array {
  const sums = new Float64Array(matrix.rows);
  forEachEntry(matrix, (row, _column, re, im) => (sums[row] += Math.sqrt(re * re + im * im)));
  return sums;
}

/** Centres a sparse generator on the middle of its diagonal, and bounds its eigenvalues by Gershgorin's discs. */
export function centred(generator: SparseMatrix): {
  offset: SparseMatrix;
  frequency: number;
  radius: number;
} {
  const size = generator.rows;
  const turning = new Float64Array(size);
  forEachEntry(generator, (row, column, _re, im) => {
    if (row === column) turning[row] = -im;
  });
  const frequency = (turning.reduce((a, b) => Math.min(a, b)) + turning.reduce((a, b) => Math.max(a, b))) / 2;
  const offset = sparseSum(size, size, [
    { factor: ONE, matrix: generator },
    { factor: complex(0, frequency), matrix: sparseIdentity(size) },
  ]);
  return { offset, frequency, radius: rowSums(offset).reduce((a, b) => Math.max(a, b)) };
}

/** A population that decays at some rate can feed a mode that decays twice as fast. */
export function fastestDecayIn(generator: SparseMatrix): number {
  let fastest = 0;
  forEachEntry(generator, (row, column, re) => (fastest = Math.max(fastest, row === column ? -2 * re : 0)));
  return fastest;
}

/** From this many elements on, the terms of a Taylor series no longer fit in the processor's caches. */
export const LARGE_STATE = 4096;

export function sparseMotion(scope: Scope, generator: SparseMatrix): Motion | LargeMotion {
  const { offset, frequency, radius } = centred(generator);
  const motion = { offset: sparseOperator(scope, offset), frequency, radius, cost: entryCount(offset) };
  if (offset.rows < LARGE_STATE) return motion;
  const extent = { decay: fastestDecayIn(offset), spread: radius };
  return { ...motion, extent, leadingRows: offset.rows };
}

/** Σ direction[k] components[k]. */
export function projected(components: readonly SparseMatrix[], direction: ComplexVector): SparseMatrix {
  const terms = components.map((matrix, axis) => ({ factor: direction[axis], matrix }));
  return sparseSum(components[0].rows, components[0].columns, terms);
}
