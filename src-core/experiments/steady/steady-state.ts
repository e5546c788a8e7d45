/** The state that a system comes to after a long time. */
import { InputError } from '../../data/input-error.ts';
import type { Dataset } from '../../data/result.ts';
import { SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { isHermitian } from '../../systems/states.ts';
import { type Context, countingAxis, type Experiment } from '../experiment.ts';
import { NO_PLAN } from '../plan.ts';
import type { SteadyDefinition } from './schema.ts';

const MOST_STATES = 64;

interface Group extends Pick<Dataset, 'name' | 'label' | 'axes'> {
  readonly operators: readonly SparseMatrix[];
}

function densityGroup({ hamiltonian: { rows: size } }: QuantumSystem): Group[] {
  if (size > MOST_STATES) return [];
  const names = Array.from({ length: size }, (_, state) => `${state + 1}`);
  const operators = Array.from({ length: size * size }, (_, element) => {
    const builder = new SparseBuilder(size, size);
    builder.add(element % size, Math.floor(element / size), 1, 0);
    return builder.build();
  });
  const axes = [countingAxis('row', 'Row', names), countingAxis('column', 'Column', names)];
  return [{ name: 'density', label: 'Density matrix', axes, operators }];
}

export function steadyState({ observables, initial }: SteadyDefinition, { system }: Context): Experiment {
  for (const name of ['density', 'populations']) {
    if (Object.hasOwn(observables, name))
      throw new InputError(
        ['experiment', 'observables', name],
        'is the name of another dataset; choose another.',
      );
  }
  const excitations = initial ? system.excitationsIn(initial) : 1;
  return {
    excitations,
    plan: () => NO_PLAN,
    demands: () => [
      { times: [0], observables: system.parts.names.length, excitations: Infinity, isSteady: true },
    ],
    measure(_plan, _slice, { solver, built, progress }) {
      if (!solver.steadyState)
        throw new InputError(
          ['method', 'kind'],
          'gives no steady state. Use "lindblad", "redfield" or "heom".',
        );
      const groups: Group[] = [
        ...Object.entries(observables).map(([name, written]) => ({
          name,
          label: name,
          axes: [],
          operators: [built.operator(written, ['experiment', 'observables', name])],
        })),
        {
          name: 'populations',
          label: 'Population',
          axes: [countingAxis('site', system.parts.label, system.parts.names)],
          operators: built.occupations(),
        },
        ...densityGroup(built),
      ];
      const start = initial ? built.prepare(initial, ['experiment', 'initial']) : built.equilibrium();
      const { re, im } = solver.steadyState(
        start,
        groups.flatMap((group) => group.operators),
        progress,
      );
      let end = 0;
      return groups.map(({ operators, ...heading }) => {
        const first = end;
        end += operators.length;
        const isReal = heading.name !== 'density' && operators.every(isHermitian);
        return {
          ...heading,
          unit: '',
          re: re.slice(first, end),
          ...(!isReal && { im: im.slice(first, end) }),
        };
      });
    },
  };
}
