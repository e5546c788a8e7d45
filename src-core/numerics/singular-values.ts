/** The singular value decomposition of a small square matrix, by one-sided Jacobi rotations (Hestenes 1958). */
import { requireFiniteSquare } from './algebra.ts';
import { complex, conjugate, magnitude, phaseOf, scaled } from './complex.ts';
import { addKet, basisKet, dot, type Ket, normalised, overlap } from './ket.ts';
import { type Matrix, matrixFrom } from './matrix.ts';
import type { Scope } from './memory.ts';

/** matrix = left × diag(values) × right†. Both factors are unitary even where the matrix is singular. */
export interface SingularValues {
  readonly left: Matrix;
  /** Descending. */
  readonly values: readonly number[];
  readonly right: Matrix;
}

const ROUNDING = 1e-15;
const MOST_SWEEPS = 60;

/** Rotates two columns of each list so that those of the first become orthogonal. Says whether they were not already. */
function orthogonalised(lists: readonly Ket[][], p: number, q: number, least: number): boolean {
  const [a, b] = [lists[0][p], lists[0][q]];
  const [first, second, shared] = [dot(a, a), dot(b, b), overlap(a, b)];
  if (Math.min(first, second) <= least || magnitude(shared) <= ROUNDING * Math.sqrt(first * second))
    return false;
  const angle = Math.atan((2 * magnitude(shared)) / (first - second)) / 2;
  const sine = scaled(phaseOf(shared), Math.sin(angle));
  for (const columns of lists) {
    const [own, other] = [columns[p], columns[q]];
    columns[p] = addKet(
      own.map((value) => value * Math.cos(angle)),
      other,
      conjugate(sine),
    );
    columns[q] = addKet(
      other.map((value) => value * Math.cos(angle)),
      own,
      scaled(sine, -1),
    );
  }
  return true;
}

function without(basis: readonly Ket[], ket: Ket): Ket {
  return basis.reduce((rest, known) => addKet(rest, known, scaled(overlap(known, rest), -1)), ket.slice());
}

/** Adds to orthonormal kets, from the basis states that they hold least of, until they are complete. */
export function completed(kets: readonly Ket[], size: number): Ket[] {
  const basis = [...kets];
  while (basis.length < size) {
    const rests = Array.from({ length: size }, (_, state) => without(basis, basisKet(size, state)));
    basis.push(normalised(rests.reduce((best, rest) => (dot(rest, rest) > dot(best, best) ? rest : best))));
  }
  return basis;
}

export function matrixOfColumns(scope: Scope, columns: readonly Ket[]): Matrix {
  return matrixFrom(scope, columns[0].length / 2, columns.length, (row, column) =>
    complex(columns[column][2 * row], columns[column][2 * row + 1]),
  );
}

export function singularValues(scope: Scope, matrix: Matrix): SingularValues {
  const least = (ROUNDING * requireFiniteSquare('singularValues', matrix)) ** 2;
  const indices = [...Array(matrix.rows).keys()];
  const columns: Ket[] = indices.map((column) =>
    Float64Array.from(indices.flatMap((row) => Object.values(matrix.get(row, column)))),
  );
  const right = indices.map((column) => basisKet(matrix.rows, column));
  for (let [sweep, hasTurned] = [0, true]; hasTurned && sweep < MOST_SWEEPS; sweep++) {
    hasTurned = false;
    for (const p of indices)
      for (let q = 0; q < p; q++) hasTurned = orthogonalised([columns, right], q, p, least) || hasTurned;
  }
  const squares = columns.map((column) => dot(column, column));
  const order = indices.sort((a, b) => squares[b] - squares[a]);
  const left = order.filter((at) => squares[at] > least).map((at) => normalised(columns[at]));
  return {
    left: matrixOfColumns(scope, completed(left, matrix.rows)),
    values: order.map((at) => Math.sqrt(squares[at])),
    right: matrixOfColumns(
      scope,
      order.map((at) => right[at]),
    ),
  };
}
