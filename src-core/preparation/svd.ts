/** The singular value decomposition D = Σₖ sₖ uₖ vₖᵀ, from the eigenvectors of D Dᵀ on the shorter axis. */
import { refuse } from '../data/analysis/axes.ts';
import type { MeasuredDataset } from '../data/measurement.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { counting } from '../data/series.ts';
import { product } from '../numerics/algebra.ts';
import { complex } from '../numerics/complex.ts';
import { hermitianEigen } from '../numerics/hermitian-eigen.ts';
import { adjointOf, matrixFrom } from '../numerics/matrix.ts';
import { withScope } from '../numerics/memory.ts';
import type { StepOf } from './schema.ts';
import { fromTraces, realTraces, type StepOutcome, type Trace } from './traces.ts';

const LONGEST_SHORT_AXIS = 1500;
const LISTED_VALUES = 20;

/** Wholly masked rows and columns are zero, which takes them out; a lone gap takes its neighbour's value. */
function withGapsFilled(traces: readonly Trace[], isColumnUsed: readonly boolean[]) {
  let gaps = 0;
  const rows = traces.map(({ values, weights }) => {
    const firstUsed = weights.findIndex((weight) => weight > 0);
    if (firstUsed < 0) return values;
    let last = values[firstUsed];
    return values.map((value, k) => {
      if (weights[k] > 0) return (last = value);
      gaps += Number(isColumnUsed[k]);
      return isColumnUsed[k] ? last : 0;
    });
  });
  return { rows, gaps };
}

/** All singular values, descending, and the first left vectors, each with its largest entry positive. */
function decompose(rows: readonly Float64Array[], count: number) {
  return withScope((scope) => {
    const matrix = matrixFrom(scope, rows.length, rows[0].length, (row, column) =>
      complex(rows[row][column]),
    );
    const { values, vectors } = hermitianEigen(scope, product(scope, matrix, adjointOf(scope, matrix)));
    const left = Array.from({ length: count }, (_, k) => {
      const vector = Float64Array.from(rows, (_row, index) => vectors.get(index, rows.length - 1 - k).re);
      const sign = Math.sign(
        vector.reduce((most, value) => (Math.abs(value) > Math.abs(most) ? value : most)),
      );
      return vector.map((value) => sign * value);
    });
    return { singularValues: values.toReversed().map((value) => Math.sqrt(Math.max(0, value))), left };
  });
}

function componentAxis(count: number): Axis {
  const entries = Array.from({ length: count }, (_, k) => `Component ${k + 1}`);
  return { name: 'component', label: 'Component', unit: '', values: counting(count), entries };
}

function vectorDataset(axis: Axis, vectors: readonly Float64Array[], isUsed: readonly boolean[]): Dataset {
  return {
    name: `${axis.name}Vectors`,
    label: `Singular vectors (${axis.label.toLowerCase()})`,
    unit: '',
    axes: [componentAxis(vectors.length), axis],
    re: Float64Array.from(
      vectors.flatMap((vector) => Array.from(vector, (value, k) => (isUsed[k] ? value : NaN))),
    ),
  };
}

export function singularValues(dataset: MeasuredDataset, step: StepOf<'svd'>): StepOutcome {
  if (dataset.axes.length !== 2)
    refuse(`This needs a matrix, but the data have ${dataset.axes.length} axes.`);
  const long = dataset.axes[0].values.length > dataset.axes[1].values.length ? 0 : 1;
  const traces = realTraces(dataset, long);
  if (traces.length > LONGEST_SHORT_AXIS)
    refuse(`One axis must have at most ${LONGEST_SHORT_AXIS} points. Bin it first.`);
  const isRowUsed = traces.map(({ weights }) => weights.some((weight) => weight > 0));
  const isColumnUsed = Array.from(traces[0].weights, (_, k) => traces.some(({ weights }) => weights[k] > 0));
  if (!isRowUsed.includes(true)) refuse('Every point is masked or missing.');
  const { rows, gaps } = withGapsFilled(traces, isColumnUsed);
  const count = Math.min(step.components, rows.length);
  const { singularValues: values, left } = decompose(rows, count);
  // sₖ vₖ = Dᵀ uₖ.
  const projections = left.map((u) =>
    rows[0].map((_, k) => rows.reduce((sum, row, j) => sum + u[j] * row[k], 0)),
  );
  const right = projections.map((projection, k) => projection.map((value) => value / (values[k] || 1)));
  const filtered = () =>
    traces.map(({ weights }, j) =>
      weights.map((weight, k) =>
        weight > 0 ? left.reduce((sum, u, c) => sum + u[j] * projections[c][k], 0) : NaN,
      ),
    );

  const squares = (part: Float64Array) => part.reduce((sum, value) => sum + value ** 2, 0);
  const share = (100 * squares(values.subarray(0, count))) / (squares(values) || 1);
  const listed = values.slice(0, Math.max(count, LISTED_VALUES));
  const { entries: _entries, ...numbered } = componentAxis(listed.length);
  return {
    dataset: step.filter ? { ...dataset, re: fromTraces(dataset, long, filtered()) } : dataset,
    notes: [
      `Singular values: ${Array.from(listed.subarray(0, count + 2), (value) => Number(value.toPrecision(3))).join(', ')}.`,
      `The first ${count} hold ${share.toFixed(2)}% of the sum of squares.`,
      ...(gaps > 0 ? [`${gaps} masked or missing points took a neighbour’s value.`] : []),
    ],
    warnings: step.filter
      ? ['Filtered data have correlated noise, so a fit’s errors will come out too small.']
      : [],
    analyses: [
      { name: 'singularValues', label: 'Singular values', unit: dataset.unit, axes: [numbered], re: listed },
      vectorDataset(dataset.axes[1 - long], left, isRowUsed),
      vectorDataset(dataset.axes[long], right, isColumnUsed),
    ],
  };
}
