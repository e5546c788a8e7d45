/** Populations, coherences and other expectation values after a given start, without any field. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import { operator } from '../data/operator-text.ts';
import type { Axis, Dataset } from '../data/result.ts';
import { described, grid, type ResolvedOf } from '../data/values.ts';
import { type Complex, complex, conjugate, magnitude, phaseOf, times } from '../numerics/complex.ts';
import type { SparseMatrix } from '../numerics/sparse.ts';
import { initialStateSchema } from '../systems/common-schema.ts';
import type { QuantumSystem } from '../systems/quantum-system.ts';
import { eigenstatesOf, isHermitian } from '../systems/states.ts';
import { axisOf, type Context, countingAxis, type Experiment } from './experiment.ts';
import { NO_PLAN } from './plan.ts';
import { DIFFUSION, spreadingOf } from './spreading.ts';

export const dynamicsSchema = z.strictObject({
  kind: z.literal('dynamics'),
  initial: described(
    initialStateSchema,
    'Initial state',
    'Made at t = 0, with the vibrations thermal on the ground surface.',
  ),
  t: described(grid('time', 'nonNegative'), 'Times', 'Counted from the start.'),
  excitons: described(
    z.boolean().default(false),
    'Exciton basis',
    'Gives the same in the basis of the eigenstates, counted from the lowest.',
  ),
  coherences: described(
    z.boolean().default(false),
    'Coherences',
    'Gives the elements of the density matrix above its diagonal.',
  ),
  spreading: described(
    z.boolean().default(false),
    'Spreading',
    'Gives the mean squared displacement, the diffusion coefficient and the distance covered; or the separation of two excitations.',
  ),
  observables: described(
    z.record(z.string().min(1), operator('number')).default({}),
    'Observables',
    'Each gives a dataset of its name.',
  ),
});

type Definition = ResolvedOf<typeof dynamicsSchema>;
type Basis = readonly (readonly Complex[])[];

/** Each exciton's projector is a full matrix, and the coherences grow as the square of the number of sites. */
const MOST_PARTS = { excitons: 100, coherences: 32 };

/** The observables that make one dataset: one for each entry of its axis, or a single one. */
interface Group extends Pick<Dataset, 'name' | 'label'> {
  readonly unit?: string;
  readonly axis?: Axis;
  operators(built: QuantumSystem): SparseMatrix[];
}

const sizeOf = ({ axis }: Group) => axis?.values.length ?? 1;

/** Columns `first` to `first + count` of a table that is `width` wide. */
function columnsOf(table: Float64Array, width: number, first: number, count: number): Float64Array {
  if (count === width) return table;
  const columns = new Float64Array((table.length / width) * count);
  for (let row = 0; row * width < table.length; row++)
    columns.set(table.subarray(row * width + first, row * width + first + count), row * count);
  return columns;
}

function siteBasis({ partHamiltonian: { rows: length } }: QuantumSystem): Basis {
  return Array.from({ length }, (_state, site) =>
    Array.from({ length }, (_, at) => complex(Number(at === site))),
  );
}

/** The largest amplitude of each is made positive, which fixes the signs of their coherences. */
function excitonBasis({ partHamiltonian }: QuantumSystem): Basis {
  return eigenstatesOf(partHamiltonian).map(({ amplitudes }) => {
    const largest = amplitudes.reduce((a, b) => (magnitude(b) > magnitude(a) + 1e-9 ? b : a));
    return amplitudes.map((amplitude) => times(amplitude, conjugate(phaseOf(largest))));
  });
}

/** For each pair (a, b), the operator |b⟩⟨a|, whose expectation is ρ_ab. */
function elements(built: QuantumSystem, basis: Basis, pairs: readonly (readonly number[])[]): SparseMatrix[] {
  return pairs.map(([a, b]) => {
    const entries = basis[b].flatMap((ket) => basis[a].map((bra) => times(ket, conjugate(bra))));
    const matrix = { size: basis.length, re: entries.map(({ re }) => re), im: entries.map(({ im }) => im) };
    return built.operator(matrix, ['experiment']);
  });
}

