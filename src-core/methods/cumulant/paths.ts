/** The paths of one diagram at one t₂ in which no population moves, and the pieces from which others are made. */
import { entryOf } from '../../data/collections.ts';
import { pathwayOf } from '../../fields/diagrams.ts';
import type { Term } from '../response/response.ts';
import type { Elements } from './elements.ts';
import { yieldOf } from './first-order.ts';
import type { Line } from './lines.ts';
import { largestOf, type Memory } from './memory.ts';
import type { Opening } from './openings.ts';
import type { Path, PathSum } from './path-sums.ts';
import type { Picture } from './picture.ts';
import { contractInto, type Dipoles } from './states.ts';

export interface Setting {
  readonly picture: Picture;
  readonly elements: Elements;
  readonly dipoles: Dipoles;
  readonly memory: Memory;
  sumOf(channel: number): PathSum;
}

/** The element after the third interaction, with the dipole that makes it and the one that reads it. */
export interface Ending {
  ket: number;
  bra: number;
  readonly made: Float64Array;
  readonly read: Float64Array;
}

/** Links whose effect on an exponent is below this count as none. */
const ROUNDING = 1e-12;

export class Paths {
  readonly setting: Setting;
  /** Reused for each path. */
  readonly path: Path;
  private readonly plainDoorways = new Map<Line, Float64Array>();
  private readonly largestEarly: readonly number[];
  /** For each family, the most that other times can undo of the dephasing during t₂. */
  private readonly undone: readonly number[];
  private readonly isAscending: boolean;
  private readonly ending: Ending = {
    ket: 0,
    bra: 0,
    made: new Float64Array(6),
    read: new Float64Array(6),
  };
  private readonly vector = new Float64Array(6);

  constructor(setting: Setting) {
    const { last, early, late } = setting.memory;
    this.setting = setting;
    this.largestEarly = early.map(largestOf);
    this.undone = late.map((link, family) => 2 * Math.max(largestOf(link), this.largestEarly[family]));
    this.isAscending = last.every((time, index) => index === 0 || time >= last[index - 1]);
    this.path = {
      doorway: new Float64Array(0),
      window: new Float64Array(2 * last.length),
      length: last.length,
      weight: new Float64Array(2),
      links: new Float64Array(early.length),
    };
  }

  /** The channel of the paths that probe an element, and their yield. */
  destinationOf(term: Term, ket: number, bra: number): { sum: PathSum; share: number } {
    const { manifoldOf } = this.setting.picture.states;
    const block = { ket: manifoldOf[ket], bra: manifoldOf[bra] };
    const [probing, reading] = term.actions.slice(2);
    const rise = probing[0] === reading[0] ? 0 : probing[1] === 'u' ? 1 : -1;
    const left = (reading[0] === 'K' ? block.bra : block.ket) + rise;
    return {
      sum: this.setting.sumOf(term.channel ?? pathwayOf(block, probing)),
      share: yieldOf(term, Math.max(0, left)),
    };
  }

  /** Visits what the third interaction can make of an element, where the product of its two dipoles exceeds `least`. */
  forEachEnding(term: Term, ket: number, bra: number, least: number, visit: (ending: Ending) => void): void {
    const { elements, dipoles } = this.setting;
    const { ending } = this;
    const isOnKet = term.actions[2][0] === 'K';
    const reached = elements.reachedFrom(ket, bra, term.actions[2]);
    const [fromKet, fromBra] = [dipoles.lengthsFrom(ket), dipoles.lengthsFrom(bra)];
    for (let place = 0; place < reached.length; place++) {
      const state = reached[place];
      if (!(fromKet[state] * fromBra[state] > least)) continue;
      ending.ket = isOnKet ? state : ket;
      ending.bra = isOnKet ? bra : state;
      dipoles.write(ending.made, isOnKet ? state : bra, isOnKet ? ket : state);
      dipoles.write(ending.read, ending.bra, ending.ket);
      visit(ending);
    }
  }

  /** The most that is left of an element after t₂. */
  survivalOf(ket: number, bra: number): number {
    const { elements, memory, picture } = this.setting;
    let exponent = elements.decayOf(ket, bra) * memory.middle;
    for (let family = 0; ket !== bra && family < this.undone.length; family++) {
      const lost = memory.ofMiddle[family][0] - this.undone[family];
      if (lost > 0) exponent += picture.families[family].contrast(ket, bra) * lost;
    }
    return Math.exp(-exponent);
  }

  /** The exponent over t₁, for a path that is in the element |ket⟩⟨bra| during t₂. */
  doorwayOf(line: Line, ket: number, bra: number): Float64Array {
    const { elements, memory } = this.setting;
    const plain = entryOf(this.plainDoorways, line, () => {
      const exponent = new Float64Array(2 * memory.first.length);
      const [firstKet, firstBra] = memory.startsOnKet ? [line.end, line.start] : [line.start, line.end];
      this.writeOwn(exponent, firstKet, firstBra, memory.first, memory.ofFirst, memory.first.length);
      return exponent;
    });
    let doorway = plain;
    memory.early.forEach((early, family) => {
      const link =
        elements.overlaps[elements.placeOf(ket, line.end) + family] -
        elements.overlaps[elements.placeOf(bra, line.end) + family];
      if (Math.abs(link) * this.largestEarly[family] < ROUNDING) return;
      if (doorway === plain) doorway = plain.slice();
      for (let at = 0; at < early.length; at++) doorway[at] -= link * early[at];
    });
    return doorway;
  }

