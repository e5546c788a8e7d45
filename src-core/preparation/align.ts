/** Brings a measurement into the axes and units of a computed dataset, so that one can be laid over the other. */
import {
  bracketOf,
  extentOf,
  extentText,
  refuse,
  roundingOf,
  sortAxis,
  strideOf,
  subAxis,
} from '../data/analysis/axes.ts';
import { combineAlong, type Stencil } from '../data/analysis/stencils.ts';
import {
  isSpectralAxis,
  isTimeAxis,
  type MeasuredDataset,
  unitConverter,
  withMasksAsGaps,
} from '../data/measurement.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { boundsOf } from '../data/series.ts';
import { toLineShape, toWavenumbers } from './conversion.ts';
import { indexOnAxis, isWithin, mapArrays, multiplied, type StepOutcome } from './traces.ts';

/** The data on `axes`, where axis k is the dataset's axis `sources[k]`. Along an axis with source −1 they repeat. */
function rearranged(
  dataset: MeasuredDataset,
  axes: readonly Axis[],
  sources: readonly number[],
): MeasuredDataset {
  const terms = sources.flatMap((source, position) =>
    source < 0
      ? []
      : [{ indexOf: indexOnAxis({ ...dataset, axes }, position), stride: strideOf(dataset.axes, source) }],
  );
  const origins = new Uint32Array(strideOf(axes, -1)).map((_, index) =>
    terms.reduce((sum, { indexOf, stride }) => sum + indexOf(index) * stride, 0),
  );
  const gathered = (values: Float64Array) =>
    new Float64Array(origins.length).map((_, index) => values[origins[index]]);
  return { ...mapArrays(dataset, gathered), axes };
}

/** Times first and the detected light last, as results have their axes. */
export function inUsualOrder(dataset: MeasuredDataset): MeasuredDataset {
  const { axes } = dataset;
  const rank = (axis: Axis) => (!isSpectralAxis(axis) ? 0 : axis.name === 'excitation' ? 1 : 2);
  const sources = [...axes.keys()].sort((first, second) => rank(axes[first]) - rank(axes[second]));
  if (sources.every((source, position) => source === position)) return dataset;
  return rearranged(
    dataset,
    sources.map((source) => axes[source]),
    sources,
  );
}

/** For each of the model's axes, the measured axis that it stands for, or −1. */
function matchAxes(measured: Dataset, model: Dataset): number[] {
  const sources = model.axes.map(() => -1);
  let position = model.axes.length;
  for (const [source, axis] of [...measured.axes.entries()].reverse()) {
    const isLike = (own: Axis) =>
      isTimeAxis(axis)
        ? isTimeAxis(own)
        : own.unit === axis.unit && (isSpectralAxis(axis) || own.name === axis.name);
    position = model.axes.slice(0, position).findLastIndex(isLike);
    if (position < 0) refuse(`“${model.label}” has no axis like its ${axis.label.toLowerCase()}.`);
    sources[position] = source;
  }
  const lacking = model.axes.find(
    ({ name }, k) => sources[k] < 0 && ['frequency', 'excitation', 'detection'].includes(name),
  );
  return lacking ? refuse(`It has no axis like ${lacking.label.toLowerCase()}.`) : sources;
}

/** Linear interpolation to those of the model's times that the measurement covers. */
function atTimesOf(dataset: MeasuredDataset, position: number, target: Axis): MeasuredDataset {
  const own = dataset.axes[position];
  const sorted = sortAxis({ values: own.values.map(unitConverter(own.unit, target.unit)!) });
  const [low, high] = [sorted.values[0] - roundingOf(sorted), sorted.values.at(-1)! + roundingOf(sorted)];
  const kept = [...target.values.keys()].filter((k) => isWithin(target.values[k], [low, high]));
  if (kept.length === 0) refuse(`Its delays, ${extentText(own)}, hold none of the result’s.`);
  const stencils = kept.map((k): Stencil => {
    const { lower, upper, weight } = bracketOf(sorted, target.values[k]);
    const terms: Stencil = [
      [lower, 1 - weight],
      [upper, weight],
    ];
    return terms.filter(([, share]) => share > 0);
  });
  return { ...dataset, ...combineAlong(dataset, position, stencils, subAxis(target, kept)) };
}

function largestOf(values: Float64Array): number {
  return boundsOf(values.map(Math.abs))[1];
}

/** Unless the units agree, it is scaled so that its largest magnitude within the model's ranges is the model's. */
export function alignedWith(measured: MeasuredDataset, model: Dataset): { dataset: Dataset; note: string } {
  const { weights: _weights, ...visible } = withMasksAsGaps(measured);
  const hasLineShape = ['absorbance', 'molar-absorption', 'emission'].includes(visible.quantity);
  const convert = model.name === 'lineshape' && hasLineShape ? toLineShape : toWavenumbers;
  const converted: StepOutcome = visible.axes.some(isSpectralAxis) ? convert(visible) : { dataset: visible };
  let dataset = inUsualOrder(converted.dataset);
  const sources = matchAxes(dataset, model);
  sources.forEach((source, position) => {
    if (source >= 0 && isTimeAxis(dataset.axes[source]))
      dataset = atTimesOf(dataset, source, model.axes[position]);
  });
  const axes = model.axes.map((axis, k) =>
    sources[k] < 0 ? axis : { ...dataset.axes[sources[k]], name: axis.name },
  );
  const aligned = rearranged(dataset, axes, sources);

  const tests = axes.map(({ values }, position) => {
    const [indexOf, range] = [indexOnAxis(aligned, position), extentOf(model.axes[position])];
    return (index: number) => isWithin(values[indexOf(index)], [...range]);
  });
  const own = largestOf(aligned.re.filter((_, index) => tests.every((test) => test(index))));
  const isSameUnit = aligned.unit === model.unit && model.unit !== '';
  const factor = isSameUnit ? 1 : largestOf(model.re) / (own > 0 ? own : largestOf(aligned.re) || 1);
  const notes = [
    ...(converted.notes ?? []).filter((note) => /Jacobian|Divided/.test(note)),
    ...(converted.warnings ?? []),
    ...(own >= 0 ? [] : ['It lies wholly outside this result’s axes.']),
    ...(isSameUnit ? [] : [`Scaled by ${Number(factor.toPrecision(3))} to the same height.`]),
  ];
  return { dataset: { ...multiplied(aligned, () => factor), unit: model.unit }, note: notes.join(' ') };
}
