import type { Dataset, Settings } from '../data/result.ts';

export const FLAGS = ['at-minimum', 'at-maximum', 'no-effect', 'undetermined'] as const;
export type Flag = (typeof FLAGS)[number];

export interface FittedParameter {
  readonly value: number;
  /** Null if it is fixed, if the data leave it open, or if the fit did not end. */
  readonly standardError: number | null;
  readonly unit: string;
  readonly role: 'varied' | 'fixed' | 'tied';
  readonly start: number;
  /** Of one standard deviation, from the profile likelihood. An end that the data do not set is null. */
  readonly interval?: readonly [low: number | null, high: number | null];
  readonly flags: readonly Flag[];
}

export interface FittedTarget {
  readonly name: string;
  /** The study's dataset that was compared. */
  readonly dataset: string;
  readonly scale: number;
  readonly offset: number;
  readonly phase?: number;
  /** The values that counted; a complex one is two. */
  readonly count: number;
  /** Of their residuals, in the unit of the data. */
  readonly rms: number;
  readonly reducedChiSquared: number;
  /** Whether standard errors were given. Otherwise χ² counts them as 1, in the unit of the data. */
  readonly hasErrors: boolean;
  /** The choices that were held, and the model's relative error under them. */
  readonly settings: Settings;
  readonly errorEstimate: number;
}

/** Where one start of a global search ended. */
export interface Minimum {
  readonly start: number;
  /** −2 ln(likelihood) up to a constant; null if the model could not be computed there. */
  readonly cost: number | null;
  readonly values: Readonly<Record<string, number>>;
}

export const STATUSES = ['converged', 'iteration-limit', 'stopped', 'running'] as const;

export interface FitResult {
  readonly status: (typeof STATUSES)[number];
  readonly parameters: Readonly<Record<string, FittedParameter>>;
  /** Of the varied parameters; null where one has no standard error. */
  readonly correlations: {
    readonly names: readonly string[];
    readonly values: readonly (readonly (number | null)[])[];
  };
  readonly reducedChiSquared: number;
  readonly degreesOfFreedom: number;
  readonly targets: readonly FittedTarget[];
  /** `data1`, `model1` and `residual1` for the first target, and so on, on the data's axes. Masked values are missing. */
  readonly datasets: readonly Dataset[];
  readonly minima: readonly Minimum[];
  readonly warnings: readonly string[];
  /** How often a study was computed. */
  readonly evaluations: number;
  readonly seconds: number;
  readonly citations: readonly string[];
  readonly fingerprint: string;
  readonly engineVersion: string;
}
