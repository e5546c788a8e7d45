/** Rate equations, in which the coherences follow the populations at once. Source: Potvliege and Wrathmall 2025, Appendix A. */
import { InputError } from '../../data/input-error.ts';
import { product } from '../../numerics/algebra.ts';
import { scaled } from '../../numerics/complex.ts';
import { solveLu } from '../../numerics/lu.ts';
import { type Matrix, matrixFrom } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { denseOf, type SparseMatrix } from '../../numerics/sparse.ts';
import { regularLu } from '../steady/direct.ts';
import { requireSolvable } from '../steady/equations.ts';

export interface RateEquations {
  /** dp/dt = rates p. */
  readonly rates: Matrix;
  /** Gives the whole state from p. */
  readonly lift: Matrix;
  populationsOf(state: Matrix): Matrix;
}

export function eliminateCoherences(
  scope: Scope,
  generator: SparseMatrix,
  populations: readonly number[],
): RateEquations {
  requireSolvable(generator.rows);
  const dense = denseOf(scope, generator);
  const coherences = Array.from({ length: generator.rows }, (_, element) => element).filter(
    (element) => !populations.includes(element),
  );
  const part = (rows: readonly number[], columns: readonly number[]) =>
    matrixFrom(scope, rows.length, columns.length, (row, column) => dense.get(rows[row], columns[column]));
  const lu = regularLu(scope, part(coherences, coherences));
  if (!lu)
    throw new InputError(
      ['experiment'],
      'some coherence does not decay, so it cannot follow the populations. Add dephasing, or use the full equations.',
    );
  const followers = solveLu(scope, lu, part(coherences, populations));
  const lift = matrixFrom(scope, generator.rows, populations.length, (element, column) => {
    const row = coherences.indexOf(element);
    return row < 0
      ? { re: Number(populations[column] === element), im: 0 }
      : scaled(followers.get(row, column), -1);
  });
  const populationsOf = (state: Matrix) =>
    matrixFrom(scope, populations.length, state.columns, (row, column) =>
      state.get(populations[row], column),
    );
  return { rates: populationsOf(product(scope, dense, lift)), lift, populationsOf };
}
