/**
 * The memory kernel and the inhomogeneous term as functions of time, for plots. With A = U′(0),
 * K(t) = A U′ − U″ − ∫₀ᵗ K(τ) U′(t − τ) dτ and I(t) = R′ − A R + ∫₀ᵗ K(τ) R(t − τ) dτ, where R is what a start holds beyond the
 * subset. The trapezoidal rule marches them forward. Source: Mulvihill and Geva 2022, Eqs. 32 and 34.
 */
import { addScaled, copyInto, multiplyInto, product, scaleInto } from '../../numerics/algebra.ts';
import { complex } from '../../numerics/complex.ts';
import { inverseOf } from '../../numerics/lu.ts';
import { identity, type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { stencilAt } from './stencil.ts';

function derivativesOf(scope: Scope, samples: readonly Matrix[], step: number, order: 1 | 2): Matrix[] {
  return samples.map(({ rows, columns }, at) => {
    const { first, polynomials } = stencilAt(at, samples.length);
    const sum = zeros(scope, rows, columns);
    polynomials.forEach((own, node) =>
      addScaled(sum, samples[first + node], complex((order * own[order]) / step ** order)),
    );
    return sum;
  });
}

/** Each of `inputs` holds U, and then R in one column. */
export function memoryOf(
  scope: Scope,
  inputs: readonly Matrix[],
  step: number,
): { kernel: Matrix[]; inhomogeneous: Matrix[] } {
  const [size, count] = [inputs[0].rows, inputs.length];
  const [slopes, curvatures] = ([1, 2] as const).map((order) => derivativesOf(scope, inputs, step, order));
  const [propagatorOf, restOf] = [
    (all: Matrix) => all.columnRange(0, size),
    (all: Matrix) => all.columnRange(size, 1),
  ];
  const drift = propagatorOf(slopes[0]);
  const implicit = identity(scope, size);
  addScaled(implicit, drift, complex(step / 2));
  const inverse = inverseOf(scope, implicit);
  // The kernel so far with the rule's weights, and beside each other U′ and R, latest first.
  const weighted = uninitialized(scope, size, count * size);
  const latestFirst = uninitialized(scope, count * size, size + 1);
  const [kernel, inhomogeneous] = [size, 1].map((columns) =>
    inputs.map(() => uninitialized(scope, size, columns)),
  );
  inputs.forEach((input, at) =>
    withScope((work) => {
      const latest = latestFirst.rowRange((count - 1 - at) * size, size);
      copyInto(propagatorOf(latest), propagatorOf(slopes[at]));
      copyInto(restOf(latest), restOf(input));
      const known = product(work, drift, latest);
      if (at > 0)
        addScaled(
          known,
          product(
            work,
            weighted.columnRange(0, at * size),
            latestFirst.rowRange((count - 1 - at) * size, at * size),
          ),
          complex(-step),
        );
      addScaled(propagatorOf(known), propagatorOf(curvatures[at]), complex(-1));
      multiplyInto(kernel[at], propagatorOf(known), at > 0 ? inverse : identity(work, size));
      scaleInto(weighted.columnRange(at * size, size), kernel[at], complex(at > 0 ? 1 : 0.5));
      copyInto(inhomogeneous[at], restOf(slopes[at]));
      addScaled(inhomogeneous[at], restOf(known), complex(-1));
    }),
  );
  return { kernel, inhomogeneous };
}
