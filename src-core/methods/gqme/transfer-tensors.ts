/**
 * The generalized quantum master equation dσ/dt = −iLσ − ∫ K(τ) σ(t − τ) dτ + I(t) (Mulvihill and Geva 2022, Eq. 29), on a
 * grid: σ_k = Σ T_j σ_(k−j) + I_k. Its Volterra equations, Eqs. 32 and 34, become T_k = U_k − Σ T_j U_(k−j). This form needs
 * no derivative of the inputs, and is exact at the grid's times whatever the step (Cerrillo and Cao 2014).
 * An observable is a further row of T, so it need not lie within the subset.
 */
import { addScaled, copyInto, multiplyInto, subtractProduct } from '../../numerics/algebra.ts';
import { ONE } from '../../numerics/complex.ts';
import { inverseOf } from '../../numerics/lu.ts';
import { copyOf, type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';

/**
 * A source's short run. At each step, the rows are the elements of the subset and then the observables; the columns are
 * a start in each element, and then the actual starts.
 */
export interface Inputs {
  readonly steps: readonly Matrix[];
  /** The exact elements of the actual starts, a column for each. */
  readonly starts: Matrix;
}

export class TransferTensors {
  readonly size: number;
  /** U, and then what the actual starts hold beyond the subset, at each step. */
  readonly inputs: readonly Matrix[];
  private readonly starts: Matrix;
  /** T₁, T₂, ... side by side, and the same of I. */
  private readonly tensors: Matrix;
  private readonly inhomogeneous: Matrix;

  constructor(scope: Scope, { steps, starts }: Inputs) {
    const [size, length, { rows, columns }] = [starts.rows, steps.length - 1, steps[0]];
    this.size = size;
    this.starts = starts;
    this.inputs = separated(scope, steps, size);
    this.tensors = uninitialized(scope, rows, length * size);
    this.inhomogeneous = uninitialized(scope, rows, length * starts.columns);
    withScope((work) => {
      const latestFirst = uninitialized(work, length * size, columns);
      const found = uninitialized(work, rows, columns);
      for (let step = 1; step <= length; step++) {
        copyInto(found, this.inputs[step]);
        copyInto(latestFirst.rowRange((length - step) * size, size), found.rowRange(0, size));
        const earlier = (step - 1) * size;
        if (step > 1)
          subtractProduct(
            found,
            this.tensors.columnRange(0, earlier),
            latestFirst.rowRange(length * size - earlier, earlier),
          );
        copyInto(this.tensorAt(step), found.columnRange(0, size));
        copyInto(this.inhomogeneousAt(step), found.columnRange(size, starts.columns));
      }
    });
  }

  /** The observables at steps 0 to `count`, with a memory of `memory` steps: a row for each step, flat over (observable, start). */
  propagate(scope: Scope, count: number, memory: number): Matrix {
    const { size, starts } = this;
    const [observables, width] = [this.tensors.rows - size, starts.columns];
    const values = uninitialized(scope, count + 1, observables * width);
    withScope((work) => {
      const latestFirst = uninitialized(work, (count + 1) * size, width);
      const now = copyOf(work, this.inputs[0].columnRange(size, width));
      multiplyInto(now, this.inputs[0].columnRange(0, size), starts, true);
      for (let step = 0; step <= count; step++) {
        const remembered = Math.min(step, memory) * size;
        if (step > 0)
          multiplyInto(
            now,
            this.tensors.columnRange(0, remembered),
            latestFirst.rowRange((count - step + 1) * size, remembered),
          );
        if (step > 0 && step <= memory) addScaled(now, this.inhomogeneousAt(step), ONE);
        copyInto(latestFirst.rowRange((count - step) * size, size), now.rowRange(0, size));
        copyInto(values.rowRange(step, 1).reshaped(observables, width), now.rowRange(size, observables));
      }
    });
    return values;
  }

  private tensorAt(step: number): Matrix {
    return this.tensors.columnRange((step - 1) * this.size, this.size);
  }

  private inhomogeneousAt(step: number): Matrix {
    return this.inhomogeneous.columnRange((step - 1) * this.starts.columns, this.starts.columns);
  }
}

/** A sampled source has U(0) ≠ 1, and dividing by it removes most of the noise. Then each start loses what the subset holds of it. */
function separated(scope: Scope, steps: readonly Matrix[], size: number): Matrix[] {
  const width = steps[0].columns - size;
  const inverse = inverseOf(scope, steps[0].block(0, size, 0, size));
  return steps.map((step) => {
    const own = copyOf(scope, step);
    multiplyInto(own.columnRange(0, size), step.columnRange(0, size), inverse);
    subtractProduct(
      own.columnRange(size, width),
      own.columnRange(0, size),
      steps[0].block(0, size, size, width),
    );
    return own;
  });
}
