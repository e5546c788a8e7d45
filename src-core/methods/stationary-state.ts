import { InputError } from '../data/input-error.ts';
import { addScaled, norm, scaleInto } from '../numerics/algebra.ts';
import { complex } from '../numerics/complex.ts';
import { factorLu, solveLu } from '../numerics/lu.ts';
import { copyOf, identity, type Matrix, uninitialized } from '../numerics/matrix.ts';
import { type Scope, withScope } from '../numerics/memory.ts';
import { matrixOf } from '../numerics/operator.ts';
import type { Motion } from './generator.ts';

const MAX_DENSE_SIZE = 3000;

export function isStationary({ offset, frequency, radius }: Motion, state: Matrix): boolean {
  return withScope((scope) => {
    const change = uninitialized(scope, state.rows, 1);
    offset.apply(change, state);
    addScaled(change, state, complex(0, -frequency));
    return norm(change) <= 1e-9 * (radius + Math.abs(frequency)) * norm(state);
  });
}

/** The long-time mean of a motion, lim ε (ε − L)⁻¹ state. It exists whether or not the stationary state is unique. */
export function longTimeLimit(scope: Scope, motion: Motion, state: Matrix): Matrix {
  if (state.rows > MAX_DENSE_SIZE) {
    const problem = `the state before the pulses is not stationary under these terms, and ${state.rows} elements are too many to relax it.`;
    throw new InputError(
      ['system', 'jumps'],
      `${problem} Make the rates obey detailed balance at "temperature".`,
    );
  }
  return withScope((work) => {
    const small = 1e-10 * (motion.radius + Math.abs(motion.frequency));
    const shifted = identity(work, state.rows);
    scaleInto(shifted, shifted, complex(small, motion.frequency));
    addScaled(shifted, matrixOf(work, motion.offset), complex(-1));
    const factors = factorLu(work, shifted);
    let limit = state;
    for (let pass = 0; pass < 3; pass++) {
      limit = solveLu(work, factors, limit);
      scaleInto(limit, limit, complex(small));
    }
    return copyOf(scope, limit);
  });
}
