/**
 * The members of a hierarchy: every set of quanta n over some modes with Σ n × weight ≤ depth. Weights are whole numbers
 * in ascending order; where all are 1 there are binomial(modes + depth, depth) members.
 */

export interface HierarchySize {
  readonly members: number;
  /** Pairs of members that differ by one quantum. */
  readonly steps: number;
}

/** A fermionic mode holds at most one quantum. */
export type Statistics = 'bose' | 'fermi';

function fermionicSize(weights: readonly number[], depth: number): HierarchySize {
  const [members, steps] = [1, 0].map((start) => new Float64Array(depth + 1).fill(start));
  for (const weight of weights) {
    for (let budget = depth; budget >= weight; budget--) {
      steps[budget] += steps[budget - weight] + members[budget - weight];
      members[budget] += members[budget - weight];
    }
  }
  return { members: members[depth], steps: steps[depth] };
}

export function hierarchySize(
  weights: readonly number[],
  depth: number,
  statistics: Statistics = 'bose',
): HierarchySize {
  if (statistics === 'fermi') return fermionicSize(weights, depth);
  const within = Array.from({ length: depth + 1 }, () => 1);
  for (const weight of weights)
    for (let budget = weight; budget <= depth; budget++) within[budget] += within[budget - weight];
  return {
    members: within[depth],
    steps: weights.reduce((sum, weight) => sum + (within[depth - weight] ?? 0), 0),
  };
}

/** Member 0 has no quanta, and every member follows all those with one quantum fewer. */
export class Hierarchy {
  readonly size: HierarchySize;
  /** Σ n × weight of each member. */
  readonly used: Int32Array;
  /** The steps down from member i are numbers starts[i] up to starts[i + 1], by ascending mode. */
  readonly starts: Int32Array;
  /** For each step: the member below, the mode, and that mode's quanta in the member above. */
  readonly below: Int32Array;
  readonly modes: Int32Array;
  readonly quanta: Int32Array;
  /** The member that adds mode k to member i, for k from i's highest mode on, is number offsets[i] + k. */
  private readonly offsets: Int32Array;
  private count = 1;

  constructor(weights: readonly number[], depth: number, statistics: Statistics = 'bose') {
    this.size = hierarchySize(weights, depth, statistics);
    const { members, steps } = this.size;
    [this.used, this.offsets, this.starts] = [members, members, members + 1].map(
      (length) => new Int32Array(length),
    );
    [this.below, this.modes, this.quanta] = [steps, steps, steps].map((length) => new Int32Array(length));
    for (let member = 0; member < members; member++) {
      const first =
        member === 0 ? 0 : this.modes[this.starts[member + 1] - 1] + Number(statistics === 'fermi');
      this.offsets[member] = this.count - first;
      for (let mode = first; this.used[member] + weights[mode] <= depth; mode++)
        this.add(member, mode, weights[mode]);
    }
  }

  /** Taking another mode's quantum from the new member is adding `mode` to what the parent leaves without it. */
  private add(parent: number, mode: number, weight: number): void {
    let at = this.starts[this.count];
    let quanta = 1;
    for (let step = this.starts[parent]; step < this.starts[parent + 1]; step++) {
      if (this.modes[step] === mode) quanta += this.quanta[step];
      else this.setStep(at++, this.offsets[this.below[step]] + mode, this.modes[step], this.quanta[step]);
    }
    this.setStep(at++, parent, mode, quanta);
    this.used[this.count] = this.used[parent] + weight;
    this.starts[++this.count] = at;
  }

  private setStep(step: number, below: number, mode: number, quanta: number): void {
    this.below[step] = below;
    this.modes[step] = mode;
    this.quanta[step] = quanta;
  }
}
