/** Steady states of equations that are linear in a swept value, in a value that is averaged over, and in one that is expanded in. */
import { complex } from '../../numerics/complex.ts';
import { type SparseMatrix, sparseSum } from '../../numerics/sparse.ts';
import { largestEntry } from '../../systems/states.ts';
import type { Distribution } from './averages.ts';
import type { SteadyEquations } from './equations.ts';

export interface Family {
  readonly equations: SteadyEquations;
  /** The matrix at a point is that of the equations + offset × slope. */
  readonly sweep?: { readonly slope: SparseMatrix; readonly offsets: readonly number[] };
  /** The state is averaged over t in matrix + t × slope. */
  readonly spread?: Distribution & { readonly slope: SparseMatrix };
  /** The Taylor coefficients of the state in t are wanted, up to this order. */
  readonly expansion?: { readonly slope: SparseMatrix; readonly order: number };
}

/** Vectors at many points, with only the elements that can be other than zero. */
export interface States {
  /** Where each element stands within a point; −1 if it is zero throughout. */
  readonly place: Int32Array;
  readonly count: number;
  /** From one point to the next, in doubles. */
  readonly stride: number;
  /** (re, im) of each element of each point. */
  readonly data: Float64Array;
}

/** Differences this small beside the largest element come from rounding. */
const ROUNDING = 1e-14;

/** Σ factor × matrix. */
export function combination(...terms: (readonly [number, SparseMatrix])[]): SparseMatrix {
  const { rows, columns } = terms[0][1];
  return sparseSum(
    rows,
    columns,
    terms.map(([factor, matrix]) => ({ factor: complex(factor), matrix })),
  );
}

/** (to − from)/step. The difference comes first, so that elements that do not change cancel exactly. */
export function slopeBetween(from: SparseMatrix, to: SparseMatrix, step: number): SparseMatrix {
  const difference = combination([1, to], [-1, from]);
  return sparseSum(to.rows, to.columns, [{ factor: complex(1 / step), matrix: difference }]);
}

/** Whether Σ factor × matrix is zero, but for rounding in numbers the size of its terms or of `scale`. */
export function cancels(terms: readonly (readonly [number, SparseMatrix])[], scale = 0): boolean {
  if (terms.some(([, matrix]) => matrix.rows !== terms[0][1].rows)) return false;
  const size = Math.max(scale, ...terms.map(([factor, matrix]) => Math.abs(factor) * largestEntry(matrix)));
  return largestEntry(combination(...terms)) <= ROUNDING * size;
}

/** c, if a = c b to twelve digits. */
export function ratioOf(a: SparseMatrix, b: SparseMatrix): number | undefined {
  const largest = largestEntry(b);
  if (largest === 0 || a.values.length !== b.values.length) return undefined;
  const at = b.values.findIndex((value) => Math.abs(value) === largest);
  const ratio = a.values[at] / b.values[at];
  return cancels(
    [
      [1, a],
      [-ratio, b],
    ],
    100 * largestEntry(a),
  )
    ? ratio
    : undefined;
}
