/** Lays the results of several methods side by side. The first that ran is the reference. */
import type { Axis, Dataset, Result, Settings } from '../data/result.ts';
import { countingAxis } from '../experiments/experiment.ts';
import { interleaved, normOf } from './outcome.ts';
import type { Refused } from './variants.ts';

export interface Compared {
  readonly label: string;
  readonly result: Result;
}

function isSameAxis(first: Axis, second: Axis | undefined): boolean {
  return (
    first.name === second?.name &&
    first.label === second.label &&
    first.values.length === second.values.length &&
    first.values.every((value, index) => value === second.values[index])
  );
}

/** The dataset of this name from each method; nothing unless all have it on the same axes. */
function counterparts({ name, axes }: Dataset, runs: readonly Compared[]): Dataset[] | undefined {
  const found = runs.flatMap(({ result }) => result.datasets.find((dataset) => dataset.name === name) ?? []);
  const isAlike = (other: Dataset) =>
    other.axes.length === axes.length && axes.every((axis, place) => isSameAxis(axis, other.axes[place]));
  return found.length === runs.length && found.every(isAlike) ? found : undefined;
}

/** The methods share their draws of disorder, so the standard errors of the two do not give that of their difference. */
function minus({ standardError: _error, ...dataset }: Dataset, reference: Dataset): Dataset {
  const part = (key: 're' | 'im') => dataset[key]?.map((value, at) => value - (reference[key]?.[at] ?? 0));
  return { ...dataset, re: part('re')!, im: part('im') };
}

/** ‖difference‖/‖reference‖, over the values that both have. */
function deviationOf(difference: Dataset, reference: Dataset): number {
  const sizeOf = (dataset: Dataset) => {
    const present = (values?: Float64Array) => values?.filter((_, at) => !Number.isNaN(difference.re[at]));
    return normOf({ re: present(dataset.re)!, im: present(dataset.im) });
  };
  return sizeOf(difference) === 0 ? 0 : sizeOf(difference) / sizeOf(reference);
}

function settingsOf(runs: readonly Compared[], deviations: readonly number[]): Settings {
  const round = (value: number) => Number(value.toPrecision(2));
  const summaries = runs.map(({ label, result }, index) => {
    const verdict = index === 0 ? 'the reference' : `differs by ${round(100 * deviations[index])} %`;
    return [label, `${round(result.seconds)} s, ${verdict}`];
  });
  const details = runs.flatMap(({ label, result }) =>
    Object.entries(result.settings).map(([name, value]) => [`${label}, ${name}`, value]),
  );
  return Object.fromEntries([...summaries, ...details]);
}

/** What every method says is said once, and anything else with the method's name. */
function warningsOf(runs: readonly Compared[]): string[] {
  const isCommon = (warning: string) => runs.every(({ result }) => result.warnings.includes(warning));
  const warnings = runs.flatMap(({ label, result }) =>
    result.warnings.map((warning) => (isCommon(warning) ? warning : `${label}: ${warning}`)),
  );
  return [...new Set(warnings)];
}

export function comparisonOf(all: readonly Compared[], refused: readonly Refused[]): Result {
  const runs = all.filter((run) => counterparts(all[0].result.datasets[0], [run]));
  const unlike = all.filter((run) => !runs.includes(run));
  const [{ label: referenceLabel, result: reference }] = runs;
  const axis = countingAxis(
    'method',
    'Method',
    runs.map(({ label }) => label),
  );
  const stacked = (parts: readonly Dataset[]) => ({
    ...parts[0],
    axes: [axis, ...parts[0].axes],
    ...interleaved(parts, 1),
  });
  const matches = reference.datasets.map((dataset) => counterparts(dataset, runs));
  const shared = matches.filter((parts) => parts !== undefined);
  const [leading] = shared;
  const differences = leading.map((dataset) => minus(dataset, leading[0]));
  const deviations = differences.map((difference) => deviationOf(difference, leading[0]));
  const byMethod = (values: readonly number[]) => ({ axes: [axis], re: Float64Array.from(values) });
  const seconds = runs.map(({ result }) => result.seconds);
  const unmatched = reference.datasets.filter((_, index) => !matches[index]);
  return {
    datasets: [
      stacked(leading),
      {
        ...stacked(differences),
        name: 'methodDifference',
        label: `${leading[0].label}, less that by ${referenceLabel}`,
      },
      ...shared.slice(1).map(stacked),
      {
        name: 'methodDeviation',
        label: `Relative difference from ${referenceLabel}`,
        unit: '',
        ...byMethod(deviations),
      },
      { name: 'methodSeconds', label: 'Time taken', unit: 's', ...byMethod(seconds) },
    ],
    warnings: [
      ...refused.map(({ label, refusal }) => `${label} was left out. ${refusal.message}`),
      ...unlike.map(
        ({ label }) => `${label} was left out. Its result lies on other axes than that of ${referenceLabel}.`,
      ),
      ...unmatched.map(({ name }) => `"${name}" was left out, since the methods give it on different axes.`),
      ...warningsOf(runs),
    ],
    settings: settingsOf(runs, deviations),
    errorEstimate: Math.max(...runs.map(({ result }) => result.errorEstimate)),
    seconds: seconds.reduce((a, b) => a + b),
    citations: [...new Set(runs.flatMap(({ result }) => result.citations))],
    engineVersion: reference.engineVersion,
  };
}
