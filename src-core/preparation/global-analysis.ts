/**
 * Global analysis: S(λ, t) = Σₖ Aₖ(λ) [exp(−t/τₖ) ⊗ Gaussian](t − t₀), whose Aₖ are the decay-associated spectra.
 * Source: van Stokkum, Larsen and van Grondelle 2004, the model of parallel decays.
 */
import { refuse } from '../data/analysis/axes.ts';
import type { MeasuredDataset } from '../data/measurement.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { boundsOf, counting, quantileOf } from '../data/series.ts';
import { smoothedDecay } from '../numerics/error-function.ts';
import type { StepOf } from './schema.ts';
import { amplitudesOf, fitSeparable, type SeparableFit } from './separable-fit.ts';
import { averageInBands, halfRiseTimes, spacingNear } from './time-zero.ts';
import { fromTraces, realTraces, type StepOutcome, timePosition, type Trace } from './traces.ts';

const FWHM_PER_SIGMA = 2 * Math.sqrt(2 * Math.LN2);
/** Where the first and the last lifetime start, from the response's width (0) to the longest delay (1), in logarithm. */
const STARTING_SPANS = [
  [0.15, 0.85],
  [0.05, 0.5],
  [0.5, 1],
];
const LARGEST_RELATIVE_ERROR = 0.25;
const MOST_POINTS = 2e6;

type Step = StepOf<'global-analysis'>;

/** The searched parameters are the logarithms of the lifetimes, then t₀/`unit` and log σ unless they are given. */
function modelOf(delays: Float64Array, step: Step, count: number, unit: number) {
  const responseOf = (parameters: Float64Array) => ({
    timeZero: step.timeZero ?? unit * parameters[count],
    sigma: step.responseFwhm ? step.responseFwhm / FWHM_PER_SIGMA : Math.exp(parameters.at(-1)!),
  });
  const basis = (parameters: Float64Array) => {
    const { timeZero, sigma } = responseOf(parameters);
    const rates = Array.from(parameters.subarray(0, count), (logarithm) => Math.exp(-logarithm));
    const curves = [...rates, ...(step.longLived ? [0] : [])].map((rate) =>
      delays.map((delay) => smoothedDecay(delay - timeZero, rate, sigma)),
    );
    const scaled = delays.map((delay) => (delay - timeZero) / sigma);
    // With the Gaussian, these span its first two derivatives.
    const artefact = [0, 1, 2].map((power) => scaled.map((x) => x ** power * Math.exp(-0.5 * x * x)));
    return step.artefact ? [...curves, ...artefact] : curves;
  };
  return { responseOf, basis };
}

function startsOf(step: Step, count: number, rise: number, unit: number, longest: number): Float64Array[] {
  const response = [
    ...(step.timeZero === undefined ? [rise / unit] : []),
    ...(step.responseFwhm === undefined ? [Math.log(unit)] : []),
  ];
  const [low, high] = [Math.log(2 * unit), Math.log(Math.max(longest - rise, 4 * unit))];
  const spread = ([first, last]: number[]) =>
    Array.from(
      { length: count },
      (_, k) => low + (high - low) * (first + ((last - first) * (k + 0.5)) / count),
    );
  const lifetimes = Array.isArray(step.lifetimes)
    ? [step.lifetimes.map(Math.log)]
    : STARTING_SPANS.map(spread);
  return lifetimes.map((logarithms) => Float64Array.from([...logarithms, ...response]));
}

/** Tries each start on a few averaged bands, and refines the best on all the data. */
function search(traces: readonly Trace[], delays: Float64Array, step: Step, count: number) {
  const bands = averageInBands(traces, counting(traces.length)).map(({ trace }) => trace);
  const rise = step.timeZero ?? quantileOf(halfRiseTimes(bands, delays), 0.4);
  if (Number.isNaN(rise)) refuse('The signal does not change with the delay.');
  const unit = step.responseFwhm ?? 2 * spacingNear(delays, rise);
  const model = modelOf(delays, step, count, unit);
  const [best] = startsOf(step, count, rise, unit, boundsOf(delays)[1])
    .map((start) => fitSeparable(bands, model.basis, start))
    .sort((first, second) => first.squaredResidual - second.squaredResidual);
  const ascending = best.parameters.slice();
  ascending.subarray(0, count).sort();
  return { fit: fitSeparable(traces, model.basis, ascending), model, unit };
}

function withError(value: number, error: number, unit: string): string {
  if (!(error > 0)) return `${Number(value.toPrecision(4))} ${unit}`;
  if (!Number.isFinite(error) || error > 1e6)
    return `${Number(value.toPrecision(3))} ${unit} (not determined)`;
  const decimals = Math.min(8, Math.max(0, 1 - Math.floor(Math.log10(error))));
  return `${value.toFixed(decimals)} ± ${error.toFixed(decimals)} ${unit}`;
}

