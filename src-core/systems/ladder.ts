/** Ever better approximations of one thing, each worked out when it is first asked for. */
import { InputError } from '../data/input-error.ts';

export interface Rated {
  readonly error: number;
}

/** Each rung has at most this share of the error of the one before. */
const RUNG_GAIN = 0.4;
/** A search is given up after this many further candidates without such a gain. */
const PATIENCE = 12;

/** The best of each group, until they stop improving. */
export function* whileImproving<Rung extends Rated>(groups: Iterable<readonly Rung[]>): Generator<Rung> {
  let [least, sinceGain] = [Infinity, 0];
  for (const group of groups) {
    const best = group.reduce((a, b) => (b.error < a.error ? b : a));
    yield best;
    [least, sinceGain] = best.error < RUNG_GAIN * least ? [best.error, 0] : [least, sinceGain + 1];
    if (sinceGain > PATIENCE) return;
  }
}

export class Ladder<Rung extends Rated> {
  private readonly rungs: Rung[] = [];
  private readonly candidates: Iterator<Rung>;

  constructor(candidates: Iterator<Rung>) {
    this.candidates = candidates;
    if (this.rung(0)) return;
    throw new InputError(
      ['method', 'expansion'],
      'a rate of the environment coincides with a thermal one. Use the "rational" expansion.',
    );
  }

  /** Nothing beyond the last. */
  rung(index: number): Rung | undefined {
    while (this.rungs.length <= index) {
      const { done, value } = this.candidates.next();
      if (done) break;
      if (value.error < RUNG_GAIN * (this.rungs.at(-1)?.error ?? Infinity)) this.rungs.push(value);
    }
    return this.rungs[index];
  }

  /** Of the first that is this accurate, or else of the last. */
  indexWithin(error: number): number {
    let index = 0;
    while (this.rung(index)!.error > error && this.rung(index + 1)) index++;
    return index;
  }

  /** The last stands for any beyond it. */
  at(index: number): Rung {
    return this.rung(index) ?? this.rungs.at(-1)!;
  }

  /** The first that is this accurate, or one `further` rungs on; or else the last. */
  within(error: number, further = 0): Rung {
    return this.at(this.indexWithin(error) + further);
  }
}
