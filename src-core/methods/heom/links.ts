/** The links between the auxiliary operators, and the number of the matrix that each goes through. */
import type { Links } from '../../numerics/block-operator.ts';
import { Hierarchy } from '../hierarchy.ts';
import { HEAVIEST, type WeightedMode } from './modes.ts';

/** Matrices come in pairs: from below at an even number, from above at the next. The closures have the first pairs. */
export function pairNumbers(modes: readonly WeightedMode[], depth: number): number[] {
  let next = HEAVIEST;
  return modes.map(({ weight }) => (next += Math.floor(depth / weight)) - Math.floor(depth / weight));
}

export function linksOf(modes: readonly WeightedMode[], depth: number): Links {
  const hierarchy = new Hierarchy(
    modes.map((mode) => mode.weight),
    depth,
  );
  const { members } = hierarchy.size;
  const firstPair = pairNumbers(modes, depth);
  const heaviestClosed = modes.reduce((most, mode) => (mode.isClosed ? mode.weight : most), 0);
  const forEachLink = (visit: (member: number, source: number, matrix: number) => void) => {
    for (let member = 0; member < members; member++) {
      const room = depth - hierarchy.used[member];
      if (room < heaviestClosed) visit(member, member, 2 * room);
      for (let step = hierarchy.starts[member]; step < hierarchy.starts[member + 1]; step++) {
        const pair = firstPair[hierarchy.modes[step]] + hierarchy.quanta[step] - 1;
        visit(member, hierarchy.below[step], 2 * pair);
        visit(hierarchy.below[step], member, 2 * pair + 1);
      }
    }
  };

  const starts = new Int32Array(members + 1);
  forEachLink((member) => starts[member + 1]++);
  for (let member = 0; member < members; member++) starts[member + 1] += starts[member];
  const pairs = new Int32Array(2 * starts[members]);
  const filled = starts.slice();
  forEachLink((member, source, matrix) => {
    pairs[2 * filled[member]] = source;
    pairs[2 * filled[member]++ + 1] = matrix;
  });
  return { starts, pairs, diagonal: ratesOf(hierarchy, modes) };
}

/** −Σ n ν of each member, as (re, im). */
function ratesOf(
  { size, starts, below, modes: stepModes }: Hierarchy,
  modes: readonly WeightedMode[],
): Float64Array {
  const rates = new Float64Array(2 * size.members);
  for (let member = 1; member < size.members; member++) {
    const step = starts[member];
    const { rate } = modes[stepModes[step]];
    rates[2 * member] = rates[2 * below[step]] - rate.re;
    rates[2 * member + 1] = rates[2 * below[step] + 1] - rate.im;
  }
  return rates;
}
