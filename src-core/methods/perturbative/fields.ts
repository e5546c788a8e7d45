import type { ComplexVector } from '../../data/values.ts';
import { isotropicWeights } from '../../fields/orientation.ts';
import { conjugateVector } from '../../fields/pulse.ts';
import { type Complex, magnitude, ONE, ZERO } from '../../numerics/complex.ts';
import { entryCount } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import type { SignalRequest } from '../solver.ts';
import { maskOf, type Node, pulseOf } from './network.ts';

/** How often each field has acted along each of its directions: entry field × directions + direction. */
export type Tally = readonly number[];

/** The fields of a request, the molecular directions along which they act, and the average that joins those. */
export class Fields {
  readonly directionCount: number;
  /** How often each field acts in the signal. */
  readonly required: readonly number[];
  readonly untouched: Tally;
  /** The product of the lengths of the polarization vectors, which no orientational weight exceeds. */
  readonly strength: number;
  private readonly request: SignalRequest;
  private readonly axes: readonly number[];
  private readonly average?: (axes: readonly number[]) => Complex;
  private readonly weights = new Map<string, Complex>();

  constructor(request: SignalRequest, system: QuantumSystem) {
    const { pulses, detector, isotropic } = request;
    this.request = request;
    this.axes = [0, 1, 2].filter((axis) => entryCount(system.raising[axis]) > 0);
    this.directionCount = isotropic ? this.axes.length : 1;
    this.required = pulses.flatMap((pulse) => pulse.interactions);
    this.untouched = Array.from({ length: this.required.length * this.directionCount }, () => 0);
    const laboratory = this.required.flatMap((count, field) =>
      Array.from({ length: count }, () => this.polarization(field)),
    );
    if ('analyzer' in detector) laboratory.push(detector.analyzer);
    const lengths = laboratory.map((vector) => Math.hypot(...vector.map(magnitude)));
    this.strength = isotropic ? lengths.reduce((a, b) => a * b) : 1;
    if (isotropic) this.average = isotropicWeights(laboratory);
  }

  /** The molecular-frame vector along which a field acts. */
  direction(field: number, direction: number): ComplexVector {
    return this.average ? this.axis(direction) : this.polarization(field);
  }

  /** The molecular-frame vectors along which the polarization is read. */
  analyzers(analyzer: ComplexVector): ComplexVector[] {
    return this.average ? this.axes.map((_, direction) => this.axis(direction)) : [analyzer];
  }

  after(tally: Tally, field: number, direction: number): Tally {
    return tally.map((count, index) =>
      index === field * this.directionCount + direction ? count + 1 : count,
    );
  }

  /** How often each field has acted, in any direction. */
  totals(tally: Tally): number[] {
    const totals = this.required.map(() => 0);
    tally.forEach((count, index) => (totals[Math.floor(index / this.directionCount)] += count));
    return totals;
  }

  /** The orientational weight of a complete tally, read along analyzer number `read` if there is an analyzer. */
  weight(tally: Tally, read?: number): Complex {
    if (!this.average) return ONE;
    const key = `${tally} ${read}`;
    if (!this.weights.has(key)) {
      const axes = tally.flatMap((count, index) =>
        Array.from({ length: count }, () => index % this.directionCount),
      );
      this.weights.set(key, this.average(read === undefined ? axes : [...axes, read]));
    }
    return this.weights.get(key)!;
  }

  /** What a node's place in the network follows from, given how often each field has acted. */
  describe(totals: readonly number[]): Pick<Node, 'frame' | 'counts' | 'acted' | 'complete'> {
    const { pulses } = this.request;
    const counts = pulses.map((_, pulse) => totals[2 * pulse] + totals[2 * pulse + 1]);
    return {
      frame: pulses.reduce(
        (sum, { carrier }, pulse) => sum + (totals[2 * pulse] - totals[2 * pulse + 1]) * carrier,
        0,
      ),
      counts,
      acted: maskOf(counts.map((count) => count > 0)),
      complete: maskOf(
        pulses.map(({ interactions }, pulse) => counts[pulse] === interactions[0] + interactions[1]),
      ),
    };
  }

  private polarization(field: number): ComplexVector {
    const { polarization } = this.request.pulses[pulseOf(field)];
    return field % 2 === 0 ? polarization : conjugateVector(polarization);
  }

  private axis(direction: number): ComplexVector {
    const component = (axis: number) => (axis === this.axes[direction] ? ONE : ZERO);
    return [component(0), component(1), component(2)];
  }
}
