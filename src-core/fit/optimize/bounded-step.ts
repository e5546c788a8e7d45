/** The step that most lowers a quadratic model within a ball and a box. Source: Moré 1978, with an active set. */
import { dot } from '../../numerics/ket.ts';
import { leastSquares } from '../../numerics/least-squares.ts';

/** In variables that are scaled so that the curvature's diagonal is at most 1. The box holds the origin. */
export interface Quadratic {
  readonly gradient: Float64Array;
  readonly curvature: readonly Float64Array[];
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Directions that the data do not determine are damped by this much, so that noise in a derivative moves nothing. */
const LEAST_DAMPING = 1e-9;
const BISECTIONS = 30;

export function predictedFall({ gradient, curvature }: Quadratic, step: Float64Array): number {
  return (
    -2 * dot(gradient, step) - curvature.reduce((sum, row, index) => sum + step[index] * dot(row, step), 0)
  );
}

/** Half the gradient of the damped model at a step. */
function slopeAt({ gradient, curvature }: Quadratic, damping: number, step: Float64Array): Float64Array {
  return gradient.map((own, index) => own + dot(curvature[index], step) + damping * step[index]);
}

/** Goes toward the minimum over the loose variables, and gives the one whose bound is in the way, if any. */
function advance(model: Quadratic, damping: number, step: Float64Array, loose: readonly number[]) {
  const slope = slopeAt(model, damping, step);
  const columns = loose.map((column) =>
    Float64Array.from(loose, (row) => model.curvature[row][column] + (row === column ? damping : 0)),
  );
  const move = leastSquares(
    columns,
    Float64Array.from(loose, (index) => -slope[index]),
  );
  const edges = loose.map((index, place) => (move[place] > 0 ? model.upper : model.lower)[index]);
  const rooms = loose.map((index, place) =>
    move[place] ? (edges[place] - step[index]) / move[place] : Infinity,
  );
  const fraction = Math.min(1, ...rooms);
  loose.forEach((index, place) => (step[index] += fraction * move[place]));
  const blocked = rooms.indexOf(fraction);
  if (blocked < 0) return undefined;
  step[loose[blocked]] = edges[blocked];
  return loose[blocked];
}

/** Minimises 2 g·s + s·(H + damping)·s in the box. */
function dampedStep(model: Quadratic, damping: number): Float64Array {
  const { lower, upper } = model;
  const step = new Float64Array(lower.length);
  const loose = new Set([...step.keys()].filter((index) => lower[index] < upper[index]));
  for (let change = 0; change < 4 * step.length; change++) {
    const blocked = advance(model, damping, step, [...loose]);
    if (blocked !== undefined) {
      loose.delete(blocked);
      continue;
    }
    const released = slopeAt(model, damping, step).findIndex(
      (slope, index) =>
        !loose.has(index) && (slope < 0 ? step[index] < upper[index] : step[index] > lower[index]),
    );
    if (released < 0) break;
    loose.add(released);
  }
  return step;
}

export function boundedStep(model: Quadratic, radius: number): Float64Array {
  const lengthOf = (step: Float64Array) => Math.sqrt(dot(step, step));
  const full = dampedStep(model, LEAST_DAMPING);
  if (lengthOf(full) <= radius) return full;
  let [low, high] = [LEAST_DAMPING, lengthOf(model.gradient) / radius];
  for (let bisection = 0; bisection < BISECTIONS && high > 1.1 * low; bisection++) {
    const middle = Math.sqrt(low * high);
    if (lengthOf(dampedStep(model, middle)) > radius) low = middle;
    else high = middle;
  }
  return dampedStep(model, high);
}
