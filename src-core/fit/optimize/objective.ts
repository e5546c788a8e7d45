/** What the optimizers know of a fit: groups of residuals, one for each target, and the box that bounds the values. */

export interface Group {
  readonly residuals: Float64Array;
  /** 1/σ² of its residuals, as known or as estimated from them. */
  readonly precision: number;
  /** The 2-norm of the data that the model has to explain, in the units of the residuals. */
  readonly size: number;
}

/** The fit at one set of values. */
export interface Trial {
  readonly values: Float64Array;
  /** −2 ln(likelihood), up to a constant. Its differences are those of χ². */
  readonly cost: number;
  /** The rise in cost that one standard error makes. */
  readonly level: number;
  readonly groups: readonly Group[];
}

export interface Range {
  /** Infinite where there is no bound. */
  readonly min: number;
  readonly max: number;
  readonly start: number;
}

export interface Objective {
  readonly ranges: readonly Range[];
  /** Nothing where the model cannot be computed. `near` may share some of its values, and so some of its work. */
  evaluate(values: Float64Array, near?: Trial): Promise<Trial | undefined>;
}

export function clamped(value: number, { min, max }: Range): number {
  return Math.min(max, Math.max(min, value));
}

export function isBounded({ min, max }: Range): boolean {
  return Number.isFinite(max - min);
}

export function withValue(values: Float64Array, index: number, value: number): Float64Array {
  return values.map((own, place) => (place === index ? value : own));
}

export function bestOf<Item extends { readonly cost: number }>(items: readonly Item[]): Item {
  return items.reduce((best, item) => (item.cost < best.cost ? item : best));
}
