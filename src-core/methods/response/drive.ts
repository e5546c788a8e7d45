/** One interaction's field in the rotating frame, and integrals over it. Times count from the centre of its pulse. */
import { bandwidthOf, type Envelope } from '../../fields/envelope.ts';
import type { Pulse } from '../../fields/pulse.ts';
import { type Complex, conjugate, ONE, phaseFactor, times } from '../../numerics/complex.ts';
import { interpolationWeights, PANEL_NODES, panelAt } from '../../numerics/panels.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import type { Field } from './orderings.ts';

/** The share of the accuracy that the ends of a pulse may hold. */
const WINDOW_SHARE = 0.05;
/** Towards its band edge a pulse is so weak that it needs less than full accuracy. */
const BAND_SHARE = 0.7;

export function windowOf({ envelope }: Pick<Pulse, 'envelope'>, accuracy: number): readonly [number, number] {
  return envelope?.window(WINDOW_SHARE * accuracy) ?? [0, 0];
}

/** The phase across a panel at which its polynomial, or its quadrature, still has an accuracy. */
export function phaseLimits(accuracy: number): { interpolation: number; quadrature: number } {
  return { interpolation: 2 * (3e11 * accuracy) ** (1 / 12), quadrature: (1e37 * accuracy) ** (1 / 24) };
}

/** Visits the nodes of a Gauss rule for an integrand that varies at `rate`. */
export function forEachNode(
  [start, end]: readonly [number, number],
  rate: number,
  phaseLimit: number,
  visit: (point: number, weight: number) => void,
): void {
  if (!(end > start)) return;
  const share = ((end - start) * rate) / phaseLimit;
  const pieces = Math.max(1, Math.ceil(share));
  const { nodes, weights } = gaussLegendre(Math.ceil(4 + ((PANEL_NODES - 4) * share) / pieces));
  const width = (end - start) / pieces;
  for (let piece = 0; piece < pieces; piece++) {
    for (let node = 0; node < nodes.length; node++)
      visit(start + width * (piece + nodes[node]), width * weights[node]);
  }
}

/** Those of a function that varies at `rate`, and the phase that one Gauss rule may span. */
export interface Panels {
  readonly edges: readonly number[];
  readonly rate: number;
  readonly phaseLimit: number;
}

/** Adds a complex multiple of one panel's real weights, from `out[start]` on. */
export function addMultiple(
  out: Float64Array,
  start: number,
  weights: Float64Array,
  { re, im }: Complex,
): void {
  for (let node = 0, at = start; node < PANEL_NODES; node++, at += 2) {
    out[at] += re * weights[node];
    out[at + 1] += im * weights[node];
  }
}

const interpolation = new Float64Array(PANEL_NODES);

export class Drive {
  /** Its place in the list of pulses, which orders impulses that coincide. */
  readonly pulse: number;
  readonly start: number;
  readonly end: number;
  /** How fast its envelope varies, and its carrier in the frame. */
  readonly band: number;
  readonly detuning: number;
  readonly envelope?: Envelope;
  private readonly sign: number;

  constructor(
    shape: Pick<Pulse, 'envelope' | 'carrier'>,
    { pulse, sign }: Field,
    frame: number,
    accuracy: number,
  ) {
    this.pulse = pulse;
    this.sign = sign;
    this.envelope = shape.envelope;
    [this.start, this.end] = windowOf(shape, accuracy);
    this.band = shape.envelope ? BAND_SHARE * bandwidthOf(shape.envelope) : 0;
    this.detuning = shape.envelope ? shape.carrier - frame : 0;
  }

  get rate(): number {
    return this.band + Math.abs(this.detuning);
  }

  /** For an impulse, its area. */
  at(time: number): Complex {
    if (!this.envelope) return ONE;
    const value = times(this.envelope.at(time), phaseFactor(-this.detuning * time));
    return this.sign > 0 ? value : conjugate(value);
  }

  /**
   * Calls `deposit` with the weight of each node in ∫ f(direction (t − centre)) p(t) dt, for a function p on
   * panels. A node may come more than once.
   */
  project(
    { edges, rate, phaseLimit }: Panels,
    centre: number,
    direction: 1 | -1,
    deposit: (firstNode: number, weights: Float64Array, factor: Complex) => void,
  ): void {
    const visitIn = (panel: number) => (time: number, weight: number) => {
      interpolationWeights(interpolation, edges[panel], edges[panel + 1], time);
      const { re, im } = this.at(direction * (time - centre));
      deposit(panel * PANEL_NODES, interpolation, { re: weight * re, im: weight * im });
    };
    if (!this.envelope) {
      if (centre <= edges.at(-1)!) visitIn(panelAt(edges, centre))(centre, 1);
      return;
    }
    const [from, to] =
      direction > 0 ? [centre + this.start, centre + this.end] : [centre - this.end, centre - this.start];
    for (let panel = panelAt(edges, from); panel + 1 < edges.length && edges[panel] < to; panel++) {
      const range = [Math.max(from, edges[panel]), Math.min(to, edges[panel + 1])] as const;
      forEachNode(range, rate + this.rate, phaseLimit, visitIn(panel));
    }
  }
}

/** Whether an impulse acts before another that comes `lead` later. Times within `instant` coincide. */
export function actsFirst(earlier: Drive, later: Drive, lead: number, instant: number): boolean {
  return lead > instant || (lead >= -instant && earlier.pulse <= later.pulse);
}
