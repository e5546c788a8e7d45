/** From density matrices to datasets. */
import { InputError } from '../../data/input-error.ts';
import type { Axis, Dataset } from '../../data/result.ts';
import type { ComplexArray } from '../../methods/solver.ts';
import type { States } from '../../methods/steady/family.ts';
import { forEachEntry, SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import { isHermitian } from '../../systems/states.ts';
import { type Context, countingAxis } from '../experiment.ts';
import { type Driven, reachOf } from './fields.ts';

const MOST_STATES = 64;
const MOST_DENSITY_VALUES = 2e6;

/** The operators whose expectations make one dataset. */
export interface Group extends Pick<Dataset, 'name' | 'label' | 'unit' | 'axes'> {
  readonly isReal: boolean;
  readonly operators: readonly SparseMatrix[];
}

export function observableGroups({ observables }: Driven, built: QuantumSystem): Group[] {
  return Object.entries(observables).map(([name, written]) => {
    const matrix = built.operator(written, ['experiment', 'observables', name]);
    return { name, label: name, unit: '', axes: [], isReal: isHermitian(matrix), operators: [matrix] };
  });
}

/** Whether `density` is given, for so many density matrices at each point of the sweep. */
function givesDensity(definition: Driven, states: number, context: Context, count: number): boolean {
  const values = states ** 2 * count * (context.sweepPoints ?? 1);
  return states <= MOST_STATES && values <= MOST_DENSITY_VALUES && reachOf(definition, context).isSized;
}

/** The populations, and the density matrix where it is small enough. */
export function stateGroups(definition: Driven, built: QuantumSystem, context: Context, count = 1): Group[] {
  const { parts, stateNames } = context.system;
  const size = built.hamiltonian.rows;
  const axes = [countingAxis('site', parts.label, parts.names)];
  const populations = {
    name: 'populations',
    label: 'Population',
    unit: '',
    axes,
    isReal: true,
    operators: built.occupations(),
  };
  if (!givesDensity(definition, size, context, count)) return [populations];
  const names = stateNames ?? Array.from({ length: size }, (_, state) => `${state + 1}`);
  const operators = Array.from({ length: size * size }, (_, element) => {
    const builder = new SparseBuilder(size, size);
    builder.add(element % size, Math.floor(element / size), 1, 0);
    return builder.build();
  });
  const pair = [countingAxis('row', 'Row', names), countingAxis('column', 'Column', names)];
  return [
    populations,
    { name: 'density', label: 'Density matrix', unit: '', axes: pair, isReal: false, operators },
  ];
}

/** Tr[O ρ], flat over (point, operator), where ρ is the sum of the copies that start at these elements. */
export function expectationsIn(
  { place, count, stride, data }: States,
  copies: readonly number[],
  operators: readonly SparseMatrix[],
): ComplexArray {
  const width = operators.length;
  const [re, im] = [new Float64Array(count * width), new Float64Array(count * width)];
  operators.forEach((matrix, column) =>
    forEachEntry(matrix, (bra, ket, weightRe, weightIm) => {
      for (const first of copies) {
        const kept = place[first + ket * matrix.rows + bra] ?? -1;
        if (kept < 0) continue;
        for (let to = column, from = 2 * kept; to < re.length; to += width, from += stride) {
          re[to] += weightRe * data[from] - weightIm * data[from + 1];
          im[to] += weightRe * data[from + 1] + weightIm * data[from];
        }
      }
    }),
  );
  return { re, im };
}

export function datasetOf(
  { name, label, unit, axes, isReal }: Omit<Group, 'operators'>,
  { re, im, standardError }: ComplexArray,
  leading: readonly Axis[] = [],
): Dataset {
  return {
    name,
    label,
    unit,
    axes: [...leading, ...axes],
    re,
    ...(!isReal && { im }),
    ...(standardError && { standardError }),
  };
}

/** Arrays that are each flat over (point, ...), as one that is flat over (point, part, ...). */
export function stacked(parts: readonly ComplexArray[], points: number): ComplexArray {
  const run = parts[0].re.length / points;
  const join = (key: 're' | 'im') =>
    new Float64Array(points * parts.length * run).map((_, at) => {
      const block = Math.floor(at / run);
      return parts[block % parts.length][key][Math.floor(block / parts.length) * run + (at % run)];
    });
  return { re: join('re'), im: join('im') };
}

/** Refuses an observable that has the name of another dataset. */
export function distinct(datasets: Dataset[]): Dataset[] {
  const names = datasets.map(({ name }) => name);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated === undefined) return datasets;
  throw new InputError(
    ['experiment', 'observables', repeated],
    'is the name of another dataset; choose another.',
  );
}
