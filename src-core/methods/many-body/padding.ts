import { forEachEntry, SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Motion } from './frame.ts';
import { bitsFor } from './reconfiguration.ts';

/** Numbers the states in binary, and fills up to a power of two with states that nothing reaches. */
export function padded(motion: Motion): Motion {
  const size = 2 ** bitsFor(motion.size);
  if (size === motion.size) return motion;
  const widened = (matrix: SparseMatrix) => {
    const builder = new SparseBuilder(size, size);
    forEachEntry(matrix, (row, column, re, im) => builder.add(row, column, re, im));
    return builder.build();
  };
  return {
    size,
    hamiltonian: widened(motion.hamiltonian),
    jumps: motion.jumps.map(widened),
    baths: motion.baths.map(({ operator, bath }) => ({ operator: widened(operator), bath })),
    preparation: motion.preparation && widened(motion.preparation),
    start: motion.start.map(({ weight, ket }) => ({
      weight,
      ket: new Float64Array(2 * size).map((_, at) => ket[at] ?? 0),
    })),
    observables: motion.observables.map(widened),
  };
}
