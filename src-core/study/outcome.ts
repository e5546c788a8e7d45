/** What a shard computes, and how the parts are put together. */
import { addInto } from '../data/collections.ts';
import { InputError } from '../data/input-error.ts';
import type { Axis, Dataset, Settings } from '../data/result.ts';
import type { Experiment } from '../experiments/experiment.ts';
import type { Diagnostics } from '../methods/solver.ts';
import { dot } from '../numerics/ket.ts';

export interface Outcome extends Diagnostics {
  readonly datasets: readonly Dataset[];
  /** What the theory adds about itself. It is lost wherever outcomes are joined. */
  readonly extras?: readonly Dataset[];
  /** The datasets by an exact theory, on which truncations are judged free of an approximate one's noise. */
  readonly exact?: readonly Dataset[];
  /** Present where it covers several points of the sweep. Its arrays hold them in turn, and its axes are those of one. */
  readonly points?: readonly number[];
}

/** A part this much smaller than another is zero. */
export const NOISE = 1e-9;

const PARTS = ['re', 'im', 'standardError'] as const;

/** Of a number the largest is reported, and of a text each variant or, if there are many, the first few. */
function mergeSettings(all: readonly Settings[]): Settings {
  const names = new Set(all.flatMap((settings) => Object.keys(settings)));
  return Object.fromEntries(
    [...names].map((name) => {
      const values = [...new Set(all.flatMap((settings) => settings[name] ?? []))];
      return [
        name,
        values.every((value) => typeof value === 'number')
          ? values.reduce((a, b) => Math.max(a, b))
          : values.slice(0, 3).join('; '),
      ];
    }),
  );
}

/** Warnings that differ only in their numbers are given once. */
export function mergeDiagnostics(all: readonly Diagnostics[]): Diagnostics {
  const worstLast = [...all].sort((a, b) => a.errorEstimate - b.errorEstimate);
  const warnings = worstLast.flatMap((part) => part.warnings);
  return {
    settings: mergeSettings(all.map((part) => part.settings)),
    errorEstimate: worstLast.at(-1)!.errorEstimate,
    warnings: [...new Map(warnings.map((warning) => [warning.replace(/[\d.e-]*\d/g, ''), warning])).values()],
    citations: [...new Set(all.flatMap((part) => part.citations))],
  };
}

/** Joins arrays that each consist of `blocks` equal runs, run by run. A part that one lacks is zero there. */
export function interleaved(
  parts: readonly Dataset[],
  blocks: number,
): Pick<Dataset, (typeof PARTS)[number]> {
  const join = (key: (typeof PARTS)[number]) => {
    const joined = new Float64Array(parts.reduce((sum, part) => sum + part.re.length, 0));
    for (let block = 0, at = 0; block < blocks; block++) {
      for (const part of parts) {
        const run = part.re.length / blocks;
        joined.set(part[key]?.subarray(block * run, (block + 1) * run) ?? [], at);
        at += run;
      }
    }
    return joined;
  };
  const present = PARTS.filter((key) => key !== 're' && parts.some((part) => part[key]));
  return { re: join('re'), ...Object.fromEntries(present.map((key) => [key, join(key)])) };
}

export function normOf({ re, im }: Pick<Dataset, 're' | 'im'>): number {
  return Math.sqrt(dot(re, re) + (im ? dot(im, im) : 0));
}

/** A part that has decayed or cancelled to rounding never converges on its own scale, which does the whole no harm. */
function withoutNoise(outcomes: readonly Outcome[]): Diagnostics[] {
  const sizes = outcomes.map((outcome) => normOf(outcome.datasets[0]));
  const largest = sizes.reduce((a, b) => Math.max(a, b));
  return outcomes.filter((_, index) => !(sizes[index] < NOISE * largest));
}

function combine(outcomes: readonly Outcome[], join: (parts: Dataset[]) => Dataset): Outcome {
  const joined = (key: 'datasets' | 'exact') =>
    outcomes[0].datasets.map((_, index) => join(outcomes.map((outcome) => outcome[key]![index])));
  const exact = outcomes.every((outcome) => outcome.exact) ? joined('exact') : undefined;
  return {
    ...mergeDiagnostics(withoutNoise(outcomes)),
    datasets: joined('datasets'),
    ...(exact && { exact }),
  };
}

/** Joins consecutive slices of the named axis. */
export function joinSlices(outcomes: readonly Outcome[], name: string | undefined): Outcome {
  if (outcomes.length === 1) return outcomes[0];
  return combine(outcomes, (parts) => {
    const place = parts[0].axes.findIndex((axis) => axis.name === name);
    const values = Float64Array.from(parts.flatMap((part) => [...part.axes[place].values]));
    const blocks = parts[0].axes.slice(0, place).reduce((count, axis) => count * axis.values.length, 1);
    return {
      ...parts[0],
      axes: parts[0].axes.map((axis, index) => (index === place ? { ...axis, values } : axis)),
      ...interleaved(parts, blocks),
    };
  });
}

function checkSameAxes(parts: readonly Dataset[]): void {
  parts[0].axes.forEach(({ name, values }, place) => {
    if (parts.every((part) => part.axes[place].values.every((value, index) => value === values[index])))
      return;
    throw new InputError(
      ['sweep'],
      `changes the "${name}" axis, which all its points must share. Give that grid fixed values.`,
    );
  });
}

/** Puts the points of a sweep along its axes. */
export function stackPoints(outcomes: readonly Outcome[], sweepAxes: readonly Axis[]): Outcome {
  if (sweepAxes.length === 0) return outcomes[0];
  return combine(outcomes, (parts) => {
    checkSameAxes(parts);
    return { ...parts[0], axes: [...sweepAxes, ...parts[0].axes], ...interleaved(parts, 1) };
  });
}

/** ‖a − b‖/‖b‖. */
export function relativeDifference(a: Dataset, b: Dataset): number {
  const minus = (key: 're' | 'im') => b[key]?.map((value, index) => value - (a[key]?.[index] ?? 0));
  const difference = normOf({ re: minus('re')!, im: minus('im') });
  return difference === 0 ? 0 : difference / normOf(b);
}

/** Multiplies in place. */
export function multiplied(outcome: Outcome, factor: number): Outcome {
  for (const { re, im } of outcome.datasets)
    for (const values of im ? [re, im] : [re])
      for (let at = 0; at < values.length; at++) values[at] *= factor;
  return outcome;
}

/** Adds to `sum` in place. */
export function accumulate(sum: Outcome, term: Outcome): Outcome {
  sum.datasets.forEach((dataset, index) => {
    for (const key of ['re', 'im'] as const) {
      const [total, values] = [dataset[key], term.datasets[index][key]];
      if (total && values) addInto(total, values);
    }
  });
  return { ...mergeDiagnostics([sum, term]), datasets: sum.datasets };
}

/** With the datasets that the experiment makes of the finished ones. */
export function withDerived(outcome: Outcome, experiment: Experiment): Outcome {
  return { ...outcome, datasets: experiment.derive?.(outcome.datasets) ?? outcome.datasets };
}