  /** The exponent over the first `length` values of t₃, for an ending that follows the element |ket⟩⟨bra|. */
  writeWindow(out: Float64Array, ending: Ending, ket: number, bra: number, length: number): void {
    const { elements, memory } = this.setting;
    const { overlaps } = elements;
    this.writeOwn(out, ending.ket, ending.bra, memory.last, memory.ofLast, length);
    if (memory.middle === 0) return;
    const ketKet = elements.placeOf(ending.ket, ket);
    const braKet = elements.placeOf(ending.bra, ket);
    const ketBra = elements.placeOf(ending.ket, bra);
    const braBra = elements.placeOf(ending.bra, bra);
    for (let family = 0; family < memory.late.length; family++) {
      const withKet = overlaps[ketKet + family] - overlaps[braKet + family];
      const withBra = overlaps[ketBra + family] - overlaps[braBra + family];
      subtractParts(out, memory.late[family], withKet - withBra, withKet + withBra, length);
    }
  }

  /** Starts `path` with the weight and links of an ending. It returns the size of that weight. */
  weigh({ line, tensor }: Opening, ending: Ending, share: number): number {
    const { elements } = this.setting;
    const { weight, links } = this.path;
    contractInto(weight, contractInto(this.vector, tensor, ending.made), ending.read);
    weight[0] *= share;
    weight[1] *= share;
    const withKet = elements.placeOf(ending.ket, line.end);
    const withBra = elements.placeOf(ending.bra, line.end);
    for (let family = 0; family < links.length; family++)
      links[family] = elements.overlaps[withKet + family] - elements.overlaps[withBra + family];
    return Math.sqrt(weight[0] * weight[0] + weight[1] * weight[1]);
  }

  /** Those that stay in an opening's element throughout t₂, and weigh more than `least` at its end. */
  addStaying(term: Term, opening: Opening, least: number): void {
    const { line, ket, bra } = opening;
    const { elements, memory } = this.setting;
    const { path } = this;
    const { sum, share } = this.destinationOf(term, ket, bra);
    const smallest = least / this.survivalOf(ket, bra);
    const during = new Float64Array(2);
    this.writeOwn(during, ket, bra, [memory.middle], memory.ofMiddle, 1);
    path.doorway = this.doorwayOf(line, ket, bra);
    this.forEachEnding(term, ket, bra, smallest / (opening.size * Math.abs(share)), (ending) => {
      const size = this.weigh(opening, ending, share);
      if (size <= smallest) return;
      path.length = this.lengthUntil(Math.log(size / smallest) / elements.decayOf(ending.ket, ending.bra));
      this.writeWindow(path.window, ending, ket, bra, path.length);
      for (let at = 0; at < 2 * path.length; at += 2) {
        path.window[at] += during[0];
        path.window[at + 1] += during[1];
      }
      sum.add(path);
    });
  }

  /** How many values of t₃ lead up to a time. */
  private lengthUntil(time: number): number {
    const { last } = this.setting.memory;
    if (!this.isAscending || !(time < last[last.length - 1])) return last.length;
    let length = 1;
    while (last[length] <= time) length++;
    return length;
  }

  /** The exponent of an element by itself. */
  private writeOwn(
    out: Float64Array,
    ket: number,
    bra: number,
    times: ArrayLike<number>,
    lineshapes: Memory['ofLast'],
    length: number,
  ): void {
    const { elements } = this.setting;
    const { overlaps } = elements;
    const decay = elements.decayOf(ket, bra);
    const frequency = elements.frequencyOf(ket, bra);
    for (let index = 0; index < length; index++) {
      out[2 * index] = -decay * times[index];
      out[2 * index + 1] = -frequency * times[index];
    }
    const ofKet = elements.placeOf(ket, ket);
    const ofBra = elements.placeOf(bra, bra);
    const ofBoth = elements.placeOf(ket, bra);
    for (let family = 0; family < lineshapes.length; family++) {
      const contrast = overlaps[ofKet + family] + overlaps[ofBra + family] - 2 * overlaps[ofBoth + family];
      subtractParts(
        out,
        lineshapes[family],
        contrast,
        overlaps[ofKet + family] - overlaps[ofBra + family],
        length,
      );
    }
  }
}

/** Takes multiples of the real and of the imaginary parts of `values` from those of `out`. */
function subtractParts(
  out: Float64Array,
  values: Float64Array,
  re: number,
  im: number,
  length: number,
): void {
  for (let at = 0; at < 2 * length; at += 2) {
    out[at] -= re * values[at];
    out[at + 1] -= im * values[at + 1];
  }
}
