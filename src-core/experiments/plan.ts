/** The automatic choices that every shard of a study must share: axes, broadening, and the list of diagrams. */

/** What an automatic axis must cover and resolve, in the study's units. */
export interface Band {
  readonly low: number;
  readonly high: number;
  readonly step: number;
  readonly fewest: number;
  readonly most: number;
  /** Whether too many points shorten the axis, in place of coarsening it. */
  readonly keepsStep?: boolean;
}

export interface Plan {
  readonly bands: Readonly<Record<string, Band>>;
  /** A Lorentzian half width, as an angular frequency. */
  readonly broadening: number;
  /** The half width of the narrowest line that matters, in the study's units; 0 if unknown. */
  readonly finestWidth: number;
  readonly diagrams: readonly string[];
}

export const NO_PLAN: Plan = { bands: {}, broadening: 0, finestWidth: 0, diagrams: [] };

export function mergeBands(a: Band, b: Band): Band {
  return {
    ...a,
    low: Math.min(a.low, b.low),
    high: Math.max(a.high, b.high),
    step: Math.min(a.step, b.step),
  };
}

export function mergePlans(a: Plan, b: Plan): Plan {
  return {
    bands: Object.fromEntries(
      Object.entries(a.bands).map(([name, band]) => [name, mergeBands(band, b.bands[name])]),
    ),
    broadening: Math.max(a.broadening, b.broadening),
    finestWidth: Math.min(a.finestWidth, b.finestWidth),
    diagrams: [...new Set([...a.diagrams, ...b.diagrams])],
  };
}

const ROUND_STEPS = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10];

/** The largest round number that does not exceed this. */
export function roundedDown(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  const multiple = ROUND_STEPS.filter((step) => step * decade <= value * (1 + 1e-9)).at(-1) ?? 1;
  return Number((multiple * decade).toPrecision(3));
}

/** Evenly spaced round numbers that cover a band. */
export function gridOver({ low, high, step, fewest, most, keepsStep }: Band): number[] {
  const wanted = Math.min(step, (high - low) / fewest);
  const spacing = roundedDown(keepsStep ? wanted : Math.max(wanted, (high - low) / most));
  const first = Math.floor(low / spacing);
  const count = Math.min(Math.ceil(high / spacing) - first + 1, keepsStep ? most : Infinity);
  // Dividing whole numbers gives 0.3, where multiplying by the spacing would give 0.30000000000000004.
  const divisor = 10 ** Math.max(0, 2 - Math.floor(Math.log10(spacing)));
  const whole = Math.round(spacing * divisor);
  const values: number[] = [];
  for (let index = first; index < first + count; index++) values.push((index * whole) / divisor);
  return values;
}
