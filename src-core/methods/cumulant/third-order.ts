/** The third-order response: a sum over paths through the states, each with its exact cumulant (see `memory.ts`). */
import { entryOf } from '../../data/collections.ts';
import type { Response, Term } from '../response/response.ts';
import { Elements } from './elements.ts';
import { bandOf, durationOf, echoDecay, envelopeOf, type Line, meanOver } from './lines.ts';
import { type Memory, memoryAt } from './memory.ts';
import { type Opening, openingsOf } from './openings.ts';
import { type PathSum, pathSums, type SumNeeds } from './path-sums.ts';
import { Paths } from './paths.ts';
import type { Picture } from './picture.ts';
import type { Dipoles } from './states.ts';
import { addMoved, movedWithin } from './transfer.ts';

/** Where the first guess at the duration ends, as a share of the tolerance. */
const FLOOR_SHARE = 0.1;
/** The share of the tolerance that the paths left out may come to, where there are this many paths or more. */
const PRUNING_SHARE = 0.5;
const MANY_PATHS = 20_000;
/** Fewer paths are summed and sampled this much better, for the sake of grids that miss the strongest lines. */
const SMALL_MARGIN = 0.1;
/** The share of the tolerance that pruning and binning typically come to. */
const SUMMING_SHARE = 0.5;

export class ThirdOrder implements Response {
  readonly frequency: number;
  readonly bandwidth: number;
  readonly size: number;
  readonly margin: number;
  readonly error: number;
  private readonly picture: Picture;
  private readonly dipoles: Dipoles;
  private readonly lines: readonly Line[];
  private readonly elements: Elements;
  private readonly openings = new WeakMap<Term, Opening[]>();

  /** `lines` are those of absorption. */
  constructor(picture: Picture, dipoles: Dipoles, lines: readonly Line[]) {
    ({ frequency: this.frequency, bandwidth: this.bandwidth } = bandOf(picture, lines));
    this.picture = picture;
    this.dipoles = dipoles;
    this.lines = lines;
    this.elements = new Elements(picture, lines, this.frequency);
    this.size = lines.reduce((sum, { strength }) => sum + strength, 0) ** 2;
    const paths = lines.length * picture.states.in(1).length * picture.states.count;
    this.margin = paths < MANY_PATHS ? SMALL_MARGIN : 1;
    this.error = SUMMING_SHARE * this.margin * picture.tolerance;
  }

  duration(damping: number): number {
    const floor = FLOOR_SHARE * this.margin * this.picture.tolerance;
    return durationOf(this.picture, this.lines, { bandwidth: this.bandwidth, damping, floor, hasEcho: true });
  }

  sample(
    terms: readonly Term[],
    [first, middles, last]: readonly Float64Array[],
    channels: number,
  ): Float64Array {
    const lineshapes = this.picture.families.map(({ lineshape }) => lineshape);
    const outer = {
      first,
      last,
      ofFirst: lineshapes.map((lineshape) => lineshape.along(first)),
      ofLast: lineshapes.map((lineshape) => lineshape.along(last)),
      startsOnKet: terms[0].actions[0] === 'Ku' || terms[0].actions[0] === 'Bd',
    };
    const needs = this.needsOf(terms, first, last);
    const width = 2 * last.length;
    const values = new Float64Array(channels * first.length * middles.length * width);
    middles.forEach((middle, index) => {
      for (const [channel, sum] of this.sumsAt(terms, memoryAt(lineshapes, outer, middle), needs)) {
        const total = sum.total();
        for (let row = 0; row < first.length; row++) {
          const place = ((channel * first.length + row) * middles.length + index) * width;
          values.set(total.subarray(row * width, (row + 1) * width), place);
        }
      }
    });
    return values;
  }

  private openingsOf(term: Term): Opening[] {
    if (!this.openings.has(term))
      this.openings.set(term, openingsOf(term, this.lines, this.elements, this.dipoles));
    return this.openings.get(term)!;
  }

  private endingCount(term: Term): number {
    const [opening] = this.openingsOf(term);
    return opening ? this.elements.reachedFrom(opening.ket, opening.bra, term.actions[2]).length : 0;
  }

  private needsOf(terms: readonly Term[], first: Float64Array, last: Float64Array): SumNeeds {
    const { families, states, tolerance } = this.picture;
    const { elements } = this;
    const reachOver = (times: Float64Array) => {
      const envelopes = times.map((time) => {
        const values = families.map(({ lineshape }) => lineshape.along([time, 2 * time]));
        return envelopeOf(
          this.lines,
          time,
          values.map((pair) => echoDecay(pair[0], pair[2])),
        );
      });
      const largest = envelopes.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
      return envelopes.map((envelope) => Math.cbrt(envelope / largest));
    };
    const largestShift = (family: number) =>
      states.energies.reduce(
        (most, _, state) => Math.max(most, elements.overlaps[elements.placeOf(state, state) + family]),
        0,
      );
    return {
      paths: terms.reduce((count, term) => count + this.openingsOf(term).length * this.endingCount(term), 0),
      tolerance: this.margin * tolerance,
      largestLinks: families.map((_, family) => 2 * largestShift(family)),
      reaches: [reachOver(first), reachOver(last)],
    };
  }

  private sumsAt(terms: readonly Term[], memory: Memory, needs: SumNeeds): Map<number, PathSum> {
    const { picture, elements, dipoles } = this;
    const sums = new Map<number, PathSum>();
    const emptySum = pathSums(memory, needs);
    const paths = new Paths({
      picture,
      elements,
      dipoles,
      memory,
      sumOf: (channel) => entryOf(sums, channel, emptySum),
    });
    const moved = movedWithin(paths);
    for (const term of terms) {
      const openings = this.openingsOf(term);
      const [budget, endings] = [this.budgetOf(paths, openings, needs), this.endingCount(term)];
      for (const opening of openings) {
        // The paths of a population all have one sign, while those of a coherence add like noise.
        paths.addStaying(
          term,
          opening,
          budget / (opening.ket === opening.bra ? endings : Math.sqrt(endings)),
        );
      }
      if (moved) addMoved(paths, term, openings, moved);
    }
    return sums;
  }

  /** The weight that may be left out of each opening. Their errors add in quadrature. */
  private budgetOf(
    paths: Paths,
    openings: readonly Opening[],
    { paths: count, tolerance }: SumNeeds,
  ): number {
    const { losses } = this.picture.relaxation;
    const { middle } = paths.setting.memory;
    const leftOf = ({ ket, bra }: Opening) =>
      ket === bra ? Math.exp(-losses[ket] * middle) : paths.survivalOf(ket, bra);
    const squares = openings.reduce((sum, opening) => sum + (opening.size * leftOf(opening)) ** 2, 0);
    const typicalStrength = meanOver(this.lines, (line) => line.strength);
    const share = PRUNING_SHARE * Math.min(1, count / MANY_PATHS);
    return share * tolerance * typicalStrength * Math.sqrt(squares / openings.length);
  }
}
