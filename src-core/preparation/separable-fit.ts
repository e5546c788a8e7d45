/**
 * Fits traces that share a basis of curves, each with its own amplitudes. The amplitudes are solved exactly, and
 * only the basis's parameters are searched: variable projection (Golub and Pereyra 1973) under Levenberg-Marquardt.
 */
import { dot } from '../numerics/ket.ts';
import { leastSquares } from '../numerics/least-squares.ts';
import type { Trace } from './traces.ts';

export type Basis = (parameters: Float64Array) => Float64Array[];

/** A curve that keeps less of its norm than this adds nothing to those before it. */
const DEPENDENT = 1e-9;
/** The parameters are scaled to be of order 1, as logarithms are. */
const DIFFERENCE_STEP = 1e-6;
const LONGEST_MOVE = 1.5;
const MOST_ITERATIONS = 60;
const SETTLED = 1e-9;

function projectOut(target: Float64Array, orthonormal: readonly Float64Array[]): Float64Array {
  for (const member of orthonormal) {
    const overlap = dot(member, target);
    for (let index = 0; index < target.length; index++) target[index] -= overlap * member[index];
  }
  return target;
}

function orthonormalised(curves: readonly Float64Array[]): Float64Array[] {
  const members: Float64Array[] = [];
  for (const curve of curves) {
    const rest = projectOut(projectOut(curve.slice(), members), members);
    const norm = Math.sqrt(dot(rest, rest));
    if (norm > DEPENDENT * Math.sqrt(dot(curve, curve))) members.push(rest.map((value) => value / norm));
  }
  return members;
}

function weighted(curve: Float64Array, weights: Float64Array): Float64Array {
  return curve.map((value, index) => value * weights[index]);
}

/** The weighted residuals of all traces, as a function of the basis. */
function residualsOf(traces: readonly Trace[]): (curves: readonly Float64Array[]) => Float64Array {
  const length = traces[0].values.length;
  const data = new Float64Array(traces.length * length);
  traces.forEach(({ values, weights }, which) => data.set(weighted(values, weights), which * length));
  const isLikeLast = traces.map(({ weights }, which) =>
    weights.every((weight, k) => weight === traces[which - 1]?.weights[k]),
  );
  return (curves) => {
    const residuals = data.slice();
    let members: Float64Array[] = [];
    traces.forEach(({ weights }, which) => {
      if (!isLikeLast[which]) members = orthonormalised(curves.map((curve) => weighted(curve, weights)));
      projectOut(residuals.subarray(which * length, (which + 1) * length), members);
    });
    return residuals;
  };
}

export function amplitudesOf(curves: readonly Float64Array[], { values, weights }: Trace): Float64Array {
  return leastSquares(
    curves.map((curve) => weighted(curve, weights)),
    weighted(values, weights),
  );
}

export function squaredResidual(traces: readonly Trace[], curves: readonly Float64Array[]): number {
  const residuals = residualsOf(traces)(curves);
  return dot(residuals, residuals);
}

export interface SeparableFit {
  readonly parameters: Float64Array;
  /** From s²(JᵀJ)⁻¹ with s² = SSR/(N − p), where p counts the amplitudes too. Infinite if not determined. */
  readonly standardErrors: Float64Array;
  readonly squaredResidual: number;
  readonly isConverged: boolean;
}

function dampedStep(
  jacobian: readonly Float64Array[],
  residuals: Float64Array,
): (damping: number) => Float64Array {
  const normal = jacobian.map((column) => Float64Array.from(jacobian, (other) => dot(column, other)));
  const descent = Float64Array.from(jacobian, (column) => -dot(column, residuals));
  const floor = 1e-9 * Math.max(...normal.map((column, k) => column[k]));
  return (damping) => {
    const damped = normal.map((column, k) => column.with(k, column[k] + damping * (column[k] + floor)));
    const step = leastSquares(damped, descent);
    const shortening = Math.max(1, ...step.map((move) => Math.abs(move) / LONGEST_MOVE));
    return step.map((move) => move / shortening);
  };
}

export function fitSeparable(traces: readonly Trace[], basis: Basis, start: Float64Array): SeparableFit {
  const residualsUnder = residualsOf(traces);
  let parameters = start;
  let residuals = residualsUnder(basis(start));
  const jacobianNow = () =>
    Array.from(parameters, (value, k) =>
      residualsUnder(basis(parameters.with(k, value + DIFFERENCE_STEP))).map(
        (moved, index) => (moved - residuals[index]) / DIFFERENCE_STEP,
      ),
    );
  let isConverged = false;
  for (let iteration = 0, damping = 1e-2; iteration < MOST_ITERATIONS && !isConverged; iteration++) {
    const [stepWith, cost] = [dampedStep(jacobianNow(), residuals), dot(residuals, residuals)];
    for (; damping < 1e8; damping *= 5) {
      const trial = stepWith(damping).map((move, k) => parameters[k] + move);
      const trialResiduals = residualsUnder(basis(trial));
      if (!(dot(trialResiduals, trialResiduals) < cost)) continue;
      [parameters, residuals, damping] = [trial, trialResiduals, damping / 8];
      break;
    }
    isConverged = cost - dot(residuals, residuals) <= SETTLED * cost;
  }

  const points = traces.reduce(
    (count, { weights }) => count + weights.filter((weight) => weight > 0).length,
    0,
  );
  const freedom = points - parameters.length - traces.length * basis(parameters).length;
  const variance = dot(residuals, residuals) / Math.max(1, freedom);
  // A diagonal element of (JᵀJ)⁻¹ is 1 over the squared norm of what the other columns leave of that column.
  const jacobian = jacobianNow();
  const standardErrors = Float64Array.from(jacobian, (column, k) => {
    const own = projectOut(column.slice(), orthonormalised(jacobian.toSpliced(k, 1)));
    return dot(own, own) > 0 ? Math.sqrt(variance / dot(own, own)) : Infinity;
  });
  return { parameters, standardErrors, squaredResidual: dot(residuals, residuals), isConverged };
}