function standardGroups(definition: Definition, { system }: Context): Group[] {
  const { label, names } = system.parts;
  for (const key of ['excitons', 'coherences'] as const) {
    if (definition[key] && system.definition.kind === 'spins')
      throw new InputError(
        ['experiment', key],
        'are not given for spins. Name operators under "observables".',
      );
    if (!definition[key] || names.length <= MOST_PARTS[key]) continue;
    const problem = `are given for at most ${MOST_PARTS[key]} states, and there are ${names.length}. Name some under "observables".`;
    throw new InputError(['experiment', key], problem);
  }
  const states = [...names.keys()];
  const numbers = states.map((state) => `${state + 1}`);
  const pairs = definition.coherences ? states.flatMap((a) => states.slice(a + 1).map((b) => [a, b])) : [];
  const coherences = (
    name: string,
    title: string,
    entries: readonly string[],
    basisOf: typeof siteBasis,
  ): Group => ({
    name,
    label: title,
    axis: countingAxis(
      'pair',
      'Pair',
      pairs.map(([a, b]) => `${entries[a]}–${entries[b]}`),
    ),
    operators: (built) => elements(built, basisOf(built), pairs),
  });
  const sites: Group[] = [
    {
      name: 'populations',
      label: 'Population',
      axis: countingAxis('site', label, names),
      operators: (built) => built.occupations(),
    },
    coherences('coherences', 'Coherence', names, siteBasis),
  ];
  const excitons: Group[] = [
    {
      name: 'excitonPopulations',
      label: 'Exciton population',
      axis: countingAxis('exciton', 'Exciton', numbers),
      operators: (built) =>
        elements(
          built,
          excitonBasis(built),
          states.map((state) => [state, state]),
        ),
    },
    coherences('excitonCoherences', 'Exciton coherence', numbers, excitonBasis),
  ];
  return [...sites, ...(definition.excitons ? excitons : [])].filter((group) => sizeOf(group) > 0);
}

export function dynamics(definition: Definition, context: Context): Experiment {
  const spreading = definition.spreading ? spreadingOf(definition, context) : undefined;
  const groups: Group[] = [...(spreading?.measures ?? []), ...standardGroups(definition, context)];
  for (const [name, written] of Object.entries(definition.observables)) {
    const path = ['experiment', 'observables', name];
    if (groups.some((group) => group.name === name) || (spreading && name === DIFFUSION))
      throw new InputError(path, 'is the name of another dataset; choose another.');
    groups.push({ name, label: name, operators: (built) => [built.operator(written, path)] });
  }
  const excitations = context.system.excitationsIn(definition.initial);
  const width = groups.reduce((sum, group) => sum + sizeOf(group), 0);
  return {
    excitations,
    plan: () => NO_PLAN,
    demands: () => [{ times: definition.t, observables: width, excitations }],
    measure(_plan, _slice, { solver, built, progress }) {
      const operators = groups.map((group) => group.operators(built));
      const density = built.prepare(definition.initial, ['experiment', 'initial']);
      const { re, im, standardError } = solver.expectations(
        density,
        operators.flat(),
        definition.t,
        progress,
      );
      const time = axisOf('t', 'Time', 'time', definition.t, context.units);
      const datasets = groups.map(({ name, label, axis, unit = '' }, index): Dataset => {
        const first = operators.slice(0, index).flat().length;
        const columns = (table: Float64Array) => columnsOf(table, width, first, operators[index].length);
        return {
          name,
          label,
          unit,
          axes: axis ? [time, axis] : [time],
          re: columns(re),
          ...(!operators[index].every(isHermitian) && { im: columns(im) }),
          ...(standardError && { standardError: columns(standardError) }),
        };
      });
      return spreading?.completed(datasets) ?? datasets;
    },
  };
}
