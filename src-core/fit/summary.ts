/** Puts a fit's result together, with warnings of whatever a reader should not take on trust. */
import { dot } from '../numerics/ket.ts';
import { labelOfPart } from '../data/analysis/parts.ts';
import type { Dataset } from '../data/result.ts';
import type { Diagnostics } from '../methods/solver.ts';
import { ENGINE_VERSION } from '../study/version.ts';
import type { FrozenTarget } from './frozen-target.ts';
import { FINEST_RESIDUAL, type FitTrial, freedomOf } from './likelihood.ts';
import type { OpenFit } from './open.ts';
import type { Projected } from './projection.ts';
import type { FitResult, FittedTarget, Minimum } from './result.ts';
import type { Target } from './target.ts';
import { correlationsOf, fittedParameters, type Uncertainty } from './uncertainty.ts';
import { FLAG_WORDS } from './wording.ts';

/** Between neighbouring residuals. Noise alone stays below this, and below four of its standard deviations. */
const STRUCTURED = 0.5;
/** A model's own error matters from this share of the residuals on. */
const NOTICEABLE_ERROR = 0.3;
/** Another minimum is a rival if it is within two standard deviations in cost, and beyond five in a parameter. */
const RIVAL = { cost: 4, distance: 5 };

export interface Standing extends Pick<
  FitResult,
  'status' | 'minima' | 'warnings' | 'evaluations' | 'seconds'
> {
  readonly trial: FitTrial;
  readonly held: readonly FrozenTarget[];
  readonly uncertainty?: Uncertainty;
}

function datasetsOf({ data, projection }: Target, { fitted }: Projected, index: number): Dataset[] {
  const { measured, weights, part } = projection;
  const { length } = data.re;
  const dataset = (name: string, label: string, values: Float64Array): Dataset => ({
    name: `${name}${index + 1}`,
    label,
    unit: data.unit,
    axes: data.axes,
    re: values.slice(0, length),
    ...(part === 'both' && { im: values.slice(length) }),
  });
  const counted = measured.map((value, at) => (weights[at] > 0 ? value : NaN));
  return [
    dataset('data', part === 'both' ? data.label : labelOfPart(data, part), counted),
    dataset('model', 'Model', fitted),
    dataset(
      'residual',
      'Residual',
      counted.map((value, at) => value - fitted[at]),
    ),
  ];
}

function fittedTarget(
  fit: OpenFit,
  { target, frozen, diagnostics }: FrozenTarget,
  projected: Projected,
): FittedTarget {
  const { scale, offset, phase, residuals, fitted } = projected;
  const { count, hasErrors, measured, weights } = target.projection;
  const squares = measured.reduce(
    (sum, value, at) => sum + (weights[at] > 0 ? (value - fitted[at]) ** 2 : 0),
    0,
  );
  return {
    name: target.name,
    dataset: target.datasetAmong(frozen.names),
    scale,
    offset,
    ...(phase !== undefined && { phase }),
    count,
    rms: Math.sqrt(squares / count),
    reducedChiSquared: dot(residuals, residuals) / freedomOf(fit, target),
    hasErrors,
    settings: diagnostics.settings,
    errorEstimate: diagnostics.errorEstimate,
  };
}

function targetWarnings(
  { projection }: Target,
  { residuals, scale }: Projected,
  { errorEstimate }: Diagnostics,
) {
  const squares = dot(residuals, residuals);
  const misfit = Math.sqrt(squares) / projection.size;
  const likeness = dot(residuals.subarray(1), residuals) / squares;
  const warnings: string[] = [];
  if (scale < 0)
    warnings.push('Its scale is negative, so the model was turned upside down. Check the sign of the data.');
  if (misfit < 100 * FINEST_RESIDUAL) return warnings;
  if (likeness > Math.max(STRUCTURED, 4 / Math.sqrt(residuals.length)))
    warnings.push(
      `Neighbouring residuals are alike (correlation ${likeness.toFixed(2)}): the model misses something, or the data were smoothed. The standard errors assume independent noise, and are too small.`,
    );
  if (errorEstimate > NOTICEABLE_ERROR * misfit)
    warnings.push(
      `The model’s own error, ${errorEstimate.toPrecision(1)}, is not small beside the residuals, ${misfit.toPrecision(1)}, and the standard errors leave it out. Lower "tolerance", or raise the number of draws.`,
    );
  return warnings;
}

function flagWarnings(parameters: FitResult['parameters']): string[] {
  return Object.entries(parameters)
    .filter(([, { flags }]) => flags.length > 0)
    .map(([name, { flags }]) => `"${name}" is ${flags.map((flag) => FLAG_WORDS[flag]).join(' and ')}.`);
}

function rivalWarnings(
  minima: readonly Minimum[],
  parameters: FitResult['parameters'],
  level: number,
): string[] {
  const ranked = minima.filter(({ cost }) => cost !== null).sort((a, b) => a.cost! - b.cost!);
  const differing = ({ values }: Minimum) =>
    Object.entries(values).filter(
      ([name, value]) =>
        Math.abs(value - ranked[0].values[name]) >
        RIVAL.distance * (parameters[name].standardError ?? Infinity),
    );
  const rival = ranked.find(
    (own) => own.cost! - ranked[0].cost! < RIVAL.cost * level && differing(own).length > 0,
  );
  if (!rival) return [];
  const values = differing(rival).map(([name, value]) => `${name} = ${Number(value.toPrecision(5))}`);
  return [
    `Start ${rival.start} fits about as well, with ${values.join(', ')}. The data do not choose between them.`,
  ];
}

export function summarise(fit: OpenFit, { trial, held, uncertainty, ...standing }: Standing): FitResult {
  const { comparisons } = trial;
  const parameters = fittedParameters(fit, trial.values, uncertainty);
  const ofTargets = held.flatMap(({ target, diagnostics }, index) =>
    [
      ...diagnostics.warnings,
      ...(uncertainty ? targetWarnings(target, comparisons[index], diagnostics) : []),
    ].map((warning) => (held.length > 1 ? `${target.name}: ${warning}` : warning)),
  );
  const squares = comparisons.reduce((sum, { residuals }) => sum + dot(residuals, residuals), 0);
  return {
    status: standing.status,
    parameters,
    correlations: correlationsOf(fit, parameters, uncertainty),
    reducedChiSquared: squares / fit.degreesOfFreedom,
    degreesOfFreedom: fit.degreesOfFreedom,
    targets: held.map((own, index) => fittedTarget(fit, own, comparisons[index])),
    datasets: fit.targets.flatMap((target, index) => datasetsOf(target, comparisons[index], index)),
    minima: [...standing.minima].sort((a, b) => a.start - b.start),
    warnings: [
      ...standing.warnings,
      ...fit.warnings,
      ...flagWarnings(parameters),
      ...rivalWarnings(standing.minima, parameters, trial.level),
      ...ofTargets,
    ],
    evaluations: standing.evaluations,
    seconds: standing.seconds,
    citations: [...new Set(held.flatMap(({ diagnostics }) => diagnostics.citations))],
    fingerprint: fit.fingerprint,
    engineVersion: ENGINE_VERSION,
  };
}
