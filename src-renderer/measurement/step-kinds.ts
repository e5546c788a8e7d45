/** Which steps suit a dataset, and how each starts out. */
import { extentOf } from '../../src-core/data/analysis/axes.ts';
import { isSpectralAxis, isTimeAxis, type MeasuredDataset } from '../../src-core/data/measurement.ts';
import type { Axis } from '../../src-core/data/result.ts';
import { type PreparationStep, stepSchema } from '../../src-core/preparation/schema.ts';
import { riseSpanOf } from '../../src-core/preparation/time-zero.ts';

export function schemaOf(kind: PreparationStep['kind']) {
  return stepSchema.options.find(({ shape }) => shape.kind.value === kind)!;
}

export function titleOf(kind: PreparationStep['kind']): string {
  return schemaOf(kind).meta()?.title ?? kind;
}

/** To a thousandth of the span, which is finer than a drag can aim. */
export function roundedWithin(span: number, value: number): number {
  return Number(value.toFixed(Math.min(20, Math.max(0, 3 - Math.floor(Math.log10(Math.abs(span) || 1))))));
}

function stretchOf(axis: Axis, from: number, to: number): [number, number] {
  const [low, high] = extentOf(axis);
  const at = (share: number) => roundedWithin(high - low, low + share * (high - low));
  return [at(from), at(to)];
}

export function startersFor({ axes, quantity, im }: MeasuredDataset): PreparationStep[] {
  const main = axes.findLast(isSpectralAxis) ?? axes.at(-1);
  if (!main) return [{ kind: 'scale' }];
  const time = axes.find(isTimeAxis);
  const isPlain = axes.length <= 2 && !im;
  const [low, high] = extentOf(main);
  const starters: (PreparationStep | false | undefined)[] = [
    { kind: 'crop', ranges: {} },
    { kind: 'mask', ranges: { [main.name]: stretchOf(main, 0.45, 0.55) } },
    { kind: 'weight', ranges: { [main.name]: stretchOf(main, 0, 0.1) }, weight: 0.5 },
    axes.some(({ name }) => name === 'excitation') &&
      axes.length > 1 && { kind: 'scatter', width: roundedWithin(high - low, (high - low) / 15) },
    { kind: 'baseline', axis: main.name, ranges: [[stretchOf(main, 0.95, 1)[0], null]] },
    quantity.startsWith('transmittance') && { kind: 'absorbance' },
    axes.some((axis) => isSpectralAxis(axis) && axis.unit !== 'cm⁻¹') && { kind: 'wavenumber' },
    isSpectralAxis(main) &&
      ['absorbance', 'molar-absorption', 'emission'].includes(quantity) && { kind: 'line-shape' },
    time && { kind: 'background', before: extentOf(time)[0] },
    time && isPlain && { kind: 'chirp' },
    { kind: 'bin', axis: main.name, size: 2 },
    axes.length > 1 && {
      kind: 'cut',
      axis: (time ?? axes[0]).name,
      at: (time ?? axes[0]).values[(time ?? axes[0]).values.length >> 1],
    },
    { kind: 'scale' },
    axes.length === 2 && isPlain && { kind: 'svd' },
    time && isPlain && { kind: 'global-analysis' },
  ];
  return starters.filter((starter) => !!starter);
}

/** Fills in what takes a look at all the data, and so waits until the step is chosen. */
export function suitedTo(dataset: MeasuredDataset, starter: PreparationStep): PreparationStep {
  if (starter.kind !== 'background') return starter;
  const rise = riseSpanOf(dataset);
  return rise
    ? { kind: 'background', before: Math.max(starter.before, roundedWithin(rise[1] - rise[0], rise[0])) }
    : starter;
}
