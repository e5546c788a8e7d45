import { addScaled, scaleInto } from './algebra.ts';
import { complex } from './complex.ts';
import type { Matrix } from './matrix.ts';
import type { LinearOperator } from './operator.ts';

/** out = scale (A + shift) x + keep previous: one step of a three-term recurrence. */
export interface Recurrence {
  readonly scale: number;
  readonly shift: number;
  readonly keep: number;
}

export interface RecurringOperator extends LinearOperator {
  /** `previous` must have the stride of x, and neither may overlap out. */
  recur(out: Matrix, x: Matrix, previous: Matrix, recurrence: Recurrence): void;
  transposed(): RecurringOperator;
}

/** For an operator that has no kernel to take the step in one pass. */
export function recurring(operator: LinearOperator): RecurringOperator {
  return {
    rows: operator.rows,
    columns: operator.columns,
    apply: (out, x, accumulate) => operator.apply(out, x, accumulate),
    transposed: () => recurring(operator.transposed()),
    recur(out, x, previous, { scale, shift, keep }) {
      scaleInto(out, previous, complex(keep / scale));
      addScaled(out, x, complex(shift));
      operator.apply(out, x, true);
      scaleInto(out, out, complex(scale));
    },
  };
}