function listAxis(name: string, label: string, entries: string[]): Axis {
  return { name, label, unit: '', values: counting(entries.length), entries };
}

function warningsOf(fit: SeparableFit, lifetimes: Float64Array, span: number, sigma: number): string[] {
  const warnings = Array.from(lifetimes).flatMap((lifetime, k) => {
    if (lifetime > 3 * span)
      return [`τ${k + 1} is far longer than the delays. Use a long-lived part instead.`];
    if (lifetime < sigma / 2)
      return [`τ${k + 1} is far shorter than the response. Use the coherent artefact instead.`];
    if (!(fit.standardErrors[k] < LARGEST_RELATIVE_ERROR))
      return [`τ${k + 1} is not determined by the data. Try fewer lifetimes.`];
    const isTwin = k > 0 && Math.abs(Math.log(lifetime / lifetimes[k - 1])) < 0.1;
    return isTwin
      ? [`τ${k} and τ${k + 1} nearly coincide, so their spectra cancel. Try fewer lifetimes.`]
      : [];
  });
  return fit.isConverged ? warnings : [...warnings, 'The search did not settle. Try other starting values.'];
}

export function analyseGlobally(dataset: MeasuredDataset, step: Step): StepOutcome {
  const position = timePosition(dataset);
  const { values: delays, unit: timeUnit } = dataset.axes[position];
  if (dataset.re.length > MOST_POINTS)
    refuse(`This takes at most ${MOST_POINTS / 1e6} million points. Bin or crop first.`);
  const count = Array.isArray(step.lifetimes) ? step.lifetimes.length : step.lifetimes;
  const decayCount = count + Number(step.longLived);
  const needed = decayCount + 3 * Number(step.artefact) + count + 3;
  const all = realTraces(dataset, position);
  const isUsable = ({ weights }: Trace) => weights.filter((weight) => weight > 0).length >= needed;
  if (!all.some(isUsable)) refuse(`This needs at least ${needed} unmasked delays.`);
  const { fit, model, unit } = search(all.filter(isUsable), delays, step, count);

  const curves = model.basis(fit.parameters);
  const amplitudes = all.map((trace) =>
    isUsable(trace) ? amplitudesOf(curves, trace) : Float64Array.from(curves, () => NaN),
  );
  const fitted = amplitudes.map((own) =>
    delays.map((_, k) => own.reduce((sum, size, c) => sum + size * curves[c][k], 0)),
  );
  const residuals = all.map(({ values, weights }, j) =>
    values.map((value, k) => (weights[k] > 0 ? value - fitted[j][k] : NaN)),
  );
  const lifetimes = fit.parameters.slice(0, count).map(Math.exp);
  const { timeZero, sigma } = model.responseOf(fit.parameters);
  const names = [...Array.from(lifetimes, (_, k) => `τ${k + 1}`), 'Time zero', 'Response FWHM'];
  const times = Float64Array.of(...lifetimes, timeZero, FWHM_PER_SIGMA * sigma);
  const errors = Float64Array.of(
    ...lifetimes.map((lifetime, k) => lifetime * fit.standardErrors[k]),
    step.timeZero === undefined ? unit * fit.standardErrors[count] : 0,
    step.responseFwhm === undefined ? FWHM_PER_SIGMA * sigma * fit.standardErrors.at(-1)! : 0,
  );

  const decays = Array.from({ length: decayCount }, (_, k) =>
    k < count ? `${Number(lifetimes[k].toPrecision(3))} ${timeUnit}` : 'Long-lived',
  );
  const residual = fromTraces(dataset, position, residuals);
  const finite = residual.filter(Number.isFinite);
  const rms = Math.sqrt(finite.reduce((sum, value) => sum + value ** 2, 0) / finite.length);
  const like = { unit: dataset.unit, axes: dataset.axes };
  const analyses: Dataset[] = [
    {
      name: 'decaySpectra',
      label: 'Decay-associated spectra',
      unit: dataset.unit,
      axes: [listAxis('decay', 'Decay', decays), ...dataset.axes.toSpliced(position, 1)],
      re: Float64Array.from(decays.flatMap((_, k) => amplitudes.map((own) => own[k]))),
    },
    { ...like, name: 'globalFit', label: 'Global fit', re: fromTraces(dataset, position, fitted) },
    { ...like, name: 'globalResidual', label: 'Residual', re: residual },
    {
      name: 'kinetics',
      label: 'Fitted times',
      unit: timeUnit,
      axes: [listAxis('parameter', 'Parameter', names)],
      re: times,
      standardError: errors,
    },
  ];
  const [first, last] = boundsOf(delays);
  return {
    dataset,
    notes: [
      ...names.map((name, k) => `${name} = ${withError(times[k], errors[k], timeUnit)}`),
      `Root-mean-square residual ${Number(rms.toPrecision(3))} ${dataset.unit}`.trim(),
    ],
    warnings: warningsOf(fit, lifetimes, last - first, sigma),
    analyses,
  };
}
