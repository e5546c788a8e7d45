/**
 * The golden rule between two states whose baths are displaced from one another, to all orders in that displacement:
 * k = 2 Re ∫₀^∞ exp(iωt − Σ u g − γt) [Σ s C + (V* − i Σ p* ġ)(V − i Σ p ġ)] dt, summed over the families of baths.
 * With s = p = 0 it is Förster's rate, and with V from the baths alone that of modified Redfield theory.
 */
import { entryOf } from '../../data/collections.ts';
import { type Complex, complex, magnitude, phaseFactor, reciprocal, times } from '../../numerics/complex.ts';
import { exponentiate } from '../../numerics/exponentiate.ts';
import {
  addFourierIntegrals,
  legendreCoefficients,
  nodesOf,
  PANEL_NODES,
  roughness,
} from '../../numerics/panels.ts';
import type { Lineshape } from '../../systems/baths/lineshape.ts';

/** From donor d to acceptor a, with Q = ⟨a|Q|d⟩ and Δ = q_a − q_d. The lists are by family. */
export interface Transfer {
  /** ω = E_d − E_a + 2 Σ λ Δ·q_d. */
  readonly frequency: number;
  /** V = H_ad − 2 Σ λ Q·q_d. */
  readonly coupling: Complex;
  readonly dephasing: number;
  /** u = Δ², s = |Q|² and p = Q·Δ. */
  readonly contrasts: readonly number[];
  readonly strengths: readonly number[];
  readonly skews: readonly Complex[];
}

const MOST_DOUBLINGS = 60;
const MOST_HALVINGS = 10;
/** The integral ends once this many doublings of its range in a row have changed nothing. */
const QUIET_DOUBLINGS = 3;

export class GoldenRule {
  private readonly lineshapes: readonly Lineshape[];
  private readonly accuracy: number;
  /** No integrand changes much in this time. */
  private readonly instant: number;
  private readonly tables = new Map<number, Float64Array>();

  /** `fastest` is the highest frequency or rate that matters. */
  constructor(lineshapes: readonly Lineshape[], fastest: number, accuracy: number) {
    this.lineshapes = lineshapes;
    this.accuracy = accuracy;
    this.instant = Math.sqrt(accuracy) / fastest;
  }

  /** `size` is what the rate would be if nothing in the integral cancelled. It is infinite if that never ends. */
  rateOf(transfer: Transfer): { rate: number; size: number } {
    const slopes = this.lineshapes.map((lineshape) => lineshape.derivatives(this.instant)[1]);
    const first = slopes.reduce(
      (sum, slope, family) => sum + transfer.strengths[family] * slope.re,
      this.instant * magnitude(transfer.coupling) ** 2,
    );
    const sum = { rate: first, size: Math.abs(first) };
    for (let [doubling, quiet, before] = [0, 0, NaN]; doubling < MOST_DOUBLINGS; doubling++) {
      const start = this.instant * 2 ** doubling;
      this.addPanel(sum, transfer, start, 2 * start, 0);
      const whole = sum.rate + this.tailFrom(transfer, 2 * start);
      const isQuiet = Math.abs(whole - before) <= this.accuracy * sum.size;
      [quiet, before] = [isQuiet ? quiet + 1 : 0, whole];
      if (quiet === QUIET_DOUBLINGS) return { rate: 2 * whole, size: 2 * sum.size };
    }
    return { rate: Infinity, size: Infinity };
  }

  /** g, ġ and C by (time, family). */
  private tableAt(instants: Iterable<number>): Float64Array {
    const values = [...instants].flatMap((time) =>
      this.lineshapes.flatMap((lineshape) => lineshape.derivatives(time)),
    );
    return Float64Array.from(values.flatMap(({ re, im }) => [re, im]));
  }

  /** Without exp(iωt). */
  private integrandAt(transfer: Transfer, instants: ArrayLike<number>, table: Float64Array): Float64Array {
    const { coupling, contrasts, strengths, skews } = transfer;
    const values = new Float64Array(2 * instants.length);
    const factors = new Float64Array(2 * instants.length);
    for (let node = 0, at = 0; node < instants.length; node++) {
      let [leftRe, leftIm, rightRe, rightIm] = [coupling.re, -coupling.im, coupling.re, coupling.im];
      values[2 * node] = -transfer.dephasing * instants[node];
      for (let family = 0; family < contrasts.length; family++, at += 6) {
        const { re, im } = skews[family];
        values[2 * node] -= contrasts[family] * Math.max(0, table[at]);
        values[2 * node + 1] -= contrasts[family] * table[at + 1];
        leftRe += re * table[at + 3] - im * table[at + 2];
        leftIm -= re * table[at + 2] + im * table[at + 3];
        rightRe += re * table[at + 3] + im * table[at + 2];
        rightIm -= re * table[at + 2] - im * table[at + 3];
        factors[2 * node] += strengths[family] * table[at + 4];
        factors[2 * node + 1] += strengths[family] * table[at + 5];
      }
      factors[2 * node] += leftRe * rightRe - leftIm * rightIm;
      factors[2 * node + 1] += leftRe * rightIm + leftIm * rightRe;
    }
    exponentiate(values);
    for (let at = 0; at < values.length; at += 2) {
      const re = values[at];
      values[at] = re * factors[at] - values[at + 1] * factors[at + 1];
      values[at + 1] = re * factors[at + 1] + values[at + 1] * factors[at];
    }
    return values;
  }

  private addPanel(
    sum: { rate: number; size: number },
    transfer: Transfer,
    start: number,
    end: number,
    depth: number,
  ): void {
    const nodes = nodesOf([start, end]);
    // No two panels have the same middle.
    const table = entryOf(this.tables, (start + end) / 2, () => this.tableAt(nodes));
    const values = this.integrandAt(transfer, nodes, table);
    let size = 0;
    for (const value of values) size += (Math.abs(value) * (end - start)) / PANEL_NODES;
    const error = Math.sqrt(roughness(values, 0, 2) + roughness(values, 1, 2)) * (end - start);
    if (error > this.accuracy * (sum.size + size) && depth < MOST_HALVINGS) {
      this.addPanel(sum, transfer, start, (start + end) / 2, depth + 1);
      this.addPanel(sum, transfer, (start + end) / 2, end, depth + 1);
      return;
    }
    const integrals = new Float64Array(4);
    const parts = [legendreCoefficients(values, 0, 2), legendreCoefficients(values, 1, 2)];
    addFourierIntegrals(integrals, parts, [start, end], transfer.frequency);
    sum.rate += integrals[0] - integrals[3];
    sum.size += size;
  }

  /** The rest, if the integrand went on as an exponential. A zero-phonon line may never decay, but it turns. */
  private tailFrom(transfer: Transfer, time: number): number {
    const table = entryOf(this.tables, -time, () => this.tableAt([time]));
    const rate = transfer.contrasts.reduce(
      ({ re, im }, contrast, family) =>
        complex(re + contrast * table[6 * family + 2], im + contrast * table[6 * family + 3]),
      complex(transfer.dephasing, -transfer.frequency),
    );
    if (magnitude(rate) * time < 1) return 0;
    const [re, im] = this.integrandAt(transfer, [time], table);
    return times(times(complex(re, im), phaseFactor(transfer.frequency * time)), reciprocal(rate)).re;
  }
}
