/** The labels of the auxiliary wave functions, each made when it is first reached. */
import { type Complex, plus, ZERO } from '../../numerics/complex.ts';
import type { Mode } from './modes.ts';

/** A set of quanta k. There is one object for each. */
export interface Auxiliary {
  /** The numbers of the modes that have quanta, ascending, and the quanta of each. */
  readonly modes: readonly number[];
  readonly quanta: readonly number[];
  /** Σ k, and Σ k × weight. */
  readonly level: number;
  readonly used: number;
  /** k·w. */
  readonly damping: Complex;
  /** What is left without one quantum of the last mode. */
  readonly parent?: Auxiliary;
  /** Those found so far with one quantum more, by its mode; and those with one fewer, in the order of `modes`. */
  above?: Map<number, Auxiliary>;
  below?: readonly Auxiliary[];
}

export class Auxiliaries {
  /** The physical wave function. */
  readonly root: Auxiliary = { modes: [], quanta: [], level: 0, used: 0, damping: ZERO };
  readonly modes: readonly Mode[];
  readonly depth: number;
  /** How many have been made. */
  count = 1;
  private readonly isFiltered: boolean;

  constructor(modes: readonly Mode[], depth: number) {
    this.modes = modes;
    this.depth = depth;
    this.isFiltered = modes.some((mode) => mode.filters.length > 0);
  }

  /** Whether the depth and the filters allow one more quantum. Source: Citty et al. 2024, Section II D. */
  canRaise(auxiliary: Auxiliary, mode: number): boolean {
    const { markovian, weight } = this.modes[mode];
    if (auxiliary.level === 0) return this.depth > 0;
    if (markovian || this.modes[auxiliary.modes[0]].markovian) return false;
    return auxiliary.used + weight <= this.depth && (!this.isFiltered || this.passesFilters(auxiliary, mode));
  }

  raised(auxiliary: Auxiliary, mode: number): Auxiliary {
    const known = auxiliary.above?.get(mode);
    if (known) return known;
    const last = auxiliary.modes.at(-1) ?? mode;
    const raised =
      mode >= last ? this.child(auxiliary, mode) : this.raised(this.raised(auxiliary.parent!, mode), last);
    (auxiliary.above ??= new Map()).set(mode, raised);
    return raised;
  }

  /** With one quantum fewer in each of its modes in turn. */
  lowered(auxiliary: Auxiliary): readonly Auxiliary[] {
    const { modes, parent } = auxiliary;
    const last = modes.length - 1;
    return (auxiliary.below ??= modes.map((_, place) =>
      place === last ? parent! : this.raised(this.lowered(parent!)[place], modes[last]),
    ));
  }

  /** All that are allowed, level by level. */
  all(): Auxiliary[] {
    const members = [this.root];
    for (const member of members) {
      for (let mode = member.modes.at(-1) ?? 0; mode < this.modes.length; mode++)
        if (this.canRaise(member, mode)) members.push(this.raised(member, mode));
    }
    return members;
  }

  private child(parent: Auxiliary, mode: number): Auxiliary {
    const isRepeated = parent.modes.at(-1) === mode;
    this.count++;
    return {
      modes: isRepeated ? parent.modes : [...parent.modes, mode],
      quanta: isRepeated ? parent.quanta.with(-1, parent.quanta.at(-1)! + 1) : [...parent.quanta, 1],
      level: parent.level + 1,
      used: parent.used + this.modes[mode].weight,
      damping: plus(parent.damping, this.modes[mode].rate),
      parent,
      above: undefined,
      below: undefined,
    };
  }

  private passesFilters({ modes, quanta, level }: Auxiliary, added: number): boolean {
    const filtersOf = (mode: number) => this.modes[mode].filters;
    return [added, ...modes].flatMap(filtersOf).every((filter) => {
      if (filter.kind === 'long-edge') return level < filter.depth || modes.every((mode) => mode === added);
      const filtered = modes.reduce(
        (sum, mode, place) => sum + (filtersOf(mode).includes(filter) ? quanta[place] : 0),
        Number(filtersOf(added).includes(filter)),
      );
      return filtered <= filter.depth;
    });
  }
}
