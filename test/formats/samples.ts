import type { Axis, Dataset, Result } from '../../src-core/data/result.ts';

export function axisOf(name: string, values: number[], more: Partial<Axis> = {}): Axis {
  return { name, label: name, unit: '', values: Float64Array.from(values), ...more };
}

export function evenAxis(name: string, start: number, stop: number, count: number): Axis {
  const values = Array.from(
    { length: count },
    (_empty, index) => start + ((stop - start) * index) / (count - 1),
  );
  return axisOf(name, values, { unit: 'cm⁻¹' });
}

/** A dataset whose values are a function of the axes' values. */
export function datasetOf(name: string, axes: Axis[], valueAt: (...point: number[]) => number): Dataset {
  const points = axes.reduce<number[][]>(
    (outer, axis) => outer.flatMap((point) => Array.from(axis.values, (value) => [...point, value])),
    [[]],
  );
  return { name, label: name, unit: '', axes, re: Float64Array.from(points, (point) => valueAt(...point)) };
}

export function resultOf(...datasets: Dataset[]): Result {
  const settings = { propagator: 'uf2' };
  return {
    datasets,
    warnings: [],
    settings,
    errorEstimate: 1e-4,
    seconds: 1,
    citations: [],
    engineVersion: '1',
  };
}
