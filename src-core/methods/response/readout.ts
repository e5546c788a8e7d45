/** The last integrals of a convolution: over the time s of the last interaction, and over the time t that follows it. */
import { entryOf } from '../../data/collections.ts';
import { product, scaleRowsInto } from '../../numerics/algebra.ts';
import { type Complex, scaled, times } from '../../numerics/complex.ts';
import { exponentiate } from '../../numerics/exponentiate.ts';
import { type Matrix, matrixFrom } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { interpolationWeights, nodesOf, PANEL_NODES, weightsOf } from '../../numerics/panels.ts';
import { actsFirst, addMultiple, type Drive, type Panels } from './drive.ts';

/** What the last interaction makes at one set of delays. Times count from the centre of its pulse. */
export interface Emission {
  /** Of the panels of s; none for an impulse, which has the one time 0. */
  readonly edges?: readonly number[];
  /** The same for the same edges. */
  readonly key: string;
  readonly times: Float64Array;
  /** The field at each s, times its quadrature weight. */
  readonly weights: readonly Complex[];
  /** By (s, t), for each channel. */
  readonly states: readonly Matrix[];
}

export function weightedField(drive: Drive, edges: readonly number[]): Complex[] {
  const weights = weightsOf(edges);
  return Array.from(nodesOf(edges), (time, node) => scaled(drive.at(time), weights[node]));
}

/** ∫∫ exp((iω − η)(centre + s + t)) f(s) Y(s, t), for each channel. `transform` does the integral over t. */
export function spectraOf(
  scope: Scope,
  { times: instants, weights, states }: Emission,
  centre: number,
  detector: { frequencies: readonly number[]; damping: number; transform: Matrix },
): Float64Array[] {
  const { frequencies, damping, transform } = detector;
  const count = frequencies.length;
  const phases = new Float64Array(2 * instants.length * count);
  for (let row = 0, at = 0; row < instants.length; row++) {
    for (let column = 0; column < count; column++, at += 2)
      phases[at + 1] = frequencies[column] * (centre + instants[row]);
  }
  exponentiate(phases);
  const factorOf = (row: number) => scaled(weights[row], Math.exp(-damping * (centre + instants[row])));
  const factors = matrixFrom(scope, instants.length, 1, factorOf);
  return states.map((state) => {
    const spectra = product(scope, state, transform);
    scaleRowsInto(spectra, spectra, factors);
    const { data } = spectra;
    const sums = new Float64Array(2 * count);
    for (let at = 0; at < phases.length;) {
      for (let place = 0; place < sums.length; place += 2, at += 2) {
        sums[place] += data[at] * phases[at] - data[at + 1] * phases[at + 1];
        sums[place + 1] += data[at] * phases[at + 1] + data[at + 1] * phases[at];
      }
    }
    return sums;
  });
}

/** The weight of each (s, t) node in a reading: a run of one panel's nodes from each place. */
type Kernel = Map<number, Float64Array>;

const MOST_KERNELS = 2000;

/** Reads emissions with a field: a local oscillator, the pulse that makes a population, or an instant of time. */
export class FieldReader {
  private readonly last: Drive;
  private readonly reading: Drive;
  private readonly panels: Panels;
  private readonly instant: number;
  /** Emissions on the same panels share them. */
  private readonly kernels = new Map<string, Map<number, Kernel>>();
  private kernelCount = 0;

  constructor(last: Drive, reading: Drive, panels: Panels, instant: number) {
    this.last = last;
    this.reading = reading;
    this.panels = panels;
    this.instant = instant;
  }

  /** ∫∫ f(s) Y(s, t) reading(s + t − centre) for each centre, as (re, im) pairs, for each channel. */
  read(emission: Emission, centres: readonly number[]): Float64Array[] {
    if (this.kernelCount > MOST_KERNELS) {
      this.kernels.clear();
      this.kernelCount = 0;
    }
    const kernels = entryOf(this.kernels, emission.key, () => new Map());
    const readings = emission.states.map(() => new Float64Array(2 * centres.length));
    centres.forEach((centre, index) => {
      const kernel = kernels.get(centre) ?? this.kernelOf(emission, centre);
      if (!kernels.has(centre) && this.kernelCount++ <= MOST_KERNELS) kernels.set(centre, kernel);
      emission.states.forEach(({ data }, channel) =>
        readings[channel].set(weightedSum(kernel, data), 2 * index),
      );
    });
    return readings;
  }

  private kernelOf({ edges, times: instants, weights }: Emission, centre: number): Kernel {
    const kernel: Kernel = new Map();
    const columns = (this.panels.edges.length - 1) * PANEL_NODES;
    const add = (row: number, first: number, along: Float64Array, factor: Complex) =>
      addMultiple(
        entryOf(kernel, row * columns + first, () => new Float64Array(2 * PANEL_NODES)),
        0,
        along,
        factor,
      );
    const isInstant = !this.reading.envelope;
    if (isInstant && !edges && !actsFirst(this.last, this.reading, centre, this.instant)) return kernel;
    const finished = isInstant && edges ? edges.filter((edge) => edge <= centre).length - 1 : Infinity;
    for (let row = 0; row < Math.min(instants.length, finished * PANEL_NODES); row++) {
      this.reading.project(this.panels, centre - instants[row], 1, (first, along, factor) =>
        add(row, first, along, times(factor, weights[row])),
      );
    }
    if (!edges || finished < 0 || finished >= edges.length - 1) return kernel;

    // The panel of s within which the instant falls counts only up to then.
    const range = [edges[finished], centre];
    const [fields, between] = [weightedField(this.last, range), new Float64Array(PANEL_NODES)];
    nodesOf(range).forEach((time, node) => {
      interpolationWeights(between, edges[finished], edges[finished + 1], time);
      this.reading.project(this.panels, centre - time, 1, (first, along) =>
        between.forEach((share, row) =>
          add(finished * PANEL_NODES + row, first, along, scaled(fields[node], share)),
        ),
      );
    });
    return kernel;
  }
}

function weightedSum(kernel: Kernel, values: Float64Array): [number, number] {
  let re = 0;
  let im = 0;
  for (const [place, weights] of kernel) {
    for (let node = 0, at = 2 * place; node < weights.length; node += 2, at += 2) {
      re += weights[node] * values[at] - weights[node + 1] * values[at + 1];
      im += weights[node] * values[at + 1] + weights[node + 1] * values[at];
    }
  }
  return [re, im];
}
