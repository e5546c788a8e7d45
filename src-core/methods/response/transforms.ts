/** ∫₀^∞ exp(iωt − ηt) f(t) dt from samples on panels, exact for their polynomials at any frequency. */
import { entryOf } from '../../data/collections.ts';
import { multiplyInto, scaleRowsInto } from '../../numerics/algebra.ts';
import { complex } from '../../numerics/complex.ts';
import { exponentiate } from '../../numerics/exponentiate.ts';
import { type Matrix, matrixFrom, transposeOf, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { fourierMoments, PANEL_NODES, TO_LEGENDRE } from '../../numerics/panels.ts';
import type { TimeAxis } from './sampling.ts';

/** Panels whose weights are held at once. */
const PANELS_TOGETHER = 80;

export function matrixOf(scope: Scope, values: Float64Array, rows: number): Matrix {
  const matrix = uninitialized(scope, rows, values.length / (2 * rows));
  matrix.data.set(values);
  return matrix;
}

/** An axis that ends too early fades out over its second half, which widens the lines but leaves no ripples. */
function windowAt({ edges, damping = 0, isCut }: TimeAxis, time: number): number {
  const fade = isCut ? Math.sin(Math.PI * Math.max(0.5, time / edges!.at(-1)!)) ** 2 : 1;
  return fade * Math.exp(-damping * time);
}

function momentsAt(frequencies: readonly number[], width: number): Float64Array {
  const table = new Float64Array(PANEL_NODES * frequencies.length);
  const moments = new Float64Array(PANEL_NODES);
  for (let column = 0; column < frequencies.length; column++) {
    fourierMoments(moments, (frequencies[column] * width) / 2);
    for (let n = 0; n < PANEL_NODES; n++) table[n * frequencies.length + column] = width * moments[n];
  }
  return table;
}

/** The integral of each Legendre polynomial, by (degree, frequency), over the panel with this middle. */
function fillIntegrals(
  out: Float64Array,
  moments: Float64Array,
  frequencies: readonly number[],
  middle: number,
) {
  const count = frequencies.length;
  const phases = new Float64Array(2 * count);
  for (let column = 0; column < count; column++) phases[2 * column + 1] = frequencies[column] * middle;
  exponentiate(phases);
  for (let n = 0; n < PANEL_NODES; n += 2) {
    for (let column = 0, even = n * count, odd = even + count; column < count; column++, even++, odd++) {
      out[2 * even] = moments[even] * phases[2 * column];
      out[2 * even + 1] = moments[even] * phases[2 * column + 1];
      out[2 * odd] = -moments[odd] * phases[2 * column + 1];
      out[2 * odd + 1] = moments[odd] * phases[2 * column];
    }
  }
}

/** By (node, frequency), for `count` panels from `first` on. */
export function transformWeights(
  scope: Scope,
  axis: TimeAxis,
  frequencies: readonly number[],
  first = 0,
  count = axis.edges!.length - 1,
): Matrix {
  const weights = uninitialized(scope, count * PANEL_NODES, frequencies.length);
  const byWidth = new Map<string, Float64Array>();
  withScope((work) => {
    const toLegendre = matrixFrom(work, PANEL_NODES, PANEL_NODES, (node, n) => complex(TO_LEGENDRE[n][node]));
    const windowed = uninitialized(work, PANEL_NODES, PANEL_NODES);
    const integrals = uninitialized(work, PANEL_NODES, frequencies.length);
    for (let panel = first; panel < first + count; panel++) {
      const [start, end] = axis.edges!.slice(panel, panel + 2);
      const moments = entryOf(byWidth, (end - start).toPrecision(12), () =>
        momentsAt(frequencies, end - start),
      );
      fillIntegrals(integrals.data, moments, frequencies, (start + end) / 2);
      const windowOf = (node: number) => complex(windowAt(axis, axis.times[panel * PANEL_NODES + node]));
      scaleRowsInto(windowed, toLegendre, matrixFrom(work, PANEL_NODES, 1, windowOf));
      multiplyInto(weights.rowRange((panel - first) * PANEL_NODES, PANEL_NODES), windowed, integrals);
    }
  });
  return weights;
}

/** The transform of one axis to given frequencies. It keeps its weights for as long as the panels stay the same. */
export class Transform {
  readonly frequencies: readonly number[];
  private readonly scope: Scope;
  private kept?: { readonly axis: TimeAxis; readonly weights: Matrix };

  constructor(scope: Scope, frequencies: readonly number[]) {
    this.scope = scope;
    this.frequencies = frequencies;
  }

  /** `values` are flat over (anything, axis, `inner` entries). */
  apply(values: Float64Array, axis: TimeAxis, inner: number): Float64Array {
    const [nodes, count] = [axis.times.length, this.frequencies.length];
    const outer = values.length / (2 * nodes * inner);
    return withScope((work) => {
      const source = matrixOf(work, values, inner === 1 ? outer : outer * nodes);
      const result = inner === 1 ? zeros(work, outer, count) : zeros(work, outer * count, inner);
      this.forEachPart(axis, (weights, first) => {
        if (inner === 1) return multiplyInto(result, source.columnRange(first, weights.rows), weights, true);
        const rows = transposeOf(work, weights);
        for (let block = 0; block < outer; block++) {
          const part = source.rowRange(block * nodes + first, weights.rows);
          multiplyInto(result.rowRange(block * count, count), rows, part, true);
        }
      });
      return result.data.slice();
    });
  }

  private forEachPart(axis: TimeAxis, use: (weights: Matrix, firstNode: number) => void): void {
    const panels = axis.edges!.length - 1;
    if (panels <= PANELS_TOGETHER) {
      const { kept } = this;
      if (!kept || kept.axis.edges !== axis.edges || kept.axis.isCut !== axis.isCut)
        this.kept = { axis, weights: transformWeights(this.scope, axis, this.frequencies) };
      return use(this.kept!.weights, 0);
    }
    for (let first = 0; first < panels; first += PANELS_TOGETHER) {
      const count = Math.min(PANELS_TOGETHER, panels - first);
      withScope((work) =>
        use(transformWeights(work, axis, this.frequencies, first, count), first * PANEL_NODES),
      );
    }
  }
}

/** Transforms those axes that have a transform. `inner` entries follow the last axis. */
export function transformed(
  values: Float64Array,
  axes: readonly TimeAxis[],
  transforms: readonly (Transform | undefined)[],
  inner = 1,
): Float64Array {
  let [result, following] = [values, inner];
  for (let place = axes.length - 1; place >= 0; place--) {
    const transform = transforms[place];
    if (transform) result = transform.apply(result, axes[place], following);
    following *= transform?.frequencies.length ?? axes[place].times.length;
  }
  return result;
}
