/**
 * The squared flows of amplitude into and out of each element of a basis, relative to the squared norm of the physical
 * ket or bra that it belongs to. Source: Citty et al. 2024, Eqs. D1 to D18.
 */
import { entryOf } from '../../data/collections.ts';
import type { Auxiliaries, Auxiliary } from './auxiliaries.ts';
import type { Basis } from './basis.ts';
import type { Network } from './network.ts';
import { occupationAt, type Wave } from './wave.ts';

/** A ket or bra with less than this share of the squared norm is resolved as if it had that. */
const LEAST_SHARE = 1e-2;

const squared = ({ re, im }: { re: number; im: number }) => re * re + im * im;

export class Fluxes {
  readonly basis: Basis;
  /** By (member, mode): the flux to the auxiliary with one more quantum, and whether that one is in the basis. */
  readonly up: Float64Array;
  readonly isLinked: Uint8Array;
  private readonly network: Network;
  private readonly auxiliaries: Auxiliaries;
  /** By (slot, member): |ψ|², and |dψ/dt + ψ/step|². */
  private readonly sizes: Float64Array;
  private readonly inflows: Float64Array;
  /** By (bath, member): |Lψ|² and |(L − ⟨L⟩)ψ|². */
  private readonly coupled: Float64Array;
  private readonly deviations: Float64Array;
  private readonly means: Float64Array;
  /** |Hψ|² of each member, in the slots that border on the basis. */
  private readonly outside = new Map<number, Float64Array>();

  constructor(wave: Wave, slope: Float64Array, step: number, network: Network, auxiliaries: Auxiliaries) {
    const { slots, members, baths, modes } = wave.basis;
    this.basis = wave.basis;
    this.network = network;
    this.auxiliaries = auxiliaries;
    this.sizes = new Float64Array(slots.length * members.length);
    this.inflows = new Float64Array(slots.length * members.length);
    this.coupled = new Float64Array(baths.length * members.length);
    this.deviations = new Float64Array(baths.length * members.length);
    this.means = new Float64Array(baths.length);
    this.up = new Float64Array(members.length * modes.length);
    this.isLinked = new Uint8Array(members.length * modes.length);

    const halves = [0, 0];
    slots.forEach((slot, place) => (halves[this.halfOf(slot)] += occupationAt(wave, place)));
    const norm = halves[0] + halves[1];
    const scales = halves.map((half) => 1 / Math.max(half, LEAST_SHARE * norm));
    this.measureSlots(wave.vector, slope, step, scales);
    this.measureBaths(wave, norm);
    this.measureRaising();
    this.measureOutside(wave.vector, scales);
  }

  /** The flux from a member to the one without a quantum of a mode. */
  down(member: number, mode: number): number {
    const { modes, modeBaths, members } = this.basis;
    const { amplitude, rate } = this.network.modes[modes[mode]];
    return (squared(amplitude) / squared(rate)) * this.deviations[modeBaths[mode] * members.length + member];
  }

  /** Of dropping each member. */
  memberErrors(): Float64Array {
    const { members, modes, modePlaces } = this.basis;
    const errors = new Float64Array(members.length);
    for (let member = 0; member < members.length; member++) {
      let sum = 0;
      for (let at = member; at < this.inflows.length; at += members.length) sum += this.inflows[at];
      for (let mode = 0; mode < modes.length; mode++) sum += this.up[member * modes.length + mode];
      for (const mode of members[member].modes) sum += this.down(member, modePlaces.get(mode)!);
      errors[member] = sum;
    }
    for (const flows of this.outside.values())
      for (let member = 0; member < members.length; member++) errors[member] += flows[member];
    return errors;
  }

  /** Of dropping each slot, once only the `kept` members and the `added` ones remain. */
  slotErrors(kept: readonly number[], added: readonly Auxiliary[]): Float64Array {
    const { slots, members } = this.basis;
    const errors = new Float64Array(slots.length);
    slots.forEach((slot, place) => {
      let hopping = 0;
      this.network.forEachHop(slot, (other, re, im) => (hopping += other === slot ? 0 : re * re + im * im));
      const first = place * members.length;
      for (const member of kept)
        errors[place] += this.inflows[first + member] + hopping * this.sizes[first + member];
    });
    for (const member of added) this.addFeeding(errors, member);
    return errors;
  }

  /** Of not adding each slot that borders on the basis. */
  outsideErrors(kept: readonly number[]): Map<number, number> {
    const errors = new Map<number, number>();
    this.outside.forEach((flows, slot) =>
      errors.set(
        slot,
        kept.reduce((sum, member) => sum + flows[member], 0),
      ),
    );
    return errors;
  }

  private halfOf(slot: number): number {
    return slot < this.network.size ? 0 : 1;
  }

