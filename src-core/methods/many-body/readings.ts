/** Tables over time. */
import type { Dataset } from '../../data/result.ts';
import { unitOf, type Units } from '../../data/units.ts';
import type { Complex } from '../../numerics/complex.ts';
import type { ComplexArray, Progress } from '../solver.ts';

/** A value, with the variance of its estimate if it is sampled. */
export interface Reading extends Complex {
  readonly variance?: number;
}

export function arrayOf(readings: readonly Reading[]): ComplexArray {
  return {
    re: Float64Array.from(readings, ({ re }) => re),
    im: Float64Array.from(readings, ({ im }) => im),
    ...(readings.some(({ variance }) => variance !== undefined) && {
      standardError: Float64Array.from(readings, ({ variance = 0 }) => Math.sqrt(variance)),
    }),
  };
}

/** The mean of independent samples, with its variance. */
export function meanReading(samples: readonly Complex[]): Reading {
  const count = samples.length;
  const re = samples.reduce((sum, sample) => sum + sample.re, 0) / count;
  const im = samples.reduce((sum, sample) => sum + sample.im, 0) / count;
  const scatter = samples.reduce((sum, sample) => sum + (sample.re - re) ** 2 + (sample.im - im) ** 2, 0);
  return { re, im, variance: scatter / (count * (count - 1)) };
}

export const latestOf = (times: readonly number[]) => times.reduce((a, b) => Math.max(a, b), 0);

/** Calls `readAt` from the earliest time to the latest, and lists what it gives in the order of `times`. */
export function inOrder<Value>(times: readonly number[], readAt: (time: number) => Value): Value[] {
  const values = Array.from<Value>({ length: times.length });
  for (const index of [...times.keys()].sort((a, b) => times[a] - times[b]))
    values[index] = readAt(times[index]);
  return values;
}

/** Reports a time as its fraction of the whole run. */
export function clockOf(times: readonly number[], progress: Progress): (time: number) => void {
  const latest = latestOf(times);
  return (time) => progress(latest > 0 ? Math.min(1, time / latest) : 0);
}

/** What a method notes about itself as it goes, such as its rank. Each name of `labels` becomes a dataset. */
export class Logbook<Name extends string> {
  private readonly labels: Readonly<Record<Name, string>>;
  private entries: { time: number; values: Record<Name, number> }[] = [];

  constructor(labels: Readonly<Record<Name, string>>) {
    this.labels = labels;
  }

  /** An earlier time begins a new run, and only the last is kept. */
  note(time: number, values: Record<Name, number>): void {
    if (time < (this.entries.at(-1)?.time ?? 0)) this.entries = [];
    this.entries.push({ time, values });
  }

  datasets(units: Units, axis = { name: 't', label: 'Time', unit: unitOf('time', units) }): Dataset[] {
    const { entries, labels } = this;
    const axes = [{ ...axis, values: Float64Array.from(entries, ({ time }) => time) }];
    return (entries.length > 0 ? (Object.keys(labels) as Name[]) : []).map((name) => ({
      name,
      label: labels[name],
      unit: '',
      axes,
      re: Float64Array.from(entries, ({ values }) => values[name]),
    }));
  }
}
