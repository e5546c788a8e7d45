/** The rates among the states of the first excited manifold, or of the only one. */
import { withScope } from '../../numerics/memory.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import type { RateMatrix } from '../solver.ts';
import { type Picture, pictureOf } from './picture.ts';

export function rateMatrixOf({ states, relaxation, theory }: Picture): RateMatrix {
  const manifold = Math.min(1, states.members.length - 1);
  const members = states.in(manifold);
  const all = relaxation.matrixUpTo(manifold);
  const size = members.at(-1)! + 1;
  return {
    basis: theory === 'foerster' ? 'sites' : 'excitons',
    energies: members.map((state) => states.energies[state] - (manifold > 0 ? states.energies[0] : 0)),
    rates: Float64Array.from(members.flatMap((to) => members.map((from) => all[to * size + from]))),
  };
}

/** The elements of a Redfield or Lindblad generator that join the populations of excitons. */
export function excitonRates(system: QuantumSystem, tolerance: number): RateMatrix {
  const options = { theory: 'redfield', lifetimeBroadening: true, top: 1, tolerance } as const;
  return withScope((scope) => rateMatrixOf(pictureOf(scope, system, options)));
}
