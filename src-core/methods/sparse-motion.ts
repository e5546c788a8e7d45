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
import type { Motion } from './generator.ts';

/** Centres a sparse generator on the middle of its diagonal, and bounds its eigenvalues by Gershgorin's discs. */
export function sparseMotion(scope: Scope, generator: SparseMatrix): Motion {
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
  const rowSums = new Float64Array(size);
  forEachEntry(offset, (row, _column, re, im) => (rowSums[row] += Math.sqrt(re * re + im * im)));
  const radius = rowSums.reduce((a, b) => Math.max(a, b));
  return { offset: sparseOperator(scope, offset), frequency, radius, cost: entryCount(offset) };
}

/** Σ direction[k] components[k]. */
export function projected(components: readonly SparseMatrix[], direction: ComplexVector): SparseMatrix {
  const terms = components.map((matrix, axis) => ({ factor: direction[axis], matrix }));
  return sparseSum(components[0].rows, components[0].columns, terms);
}
