/** Real least squares by Householder's QR, for tall problems of some tens of columns. A matrix is a list of columns. */

type Columns = readonly Float64Array[];

/** Pivots are kept at least this share of their column, so that dependent columns give large answers and not NaN. */
const SMALLEST_PIVOT = 1e-15;
const INVERSE_ITERATIONS = 40;

function dotFrom(a: Float64Array, b: Float64Array, first = 0): number {
  let sum = 0;
  for (let row = first; row < a.length; row++) sum += a[row] * b[row];
  return sum;
}

const lengthOf = (column: Float64Array) => Math.sqrt(dotFrom(column, column));

/** Overwrites the first `count` columns with R, on and above the diagonal, and the others with Qᵀ times them. */
function triangularise(columns: Columns, count: number): void {
  for (let pivot = 0; pivot < count; pivot++) {
    const reflector = columns[pivot];
    const size = Math.max(Math.sqrt(dotFrom(reflector, reflector, pivot)), SMALLEST_PIVOT);
    const diagonal = reflector[pivot] > 0 ? -size : size;
    reflector[pivot] -= diagonal;
    const squared = dotFrom(reflector, reflector, pivot);
    for (const column of columns.slice(pivot + 1)) {
      const factor = (2 * dotFrom(reflector, column, pivot)) / squared;
      for (let row = pivot; row < column.length; row++) column[row] -= factor * reflector[row];
    }
    reflector[pivot] = diagonal;
  }
}

function solveUpper(upper: Columns, right: Float64Array): Float64Array {
  const solution = right.slice(0, upper.length);
  for (let column = upper.length - 1; column >= 0; column--) {
    solution[column] /= upper[column][column];
    for (let row = 0; row < column; row++) solution[row] -= upper[column][row] * solution[column];
  }
  return solution;
}

function solveUpperTransposed(upper: Columns, right: Float64Array): Float64Array {
  const solution = right.slice();
  upper.forEach((entries, column) => {
    for (let row = 0; row < column; row++) solution[column] -= entries[row] * solution[row];
    solution[column] /= entries[column];
  });
  return solution;
}

/** The columns at unit length, with their former lengths. */
function equilibrated(columns: Columns): { scaled: Float64Array[]; lengths: number[] } {
  const lengths = columns.map((column) => lengthOf(column) || 1);
  return { lengths, scaled: columns.map((column, index) => column.map((value) => value / lengths[index])) };
}

/** The x that minimises ‖A x − target‖. A needs at least as many rows as columns. */
export function leastSquares(columns: Columns, target: Float64Array): Float64Array {
  const { scaled, lengths } = equilibrated(columns);
  const rotated = target.slice();
  triangularise([...scaled, rotated], scaled.length);
  return solveUpper(scaled, rotated).map((value, index) => value / lengths[index]);
}

/** The x that comes nearest to A x = 0: the last right singular vector of A with its columns at unit length. */
export function nearestNullVector(columns: Columns): Float64Array {
  const { scaled, lengths } = equilibrated(columns);
  triangularise(scaled, scaled.length);
  let vector: Float64Array = Float64Array.from(scaled, (_, index) => Math.cos(1 + index));
  for (let iteration = 0; iteration < INVERSE_ITERATIONS; iteration++) {
    const next = solveUpper(scaled, solveUpperTransposed(scaled, vector));
    const length = lengthOf(next);
    vector = next.map((value) => value / length);
  }
  return vector.map((value, index) => value / lengths[index]);
}
