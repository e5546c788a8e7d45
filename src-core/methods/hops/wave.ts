/** One trajectory at one time. It is never changed, so any number of branches can start from it. */
import { type Complex, complex, phaseFactor, scaled, times } from '../../numerics/complex.ts';
import type { Basis } from './basis.ts';
import type { Network } from './network.ts';

export interface Wave {
  readonly basis: Basis;
  readonly vector: Float64Array;
  readonly time: number;
  /** The drift of each mode that has left the basis, and when it did. */
  readonly resting: ReadonlyMap<number, { readonly drift: Complex; readonly time: number }>;
  /** The steps since the start or the last interaction. */
  readonly age: number;
}

/** |ψ₀|² in one slot of the basis. */
export function occupationAt({ basis, vector }: Wave, place: number): number {
  return vector[place * basis.columnLength] ** 2 + vector[place * basis.columnLength + 1] ** 2;
}

/** ⟨ψ₀|ψ₀⟩, of ket and bra together. */
export function squaredNorm(wave: Wave): number {
  let sum = 0;
  for (let place = 0; place < wave.basis.slots.length; place++) sum += occupationAt(wave, place);
  return sum;
}

/** A drift outside the basis is not driven, so it decays as exp(−w* t). */
export function driftOf({ basis, vector, resting, time }: Wave, mode: number, network: Network): Complex {
  const place = basis.modePlaces.get(mode);
  if (place !== undefined)
    return complex(vector[basis.driftStart + 2 * place], vector[basis.driftStart + 2 * place + 1]);
  const last = resting.get(mode);
  if (!last) return complex(0);
  const exponent = scaled(network.modes[mode].rate, time - last.time);
  return times(last.drift, scaled(phaseFactor(exponent.im), Math.exp(-exponent.re)));
}

/** The same time and drifts in another basis, with all amplitudes zero. */
export function emptied(wave: Wave, basis: Basis, network: Network): Wave {
  const vector = new Float64Array(basis.vectorLength);
  basis.modes.forEach((mode, place) => {
    const { re, im } = driftOf(wave, mode, network);
    vector[basis.driftStart + 2 * place] = re;
    vector[basis.driftStart + 2 * place + 1] = im;
  });
  const leaving = wave.basis.modes
    .filter((mode) => !basis.modePlaces.has(mode))
    .map((mode) => [mode, { drift: driftOf(wave, mode, network), time: wave.time }] as const);
  const resting = leaving.length > 0 ? new Map([...wave.resting, ...leaving]) : wave.resting;
  return { ...wave, basis, vector, resting };
}

/** What of a wave lies within another basis. */
export function projected(wave: Wave, basis: Basis, network: Network): Wave {
  const result = emptied(wave, basis, network);
  const sources = basis.members.map((member) => wave.basis.memberPlaces.get(member) ?? -1);
  basis.slots.forEach((slot, place) => {
    const column = wave.basis.slotPlaces.get(slot);
    if (column === undefined) return;
    const [from, to] = [column * wave.basis.columnLength, place * basis.columnLength];
    for (let member = 0; member < sources.length; member++) {
      if (sources[member] < 0) continue;
      result.vector[to + 2 * member] = wave.vector[from + 2 * sources[member]];
      result.vector[to + 2 * member + 1] = wave.vector[from + 2 * sources[member] + 1];
    }
  });
  return result;
}
