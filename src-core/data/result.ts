import type { Circuit } from './circuit.ts';

/** One dimension of a dataset. */
export interface Axis {
  /** What scripts look up: `t`, `excitation`, `waitingTime`, or a swept parameter's name. */
  readonly name: string;
  /** What a plot prints, without the unit. */
  readonly label: string;
  readonly unit: string;
  readonly values: Float64Array;
  /** Names of the entries of an axis that counts things, such as sites. */
  readonly entries?: readonly string[];
}

/** Values on labelled axes. The arrays are flat, last axis fastest. */
export interface Dataset {
  readonly name: string;
  readonly label: string;
  readonly unit: string;
  readonly axes: readonly Axis[];
  readonly re: Float64Array;
  /** Absent if the data are real. */
  readonly im?: Float64Array;
  /** Present where the data are a sampled average; of the complex value, where there is one. */
  readonly standardError?: Float64Array;
}

/** The name of the dataset that holds the exact counterpart of an approximate one. */
export const exactNameOf = (name: string) => `${name}Exact`;

/** The choices a run made, by name: propagator, truncations, grids. */
export type Settings = Readonly<Record<string, string | number>>;

export interface Result {
  /** The dataset most worth looking at comes first. */
  readonly datasets: readonly Dataset[];
  readonly warnings: readonly string[];
  readonly settings: Settings;
  /** Estimated relative error (2-norm) from every truncation that was checked; sampling error is apart. */
  readonly errorEstimate: number;
  /** Wall-clock time of the run. */
  readonly seconds: number;
  /** The papers behind the methods that were used. */
  readonly citations: readonly string[];
  readonly engineVersion: string;
  /** Only from a method that simulates a quantum computer. */
  readonly circuits?: readonly Circuit[];
}

/** A result, a measurement or anything else with datasets. JSON and NPZ keep its other fields too. */
export type Exportable = Pick<Result, 'datasets'> & Partial<Result>;
