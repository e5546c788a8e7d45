/**
 * Which elements of the auxiliary operators can differ from zero. Each spin's charge is conserved, so |ket⟩⟨bra| must
 * differ by the net charge of the operator's indices: that leaves at most four elements, and none beyond a charge of one.
 */
import type { Hierarchy } from '../hierarchy.ts';
import type { Index } from './indices.ts';

export const electronsIn = (state: number, spin: number): number => (state >> spin) & 1;

/** The sign of adding or removing a spin, by Jordan and Wigner. */
export const orderingSign = (state: number, spin: number): number => (spin === 1 && state & 1 ? -1 : 1);

export class ElementLayout {
  readonly size: number;
  /** Member i has the elements from starts[i] up to starts[i + 1]. */
  readonly starts: Int32Array;
  readonly kets: Uint8Array;
  readonly bras: Uint8Array;

  /** `added` is the charge that has been given to the first spin: 1 for a Green function. */
  constructor(hierarchy: Hierarchy, indices: readonly Index[], spins: number, added: number) {
    const { members } = hierarchy.size;
    const charges = new Int8Array(2 * members).fill(added, 0, 1);
    const [kets, bras]: number[][] = [[], []];
    this.starts = new Int32Array(members + 1);
    for (let member = 0; member < members; member++) {
      if (member > 0) {
        const step = hierarchy.starts[member];
        const { spin, sign } = indices[hierarchy.modes[step]];
        charges.copyWithin(2 * member, 2 * hierarchy.below[step], 2 * hierarchy.below[step] + 2);
        charges[2 * member + spin] += sign;
      }
      for (let ket = 0; ket < 2 ** spins; ket++) {
        const [first, second] = [
          electronsIn(ket, 0) - charges[2 * member],
          electronsIn(ket, 1) - charges[2 * member + 1],
        ];
        if (first < 0 || first > 1 || second < 0 || second > 1) continue;
        kets.push(ket);
        bras.push(first + 2 * second);
      }
      this.starts[member + 1] = kets.length;
    }
    this.size = kets.length;
    this.kets = Uint8Array.from(kets);
    this.bras = Uint8Array.from(bras);
  }

  /** The element of a member that has this ket; −1 if there is none. */
  find(member: number, ket: number): number {
    for (let element = this.starts[member]; element < this.starts[member + 1]; element++)
      if (this.kets[element] === ket) return element;
    return -1;
  }
}
