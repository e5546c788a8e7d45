/**
 * How the baths shift the energies of the states: by q = ⟨a|Q|a⟩ times each bath's coordinate. Two states then share the
 * line-shape function Σ q_a q_b g, which for independent sites is Σ |c_na|² |c_nb|² g_n. Alike baths form one family.
 */
import { groupedBy } from '../../data/collections.ts';
import type { SparseMatrix } from '../../numerics/sparse.ts';
import type { Bath } from '../../systems/baths/bath.ts';
import type { Lineshape } from '../../systems/baths/lineshape.ts';
import type { BathCoupling } from '../../systems/quantum-system.ts';
import type { States } from './states.ts';

export class Family {
  readonly lineshape: Lineshape;
  readonly operators: readonly SparseMatrix[];
  /** q, by (state, operator). */
  readonly shifts: Float64Array;

  constructor(states: States, lineshape: Lineshape, operators: readonly SparseMatrix[]) {
    this.lineshape = lineshape;
    this.operators = operators;
    this.shifts = new Float64Array(states.count * operators.length);
    operators.forEach((operator, index) => {
      const means = states.meansOf(operator);
      for (let state = 0; state < states.count; state++)
        this.shifts[state * operators.length + index] = means[2 * state];
    });
  }

  get reorganization(): number {
    return this.lineshape.bath.reorganization;
  }

  /** q_a · q_b. */
  overlap(a: number, b: number): number {
    const { shifts } = this;
    const size = this.operators.length;
    let sum = 0;
    for (let index = 0; index < size; index++) sum += shifts[a * size + index] * shifts[b * size + index];
    return sum;
  }

  /** |q_a − q_b|², the strength with which their coherence dephases. */
  contrast(a: number, b: number): number {
    const { shifts } = this;
    const size = this.operators.length;
    let sum = 0;
    for (let index = 0; index < size; index++)
      sum += (shifts[a * size + index] - shifts[b * size + index]) ** 2;
    return sum > 1e-24 ? sum : 0;
  }
}

export function familiesOf(
  states: States,
  couplings: readonly BathCoupling[],
  lineshapeOf: (bath: Bath) => Lineshape,
): Family[] {
  return [...groupedBy(couplings, ({ bath }) => bath)].map(
    ([bath, alike]) =>
      new Family(
        states,
        lineshapeOf(bath),
        alike.map(({ operator }) => operator),
      ),
  );
}

/** E − λ: the energy of a state once the baths have settled round it. */
export function relaxedEnergy(states: States, families: readonly Family[], state: number): number {
  return families.reduce(
    (energy, family) => energy - family.reorganization * family.overlap(state, state),
    states.energies[state],
  );
}
