/**
 * How the baths link the three times of a third-order path. An element |k⟩⟨b| that lasts a time t has the exponent
 * −Δ·(q_k g(t) − q_b conj g(t)), with Δ = q_k − q_b. A later element adds −Δ′·(q_k G − q_b conj G), where G is C integrated
 * over both their times. That is exact for baths that only shift energies. Source: Mukamel 1995, chapter 8.
 */
import type { Lineshape } from '../../systems/baths/lineshape.ts';

/** Complex functions of time as (re, im) pairs, one for each family of baths. */
type ByFamily = readonly Float64Array[];

/** What does not depend on t₂. */
export interface OuterTimes {
  readonly first: Float64Array;
  readonly last: Float64Array;
  /** g(t₁) and g(t₃). */
  readonly ofFirst: ByFamily;
  readonly ofLast: ByFamily;
  /** Whether the first interaction is on the ket. */
  readonly startsOnKet: boolean;
}

export interface Memory extends OuterTimes {
  readonly middle: number;
  /** g(t₂). */
  readonly ofMiddle: ByFamily;
  /** G between t₂ and t₃, over t₃. */
  readonly late: ByFamily;
  /** G between t₁ and t₂, over t₁; and between t₁ and t₃, by (t₁, t₃). Both are −conj G if the path starts on the bra. */
  readonly early: ByFamily;
  readonly across: ByFamily;
}

/** G between a time and each of those that directly follow it: g(t + t′) − g(t) − g(t′). */
export function adjacentLink(
  lineshape: Lineshape,
  time: number,
  times: Float64Array,
  ofTimes: Float64Array,
): Float64Array {
  const own = lineshape.along([time]);
  const link = lineshape.along(times, time);
  for (let at = 0; at < link.length; at++) link[at] -= ofTimes[at] + own[at & 1];
  return link;
}

function distantLink(
  lineshape: Lineshape,
  first: Float64Array,
  middle: number,
  last: Float64Array,
): Float64Array {
  const link = new Float64Array(2 * first.length * last.length);
  const [own, before, after] = [
    lineshape.along([middle]),
    lineshape.along(first, middle),
    lineshape.along(last, middle),
  ];
  for (let row = 0, at = 0; row < first.length; row++) {
    for (let column = 0; column < last.length; column++, at += 2) {
      lineshape.write(link, at, last[column] + (first[row] + middle));
      link[at] += own[0] - before[2 * row] - after[2 * column];
      link[at + 1] += own[1] - before[2 * row + 1] - after[2 * column + 1];
    }
  }
  return link;
}

export function memoryAt(lineshapes: readonly Lineshape[], outer: OuterTimes, middle: number): Memory {
  const { first, last, ofFirst, ofLast, startsOnKet } = outer;
  const bySide = (link: Float64Array) => {
    for (let at = 0; !startsOnKet && at < link.length; at += 2) link[at] = -link[at];
    return link;
  };
  return {
    ...outer,
    middle,
    ofMiddle: lineshapes.map((lineshape) => lineshape.along([middle])),
    late: lineshapes.map((lineshape, family) => adjacentLink(lineshape, middle, last, ofLast[family])),
    early: lineshapes.map((lineshape, family) =>
      bySide(adjacentLink(lineshape, middle, first, ofFirst[family])),
    ),
    across: lineshapes.map((lineshape) => bySide(distantLink(lineshape, first, middle, last))),
  };
}

export function largestOf(values: Float64Array): number {
  let largest = 0;
  for (let at = 0; at < values.length; at++) largest = Math.max(largest, Math.abs(values[at]));
  return largest;
}