  /** Adds what each slot sends to a new member from the members next to it. */
  private addFeeding(errors: Float64Array, target: Auxiliary): void {
    const { members, memberPlaces, modePlaces, modeBaths, couplings } = this.basis;
    const add = (source: Auxiliary, mode: number, factor: number, isFromAbove: boolean) => {
      const member = memberPlaces.get(source);
      if (member === undefined) return;
      const bath = modeBaths[modePlaces.get(mode)!];
      for (let slot = 0; slot < errors.length; slot++) {
        const element = couplings[bath * errors.length + slot] - (isFromAbove ? this.means[bath] : 0);
        errors[slot] += factor * element ** 2 * this.sizes[slot * members.length + member];
      }
    };
    this.auxiliaries.lowered(target).forEach((below, at) => {
      const mode = target.modes[at];
      add(below, mode, target.quanta[at] ** 2 * squared(this.network.modes[mode].rate), false);
    });
    target.above?.forEach((above, mode) => {
      const { amplitude, rate } = this.network.modes[mode];
      add(above, mode, squared(amplitude) / squared(rate), true);
    });
  }

  private measureSlots(
    vector: Float64Array,
    slope: Float64Array,
    step: number,
    scales: readonly number[],
  ): void {
    const { slots, members } = this.basis;
    for (let place = 0, at = 0; place < slots.length; place++) {
      const scale = scales[this.halfOf(slots[place])];
      for (let member = 0; member < members.length; member++, at++) {
        const re = vector[2 * at];
        const im = vector[2 * at + 1];
        const { damping } = members[member];
        const growth = 1 / step - damping.re;
        const flowRe = slope[2 * at] + growth * re + damping.im * im;
        const flowIm = slope[2 * at + 1] + growth * im - damping.im * re;
        this.sizes[at] = scale * (re * re + im * im);
        this.inflows[at] = scale * (flowRe * flowRe + flowIm * flowIm);
      }
    }
  }

  /** |(L − ⟨L⟩)ψ|² = ⟨L⟩² |ψ|² + Σ L (L − 2⟨L⟩) |ψ|², in which the sum has few terms. */
  private measureBaths(wave: Wave, norm: number): void {
    const { slots, members, baths, couplings } = this.basis;
    const { sizes, coupled, deviations } = this;
    const count = members.length;
    const totals = new Float64Array(count);
    for (let first = 0; first < sizes.length; first += count)
      for (let member = 0; member < count; member++) totals[member] += sizes[first + member];
    for (let bath = 0; bath < baths.length; bath++) {
      let mean = 0;
      for (let slot = 0; slot < slots.length; slot++)
        mean += (couplings[bath * slots.length + slot] * occupationAt(wave, slot)) / norm;
      this.means[bath] = mean;
      for (let member = 0; member < count; member++)
        deviations[bath * count + member] = mean * mean * totals[member];
      for (let slot = 0; slot < slots.length; slot++) {
        const coupling = couplings[bath * slots.length + slot];
        for (let member = 0; coupling !== 0 && member < count; member++) {
          const size = coupling * sizes[slot * count + member];
          coupled[bath * count + member] += coupling * size;
          deviations[bath * count + member] += (coupling - 2 * mean) * size;
        }
      }
    }
  }

  private measureRaising(): void {
    const { members, modes, modeBaths, modePlaces, links } = this.basis;
    const { up, coupled, auxiliaries } = this;
    const rates = modes.map((mode) => squared(this.network.modes[mode].rate));
    members.forEach((auxiliary, member) => {
      const first = member * modes.length;
      for (let mode = 0; mode < modes.length; mode++) {
        if (auxiliaries.canRaise(auxiliary, modes[mode]))
          up[first + mode] = rates[mode] * coupled[modeBaths[mode] * members.length + member];
      }
      for (let at = 0; at < auxiliary.modes.length; at++)
        up[first + modePlaces.get(auxiliary.modes[at])!] *= (auxiliary.quanta[at] + 1) ** 2;
    });
    for (let mode = 0; mode < modes.length; mode++) {
      for (let link = links.starts[mode]; link < links.starts[mode + 1]; link++)
        this.isLinked[links.triples[3 * link] * modes.length + mode] = 1;
    }
  }

  private measureOutside(vector: Float64Array, scales: readonly number[]): void {
    const { slots, slotPlaces, columnLength } = this.basis;
    slots.forEach((slot, place) =>
      this.network.forEachHop(slot, (other, re, im) => {
        if (slotPlaces.has(other)) return;
        const flows = entryOf(this.outside, other, () => new Float64Array(columnLength));
        // H[other, slot] is the conjugate of H[slot, other].
        for (let at = 0, from = place * columnLength; at < columnLength; at += 2, from += 2) {
          flows[at] += re * vector[from] + im * vector[from + 1];
          flows[at + 1] += re * vector[from + 1] - im * vector[from];
        }
      }),
    );
    this.outside.forEach((flows, slot) => {
      const scale = scales[this.halfOf(slot)];
      for (let member = 0; 2 * member < columnLength; member++)
        flows[member] = scale * (flows[2 * member] ** 2 + flows[2 * member + 1] ** 2);
    });
  }
}
