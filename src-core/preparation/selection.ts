/** Steps that choose, weigh and merge points. */
import {
  extentOf,
  extentText,
  indexNear,
  positionOf,
  quantityText,
  refuse,
  strideOf,
  subAxis,
} from '../data/analysis/axes.ts';
import { isSpectralAxis, type MeasuredDataset, unitConverter, weightAt } from '../data/measurement.ts';
import type { StepOf, StepRange } from './schema.ts';
import {
  chosenPosition,
  detectionPosition,
  indexOnAxis,
  isWithin,
  mapArrays,
  type StepOutcome,
  tracesAlong,
} from './traces.ts';

function keepIndices(dataset: MeasuredDataset, position: number, kept: readonly number[]): MeasuredDataset {
  const { axes } = dataset;
  const [stride, length] = [strideOf(axes, position), axes[position].values.length];
  const selected = mapArrays(dataset, (values) =>
    new Float64Array((values.length / length) * kept.length).map((_, index) => {
      const row = Math.floor(index / stride);
      return values[
        (Math.floor(row / kept.length) * length + kept[row % kept.length]) * stride + (index % stride)
      ];
    }),
  );
  return { ...selected, axes: axes.with(position, subAxis(axes[position], kept)) };
}

export function crop(whole: MeasuredDataset, { ranges }: StepOf<'crop'>): StepOutcome {
  const dataset = Object.entries(ranges).reduce((rest, [name, range]) => {
    const position = positionOf(rest, name);
    const axis = rest.axes[position];
    const kept = [...axis.values.keys()].filter((index) => isWithin(axis.values[index], range));
    if (kept.length === 0) refuse(`No point is left: ${axis.label} runs from ${extentText(axis)}.`);
    return keepIndices(rest, position, kept);
  }, whole);
  return { dataset };
}

export function cut(dataset: MeasuredDataset, { axis: name, at }: StepOf<'cut'>): StepOutcome {
  const position = positionOf(dataset, name);
  const axis = dataset.axes[position];
  if (dataset.axes.length === 1) refuse('A cut would leave a single number. Crop instead.');
  const [low, high] = extentOf(axis);
  const slack = axis.values.length > 1 ? (high - low) / axis.values.length : Infinity;
  if (at < low - slack || at > high + slack) refuse(`${at} is outside ${axis.label}, ${extentText(axis)}.`);
  const index = indexNear(axis, at);
  return {
    dataset: { ...keepIndices(dataset, position, [index]), axes: dataset.axes.toSpliced(position, 1) },
    notes: [`Cut at ${quantityText(axis.values[index], axis.unit)}.`],
  };
}

function insideTest(dataset: MeasuredDataset, ranges: Readonly<Record<string, StepRange>>) {
  const tests = Object.entries(ranges).map(([name, range]) => {
    const position = positionOf(dataset, name);
    const isInside = Array.from(dataset.axes[position].values, (value) => isWithin(value, range));
    const indexOf = indexOnAxis(dataset, position);
    return (index: number) => isInside[indexOf(index)];
  });
  return (index: number) => tests.every((test) => test(index));
}

/** Sets the weight, rather than multiply it, so that overlapping ranges count once. Masked points stay masked. */
function withWeight(
  dataset: MeasuredDataset,
  isMeant: (index: number) => boolean,
  weight: number,
): StepOutcome {
  let count = 0;
  const weights = (dataset.weights ?? dataset.re.map(() => 1)).map((old, index) => {
    if (!isMeant(index)) return old;
    count++;
    return old === 0 ? 0 : weight;
  });
  return {
    dataset: { ...dataset, weights },
    notes: [`${count} of ${weights.length} points.`],
    warnings: count === 0 ? ['No point lies there. Check the range and its unit.'] : [],
  };
}

export function mask(dataset: MeasuredDataset, { ranges, above, below }: StepOf<'mask'>): StepOutcome {
  const isAnyValue = above === undefined && below === undefined;
  if (isAnyValue && Object.keys(ranges).length === 0) refuse('Give "ranges", "above" or "below".');
  const isInside = insideTest(dataset, ranges);
  const isBeyond = (value: number) => isAnyValue || value >= (above ?? NaN) || value <= (below ?? NaN);
  return withWeight(dataset, (index) => isInside(index) && isBeyond(dataset.re[index]), 0);
}

export function weigh(dataset: MeasuredDataset, { ranges, weight }: StepOf<'weight'>): StepOutcome {
  return withWeight(dataset, insideTest(dataset, ranges), weight);
}

export function maskScatter(dataset: MeasuredDataset, { width }: StepOf<'scatter'>): StepOutcome {
  const positions = [positionOf(dataset, 'excitation'), detectionPosition(dataset)];
  const [excitation, detection] = positions.map((position) => dataset.axes[position]);
  if (!detection || !isSpectralAxis(excitation)) refuse('This needs two spectral axes, with their units.');
  const [toWavelength, fromWavelength] = [
    unitConverter(excitation.unit, 'nm')!,
    unitConverter('nm', detection.unit)!,
  ];
  const ridges = [1, 2].map((order) =>
    excitation.values.map((value) => fromWavelength(order * toWavelength(value))),
  );
  const [excitationIndex, detectionIndex] = positions.map((position) => indexOnAxis(dataset, position));
  const isOnRidge = (index: number) =>
    ridges.some(
      (ridge) =>
        Math.abs(detection.values[detectionIndex(index)] - ridge[excitationIndex(index)]) <= width / 2,
    );
  return withWeight(dataset, isOnRidge, 0);
}

/**
 * The mean of each run of `size` points that are neither masked nor missing. Their errors count as independent, so
 * the mean's is √(Σσ²)/n. A bin's weight is the mean of those points' weights.
 */
export function bin(dataset: MeasuredDataset, { axis: name, size }: StepOf<'bin'>): StepOutcome {
  const position = chosenPosition(dataset, name);
  const { values: places, entries, ...axis } = dataset.axes[position];
  if (entries) refuse(`${axis.label} lists names, which cannot be averaged.`);
  const values = new Float64Array(Math.ceil(places.length / size)).map((_, k) => {
    const members = places.subarray(k * size, (k + 1) * size);
    return members.reduce((sum, place) => sum + place, 0) / members.length;
  });
  const axes = dataset.axes.with(position, { ...axis, values });
  const { starts, stride } = tracesAlong(dataset, position);
  const binned = mapArrays(dataset, (source, array) => {
    const target = new Float64Array(starts.length * values.length);
    for (const start of starts) {
      const first = Math.floor(start / (stride * places.length)) * stride * values.length + (start % stride);
      for (let k = 0; k < values.length; k++) {
        let [sum, count] = [0, 0];
        for (let member = k * size; member < Math.min((k + 1) * size, places.length); member++) {
          const index = start + member * stride;
          if (weightAt(dataset, index) === 0) continue;
          sum += array === 'standardError' ? source[index] ** 2 : source[index];
          count++;
        }
        const mean = (array === 'standardError' ? Math.sqrt(sum) : sum) / count;
        target[first + k * stride] = array === 'weights' ? mean || 0 : mean;
      }
    }
    return target;
  });
  return { dataset: { ...binned, axes }, notes: [`${places.length} points became ${values.length}.`] };
}
