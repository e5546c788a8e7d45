/** Steps that subtract what is not signal. */
import { extentText, refuse } from '../data/analysis/axes.ts';
import { type MeasuredDataset, weightAt } from '../data/measurement.ts';
import { fitPolynomial } from './polynomial.ts';
import type { StepOf, StepRange } from './schema.ts';
import {
  chosenPosition,
  isWithin,
  mapArrays,
  type StepOutcome,
  timePosition,
  tracesAlong,
} from './traces.ts';

/** Subtracts from each trace its own polynomial. The polynomial's uncertainty is not added to the errors. */
function subtractFit(
  dataset: MeasuredDataset,
  position: number,
  ranges: readonly StepRange[],
  degree: number,
): StepOutcome {
  const axis = dataset.axes[position];
  const chosen = [...axis.values.keys()].filter((k) =>
    ranges.some((range) => isWithin(axis.values[k], range)),
  );
  const { starts, stride } = tracesAlong(dataset, position);
  const usable = starts.map((start) => {
    const points = chosen.filter((k) => weightAt(dataset, start + k * stride) > 0);
    return new Set(points.map((k) => axis.values[k])).size > degree ? points : undefined;
  });
  if (usable.every((points) => !points))
    refuse(
      `Too few unmasked points lie there; ${degree + 1} are needed. ${axis.label} runs from ${extentText(axis)}.`,
    );
  const subtracted = mapArrays(dataset, (values, array) => {
    if (array !== 're' && array !== 'im') return values;
    const rest = new Float64Array(values.length);
    starts.forEach((start, trace) => {
      const pick = (valueAt: (k: number) => number) => Float64Array.from(usable[trace]!, valueAt);
      const fit = usable[trace]
        ? fitPolynomial(
            pick((k) => axis.values[k]),
            pick((k) => values[start + k * stride]),
            degree,
          )
        : () => NaN;
      axis.values.forEach((place, k) => (rest[start + k * stride] = values[start + k * stride] - fit(place)));
    });
    return rest;
  });
  const lost = starts.filter(
    (start, trace) => !usable[trace] && axis.values.some((_, k) => weightAt(dataset, start + k * stride) > 0),
  );
  return {
    dataset: subtracted,
    notes: [`From ${chosen.length} points of ${axis.label.toLowerCase()}.`],
    warnings:
      lost.length > 0 ? [`${lost.length} traces have too few points there, and are now missing.`] : [],
  };
}

export function subtractBaseline(
  dataset: MeasuredDataset,
  { axis, ranges, degree }: StepOf<'baseline'>,
): StepOutcome {
  return subtractFit(dataset, chosenPosition(dataset, axis), ranges, degree);
}

export function subtractBackground(dataset: MeasuredDataset, { before }: StepOf<'background'>): StepOutcome {
  return subtractFit(dataset, timePosition(dataset), [[null, before]], 0);
}
