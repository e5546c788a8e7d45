import { InputError, type Path } from '../../data/input-error.ts';
import type { Factor, OperatorDefinition } from '../../data/operator-text.ts';
import type { Units } from '../../data/units.ts';
import { ONE, scaled } from '../../numerics/complex.ts';
import {
  forEachEntry,
  SparseBuilder,
  sparseIdentity,
  type SparseMatrix,
  sparseProduct,
  sparseSum,
} from '../../numerics/sparse.ts';
import { bathOf } from '../baths/bath.ts';
import type { InitialState } from '../common-schema.ts';
import { type BathCoupling, manifoldIndices, type QuantumSystem } from '../quantum-system.ts';
import { describedState, isHermitian, sparseOf, thermalState } from '../states.ts';
import { gradeLevels } from './manifolds.ts';
import type { Levels } from './schema.ts';
import { dissipatorOf, hamiltonianWithin } from './superoperators.ts';

function levelCount(system: Levels): number {
  const operators = [...system.hamiltonian, ...system.jumps, ...system.baths].map(({ operator }) => operator);
  const matrix = operators.find((operator) => 'size' in operator);
  const ofLiouvillian = system.liouvillian && Math.round(Math.sqrt(system.liouvillian.size));
  const count = system.count ?? matrix?.size ?? ofLiouvillian;
  if (count !== undefined) return count;
  throw new InputError(
    ['system', 'count'],
    'is missing, and no matrix shows how many levels there are. Add it.',
  );
}

function ketBra({ symbol, index, from = index }: Factor, size: number, path: Path): SparseMatrix {
  if (symbol !== '|' && symbol !== 'n') {
    throw new InputError(path, `levels have no "${symbol}${index + 1}". Write |1><2|, or n2 for |2><2|.`);
  }
  const missing = [index, from].find((level) => level < 0 || level >= size);
  if (missing !== undefined) {
    throw new InputError(path, `level ${missing + 1} does not exist: the levels are numbered 1 to ${size}.`);
  }
  const builder = new SparseBuilder(size, size);
  builder.add(index, from, 1, 0);
  return builder.build();
}

export function levelOperator(definition: OperatorDefinition, size: number, path: Path): SparseMatrix {
  if ('size' in definition) {
    if (definition.size === size) return sparseOf(definition);
    throw new InputError(path, `has ${definition.size} rows, but there are ${size} levels.`);
  }
  const terms = definition.terms.map(({ coefficient, factors }) => ({
    factor: coefficient,
    matrix: factors.reduce(
      (product, factor) => sparseProduct(product, ketBra(factor, size, path)),
      sparseIdentity(size),
    ),
  }));
  return sparseSum(size, size, terms);
}

function hamiltonianOf(system: Levels, size: number, units: Units): SparseMatrix {
  const path = ['system', 'hamiltonian'];
  if (system.liouvillian !== undefined) {
    if (system.hamiltonian.length === 0) return hamiltonianWithin(system.liouvillian, size);
    throw new InputError(
      path,
      'the "liouvillian" already holds the Hamiltonian. Remove this, or give a "dissipator".',
    );
  }
  const terms = system.hamiltonian.map(({ operator, coefficient = ONE }, index) => ({
    factor: scaled(coefficient, units.angular),
    matrix: levelOperator(operator, size, [...path, index, 'operator']),
  }));
  const hamiltonian = sparseSum(size, size, terms);
  if (isHermitian(hamiltonian)) return hamiltonian;
  throw new InputError(
    path,
    'the sum is not Hermitian. Give each coupling with its conjugate, and losses as "jumps".',
  );
}

function bathsOf(system: Levels, manifolds: QuantumSystem['manifolds'], units: Units): BathCoupling[] {
  const manifoldOf = manifoldIndices(manifolds);
  const couplings = system.baths.map(({ operator: definition, ...shape }, index) => {
    const path = ['system', 'baths', index];
    const refuse = (problem: string) => {
      throw new InputError([...path, 'operator'], problem);
    };
    const operator = levelOperator(definition, manifoldOf.length, [...path, 'operator']);
    if (!isHermitian(operator)) refuse('is not Hermitian. Give each element with its conjugate.');
    forEachEntry(operator, (row, column) => {
      if (manifoldOf[row] !== manifoldOf[column])
        refuse(
          `joins levels ${row + 1} and ${column + 1}, which differ by a photon. Give such decay as "jumps".`,
        );
    });
    return { operator, bath: bathOf([{ shape, path }], system.temperature, units) };
  });
  return couplings.filter(({ bath }) => !bath.isEmpty);
}

export function buildLevels(system: Levels, units: Units): QuantumSystem {
  const size = levelCount(system);
  const operator = (definition: OperatorDefinition, path: Path) => levelOperator(definition, size, path);
  const hamiltonian = hamiltonianOf(system, size, units);
  const dipole = (['x', 'y', 'z'] as const).map((axis) =>
    operator(system.dipole?.[axis] ?? { terms: [] }, ['system', 'dipole', axis]),
  );
  const grading = gradeLevels(hamiltonian, dipole, system.manifolds);
  const thermalEnergy = system.temperature * units.boltzmann * units.angular;
  const prepare = (initial: InitialState, path: Path) => describedState(initial, hamiltonian, 'level', path);
  const ownStart = system.initial && prepare(system.initial, ['system', 'initial']);
  const jumps = system.jumps.map(({ operator: definition, rate }, index) => ({
    operator: operator(definition, ['system', 'jumps', index, 'operator']),
    rate,
  }));
  return {
    ...grading,
    hamiltonian,
    partHamiltonian: hamiltonian,
    jumps: jumps.filter(({ rate }) => rate > 0),
    baths: bathsOf(system, grading.manifolds, units),
    dissipator: dissipatorOf(system, hamiltonian),
    thermalEnergy,
    equilibrium: () => ownStart ?? thermalState(hamiltonian, grading.manifolds[0], thermalEnergy),
    occupations: () => Array.from({ length: size }, (_, index) => ketBra({ symbol: 'n', index }, size, [])),
    operator,
    prepare,
  };
}
