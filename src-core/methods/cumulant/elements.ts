/** What third-order paths need to know of each element |ket⟩⟨bra|, in tables. The baths are at rest round the ground state. */
import { InputError } from '../../data/input-error.ts';
import type { Action } from '../../fields/diagrams.ts';
import { type Line, widthOf } from './lines.ts';
import type { Picture } from './picture.ts';

export class Elements {
  readonly familyCount: number;
  /** (q_a − q_g)·(q_b − q_g) of each family, from `placeOf(a, b)` on. */
  readonly overlaps: Float64Array;
  private readonly picture: Picture;
  /** The states below the second manifold. One side of every element is among them. */
  private readonly narrow: number;
  private readonly frame: number;
  private readonly lines: readonly Line[];
  private readonly lineWidth: number;
  /** What each state's energy gains because the baths have settled round the ground state. */
  private readonly offsets: Float64Array;
  /** (decay, frequency in the frame) by (upper, lower) state; NaN until it is asked for. */
  private readonly exponents: Float64Array;

  /** `lines` are those of absorption. */
  constructor(picture: Picture, lines: readonly Line[], frame: number) {
    const { states, families } = picture;
    if (states.in(0).some((ground) => families.some((family) => family.contrast(ground, 0) > 0))) {
      const problem =
        'third-order cumulant signals need baths that shift all ground levels alike. Use "heom" or "redfield".';
      throw new InputError(['method', 'kind'], problem);
    }
    this.picture = picture;
    this.familyCount = families.length;
    this.narrow = states.in(0).length + states.in(1).length;
    this.frame = frame;
    this.lines = lines;
    this.lineWidth = widthOf(picture, lines);
    this.exponents = new Float64Array(2 * states.count * this.narrow).fill(NaN);
    this.overlaps = new Float64Array(states.count * (this.narrow + 1) * families.length);
    this.offsets = new Float64Array(states.count);
    families.forEach((family, index) => {
      const withGround = states.energies.map((_, state) => family.overlap(state, 0));
      withGround.forEach((overlap, a) => {
        this.offsets[a] -= 2 * family.reorganization * overlap;
        for (let column = 0; column <= this.narrow; column++) {
          const b = column === this.narrow ? a : column;
          this.overlaps[this.placeOf(a, b) + index] =
            family.overlap(a, b) - overlap - withGround[b] + withGround[0];
        }
      });
    });
  }

  placeOf(a: number, b: number): number {
    const column = a === b ? this.narrow : Math.min(a, b);
    return (Math.max(a, b) * (this.narrow + 1) + column) * this.familyCount;
  }

  /** The states to which an action can take its side of an element. */
  reachedFrom(ket: number, bra: number, action: Action): readonly number[] {
    const { states } = this.picture;
    return states.in(states.manifoldOf[action[0] === 'K' ? ket : bra] + (action[1] === 'u' ? 1 : -1));
  }

  decayOf(ket: number, bra: number): number {
    return this.exponents[this.exponentPlace(ket, bra)];
  }

  frequencyOf(ket: number, bra: number): number {
    return Math.sign(ket - bra) * this.exponents[this.exponentPlace(ket, bra) + 1];
  }

  private exponentPlace(ket: number, bra: number): number {
    const upper = Math.max(ket, bra);
    const lower = Math.min(ket, bra);
    const place = 2 * (upper * this.narrow + lower);
    if (Number.isNaN(this.exponents[place])) {
      const { states, relaxation } = this.picture;
      const { re, im } = relaxation.exponentOf(upper, lower);
      const frequency = im + this.offsets[upper] - this.offsets[lower];
      const isExcitedState = states.manifoldOf[upper] === 2 && states.manifoldOf[lower] === 1;
      this.exponents[place] = re - (isExcitedState ? this.spectatorLoss(upper, lower, frequency) : 0);
      this.exponents[place + 1] =
        frequency - (states.manifoldOf[upper] - states.manifoldOf[lower]) * this.frame;
    }
    return place;
  }

  /**
   * When the first of two excitations decays, the coherence of the second goes on as one of the ground state. That is no
   * loss to the line if the ground state has a line at the same frequency, and so uncoupled sites still cancel.
   */
  private spectatorLoss(upper: number, lower: number, frequency: number): number {
    const { losses } = this.picture.relaxation;
    const loss = Math.min(losses[lower], losses[upper]);
    if (loss === 0) return 0;
    const miss = this.lines.reduce(
      (least, line) => Math.min(least, Math.abs(line.frequency - frequency)),
      Infinity,
    );
    return loss / (1 + (miss / (loss + this.lineWidth)) ** 2);
  }
}
