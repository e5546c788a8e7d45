/** A user's own dissipator or Liouvillian. Both act on ρ flattened row by row: element (a, b) is number a N + b. */
import { InputError } from '../../data/input-error.ts';
import type { SquareMatrix } from '../../data/values.ts';
import { forEachEntry, SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import { largestEntry, sparseOf } from '../states.ts';
import type { Levels } from './schema.ts';

/** A map that keeps ρ Hermitian has S[ab, cd] = conj S[ba, dc]. */
function checkSuperoperator(matrix: SquareMatrix, levels: number, key: string): SparseMatrix {
  const path = ['system', key];
  if (matrix.size !== levels ** 2) {
    throw new InputError(path, `has ${matrix.size} rows, but ${levels} levels need ${levels ** 2}.`);
  }
  const sparse = sparseOf(matrix);
  const rounding = 1e-9 * largestEntry(sparse);
  const swapped = (element: number) => (element % levels) * levels + Math.floor(element / levels);
  forEachEntry(sparse, (row, column, re, im) => {
    const partner = swapped(row) * matrix.size + swapped(column);
    if (Math.hypot(re - matrix.re[partner], im + matrix.im[partner]) <= rounding) return;
    const problem = `would make ρ non-Hermitian: entry (${row + 1}, ${column + 1}) must be the conjugate of (${swapped(row) + 1}, ${swapped(column) + 1}).`;
    throw new InputError(path, problem);
  });
  return sparse;
}

/** For L = −i[H, ·], Σ_c L[ac, bc] = −i (N H − Tr H)_ab. This takes the Hermitian part of that H. */
export function hamiltonianWithin(liouvillian: SquareMatrix, levels: number): SparseMatrix {
  const builder = new SparseBuilder(levels, levels);
  forEachEntry(checkSuperoperator(liouvillian, levels, 'liouvillian'), (row, column, re, im) => {
    if (row % levels !== column % levels) return;
    const [a, b] = [Math.floor(row / levels), Math.floor(column / levels)];
    builder.add(a, b, -im / (2 * levels), re / (2 * levels));
    builder.add(b, a, -im / (2 * levels), -re / (2 * levels));
  });
  return builder.build();
}

function addDecayRates(builder: SparseBuilder, { size, re, im }: SquareMatrix, levels: number): void {
  const path = ['system', 'decayRates'];
  if (size !== levels) throw new InputError(path, `has ${size} rows, but there are ${levels} levels.`);
  re.forEach((rate, element) => {
    const mirrored = re[(element % size) * size + Math.floor(element / size)];
    if (rate < 0 || rate !== mirrored || im[element] !== 0) {
      throw new InputError(path, 'must be real and symmetric, with no negative rate.');
    }
    builder.add(element, element, -rate, 0);
  });
}

/** Everything in dρ/dt beyond the jumps and −i[H, ρ]. */
export function dissipatorOf(system: Levels, hamiltonian: SparseMatrix): SparseMatrix | undefined {
  const { decayRates, dissipator, liouvillian } = system;
  if (!decayRates && !dissipator && !liouvillian) return undefined;
  const levels = hamiltonian.rows;
  const builder = new SparseBuilder(levels ** 2, levels ** 2);
  const add = builder.add.bind(builder);
  if (decayRates) addDecayRates(builder, decayRates, levels);
  if (dissipator) forEachEntry(checkSuperoperator(dissipator, levels, 'dissipator'), add);
  if (liouvillian) {
    forEachEntry(sparseOf(liouvillian), add);
    forEachEntry(hamiltonian, (a, b, re, im) => {
      for (let c = 0; c < levels; c++) {
        add(a * levels + c, b * levels + c, -im, re);
        add(c * levels + b, c * levels + a, im, -re);
      }
    });
  }
  return builder.build();
}
