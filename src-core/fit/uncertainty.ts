/** Each parameter's value, standard error and flags, and their correlations. */
import { assignmentOf, type FitParameter, type OpenFit } from './open.ts';
import { type Covariance, standardErrorOf } from './optimize/covariance.ts';
import { sizeOf } from './optimize/jacobian.ts';
import { clamped, withValue } from './optimize/objective.ts';
import type { FitResult, FittedParameter, Flag } from './result.ts';

/** What is known once a fit has ended. Lists are over the varied parameters. */
export interface Uncertainty {
  readonly covariance: Covariance;
  readonly acts: readonly boolean[];
  /** The distance over which each would change the model entirely. */
  readonly reaches: Float64Array;
  readonly intervals: (FittedParameter['interval'] | undefined)[];
}

const EXPRESSION_STEP = 1e-6;

/** Of a parameter's value, with respect to the varied ones. */
function gradientOf(fit: OpenFit, parameter: FitParameter, values: Float64Array): Float64Array {
  if (parameter.role === 'varied') return values.map((_, index) => Number(fit.varied[index] === parameter));
  return values.map((value, index) => {
    const range = fit.varied[index];
    const ends = [-1, 1].map((side) => clamped(value + side * EXPRESSION_STEP * sizeOf(value, range), range));
    const [low, high] = ends.map((end) =>
      parameter.valueAt(assignmentOf(fit, withValue(values, index, end))),
    );
    return (high - low) / (ends[1] - ends[0]);
  });
}

/** Where one standard error spans the bounds, outgrows the value, or would alone change the whole model. */
function isLoose({ min, max, start }: FitParameter, value: number, error: number, reach: number): boolean {
  return (
    2 * error > max - min ||
    error > reach ||
    (start !== 0 && error > Math.max(Math.abs(value), Math.abs(start)))
  );
}

function flagsOf(
  fit: OpenFit,
  parameter: FitParameter,
  value: number,
  error: number | undefined,
  known: Uncertainty,
): Flag[] {
  const index = fit.varied.indexOf(parameter);
  if (index < 0) return error === undefined ? ['undetermined'] : [];
  const holds: Record<Flag, boolean> = {
    'at-minimum': value <= parameter.min,
    'at-maximum': value >= parameter.max,
    'no-effect': !known.acts[index],
    undetermined: error === undefined || isLoose(parameter, value, error, known.reaches[index]),
  };
  return (Object.keys(holds) as Flag[]).filter((flag) => holds[flag]);
}

export function fittedParameters(
  fit: OpenFit,
  values: Float64Array,
  known?: Uncertainty,
): FitResult['parameters'] {
  const fitted = (parameter: FitParameter): FittedParameter => {
    const { unit, role, start } = parameter;
    const value = parameter.valueAt(assignmentOf(fit, values));
    if (!known || role === 'fixed') return { value, standardError: null, unit, role, start, flags: [] };
    const error = standardErrorOf(known.covariance, gradientOf(fit, parameter, values));
    const interval = known.intervals[fit.varied.indexOf(parameter)];
    const flags = flagsOf(fit, parameter, value, error, known);
    return { value, standardError: error ?? null, unit, role, start, ...(interval && { interval }), flags };
  };
  return Object.fromEntries(fit.parameters.map((parameter) => [parameter.name, fitted(parameter)]));
}

export function correlationsOf(fit: OpenFit, parameters: FitResult['parameters'], known?: Uncertainty) {
  const names = fit.varied.map(({ name }) => name);
  const errors = names.map((name) => parameters[name].standardError);
  const values = errors.map((first, row) =>
    errors.map((second, column) =>
      known && first && second ? known.covariance.matrix[row][column] / (first * second) : null,
    ),
  );
  return { names, values };
}
