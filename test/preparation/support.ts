import type { MeasuredDataset, SignalQuantity } from '../../src-core/data/measurement.ts';
import type { Axis } from '../../src-core/data/result.ts';
import { prepareMeasurement } from '../../src-core/preparation/prepare.ts';
import type { PreparationStep } from '../../src-core/preparation/schema.ts';
import { axisOf, datasetOf } from '../formats/samples.ts';

export const wavelengths = (values: number[], name = 'wavelength') => axisOf(name, values, { unit: 'nm' });
export const delays = (values: number[]) => axisOf('delay', values, { unit: 'ps' });

export function measured(
  quantity: SignalQuantity,
  axes: Axis[],
  valueAt: (...point: number[]) => number,
): MeasuredDataset {
  return { ...datasetOf('data', axes, valueAt), quantity };
}

export function after(dataset: MeasuredDataset, ...steps: PreparationStep[]): MeasuredDataset {
  return prepareMeasurement(dataset, steps).dataset;
}

export function analysisOf(dataset: MeasuredDataset, name: string, ...steps: PreparationStep[]) {
  return prepareMeasurement(dataset, steps).analyses.find((analysis) => analysis.name === name)!;
}

/** The trapezoid rule over the only axis, whichever way it runs. */
export function areaOf({ axes: [{ values }], re }: MeasuredDataset): number {
  return Math.abs(
    re.subarray(1).reduce((sum, value, k) => sum + ((value + re[k]) * (values[k + 1] - values[k])) / 2, 0),
  );
}
