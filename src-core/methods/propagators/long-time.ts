/** What a motion comes to after a long time. With E = exp(LT), GMRES on 1 − E has only the few slow modes to find. */
import { InputError } from '../../data/input-error.ts';
import { addScaled, copyInto, norm, scaleInto } from '../../numerics/algebra.ts';
import { complex, ONE } from '../../numerics/complex.ts';
import { gmresCycle } from '../../numerics/gmres.ts';
import { COMPLEX_BYTES, type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import type { Space } from './space.ts';
import { SteppingSpace } from './stepping-space.ts';

const BASIS_BYTES = 1.5e8;
const MOST_CYCLES = 7;

/** How many vectors GMRES holds for a state of this size. */
export function basisSizeFor(size: number): number {
  return Math.min(40, Math.max(3, Math.floor(BASIS_BYTES / (COMPLEX_BYTES * size))));
}

/** Changes x until (1 − E) x = gain(T), to a residual of `accuracy` times its size. Each new cycle doubles T. */
function solvePeriodic(
  space: Space,
  x: Matrix,
  firstPeriod: number,
  accuracy: number,
  addGain?: (out: Matrix, period: number) => void,
): void {
  for (let cycle = 0, period = firstPeriod; cycle < MOST_CYCLES; cycle++, period *= 2) {
    const isDone = withScope((scope) => {
      const evolve = space.evolution(scope, [period]);
      const apply = (out: Matrix, input: Matrix) => {
        evolve(out, input);
        scaleInto(out, out, complex(-1));
        addScaled(out, input, ONE);
      };
      const residual = uninitialized(scope, x.rows, 1);
      apply(residual, x);
      scaleInto(residual, residual, complex(-1));
      addGain?.(residual, period);
      const target = accuracy * Math.max(norm(x), norm(residual));
      return gmresCycle(apply, x, residual, { steps: basisSizeFor(x.rows) - 1, target }) <= target;
    });
    if (isDone) return;
  }
  throw new InputError(
    ['system'],
    'does not come to rest. Give it relaxation; a hierarchy may need more "depth" or bath terms.',
  );
}

/** Takes a state to its long-time mean, in place. What is slower than about accuracy/period stays as it starts. */
export function relax(space: Space, state: Matrix, period: number, accuracy: number): void {
  solvePeriodic(space, state, period, accuracy);
}

/** ∫₀^∞ exp(Lt) state dt, for a state that decays. */
export function integralOf(
  scope: Scope,
  space: Space,
  state: Matrix,
  period: number,
  accuracy: number,
): Matrix {
  const integral = zeros(scope, state.rows, 1);
  if (!(space instanceof SteppingSpace)) space.transform(scope, [0], 0)(integral, state);
  else {
    // From rest, a constant source gives ∫₀ᵀ exp(Lt) source dt.
    const addGain = (out: Matrix, length: number) =>
      withScope((work) => {
        const [input, gain] = [zeros(work, state.rows, 2), uninitialized(work, state.rows, 1)];
        copyInto(input.columnRange(1, 1), state);
        space.panelStep(work, { length, frame: 0, nodes: 1, outputs: [1] })(gain, input);
        addScaled(out, gain, ONE);
      });
    solvePeriodic(space, integral, period, accuracy, addGain);
  }
  return integral;
}
