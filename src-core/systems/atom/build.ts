/** An atom without its fields, as matrices over its states. */
import type { Path } from '../../data/input-error.ts';
import type { OperatorDefinition } from '../../data/operator-text.ts';
import type { Units } from '../../data/units.ts';
import { entryCount, SparseBuilder, type SparseMatrix } from '../../numerics/sparse.ts';
import { levelOperator } from '../levels/build.ts';
import type { Jump, QuantumSystem } from '../quantum-system.ts';
import { describedState, diagonalMatrix } from '../states.ts';
import { isAllowed } from './check.ts';
import type { Atom } from './schema.ts';
import { branchingAmplitude, hyperfineShift, type Sublevel, zeemanElement } from './sublevels.ts';

type States = readonly Sublevel[];

export function matrixOver(
  size: number,
  rows: States,
  columns: States,
  element: (row: Sublevel, column: Sublevel) => number,
): SparseMatrix {
  const builder = new SparseBuilder(size, size);
  for (const row of rows)
    for (const column of columns) builder.add(row.index, column.index, element(row, column), 0);
  return builder.build();
}

function hamiltonianOf(atom: Atom, sublevels: readonly States[], size: number, units: Units): SparseMatrix {
  const builder = new SparseBuilder(size, size);
  atom.levels.forEach((level, index) => {
    for (const to of sublevels[index]) {
      const energy = level.energy + hyperfineShift(level, to, atom.nuclearSpin);
      builder.add(to.index, to.index, units.angular * energy, 0);
      for (const from of level.J === undefined ? [] : sublevels[index])
        builder.add(to.index, from.index, units.angular * zeemanElement(atom, level, to, from), 0);
    }
  });
  return builder.build();
}

/** A dipole decay has one jump for each polarization, which carries coherence down. Any other fills the lower states evenly. */
export function jumpsOfDecay(
  atom: Atom,
  { from, to, rate }: Atom['decays'][number],
  sublevels: readonly States[],
  size: number,
): Jump[] {
  const [uppers, lowers] = [sublevels[from - 1], sublevels[to - 1]];
  const [first, second] = [atom.levels[from - 1].J, atom.levels[to - 1].J];
  if (first === undefined || second === undefined || !isAllowed(first, second)) {
    return uppers.flatMap((upper) =>
      lowers.map((lower) => ({
        operator: matrixOver(size, [lower], [upper], () => 1),
        rate: rate / lowers.length,
      })),
    );
  }
  return [-1, 0, 1].map((q) => ({
    operator: matrixOver(size, lowers, uppers, (lower, upper) =>
      upper.m - lower.m === q ? branchingAmplitude(upper, lower, atom.nuclearSpin) : 0,
    ),
    rate,
  }));
}

export function startingPopulations({ levels }: Atom, sublevels: readonly States[]): number[] {
  const isGiven = levels.some(({ population }) => population !== undefined);
  const shares = levels.map(({ population = 0 }, index) => (isGiven ? population : Number(index === 0)));
  const total = shares.reduce((a, b) => a + b);
  return sublevels.flatMap((states, level) => states.map(() => shares[level] / total / states.length));
}

/** Dephasing, which need not be of Lindblad form, and the transit term Γ (ρ₀ Tr ρ − ρ). */
function dissipatorOf(
  atom: Atom,
  sublevels: readonly States[],
  start: readonly number[],
  units: Units,
): SparseMatrix | undefined {
  const size = start.length;
  const builder = new SparseBuilder(size ** 2, size ** 2);
  const damp = (element: number, rate: number) => builder.add(element, element, -rate * units.angular, 0);
  for (const { levels, rate } of atom.dephasing) {
    for (const { index: a } of sublevels[levels[0] - 1]) {
      for (const { index: b } of sublevels[levels[1] - 1]) {
        damp(a * size + b, rate);
        damp(b * size + a, rate);
      }
    }
  }
  for (let a = 0; a < size && atom.transitRate > 0; a++) {
    for (let b = 0; b < size; b++) {
      damp(a * size + b, atom.transitRate);
      builder.add(a * (size + 1), b * (size + 1), atom.transitRate * units.angular * start[a], 0);
    }
  }
  const dissipator = builder.build();
  return entryCount(dissipator) > 0 ? dissipator : undefined;
}

export function buildAtom(atom: Atom, sublevels: readonly States[], units: Units): QuantumSystem {
  const states = sublevels.flat();
  const size = states.length;
  const operator = (definition: OperatorDefinition, path: Path) => levelOperator(definition, size, path);
  const hamiltonian = hamiltonianOf(atom, sublevels, size, units);
  const start = startingPopulations(atom, sublevels);
  const jumps = [
    ...atom.decays.flatMap((decay) => jumpsOfDecay(atom, decay, sublevels, size)),
    ...atom.jumps.map((jump, index) => ({
      ...jump,
      operator: operator(jump.operator, ['system', 'jumps', index, 'operator']),
    })),
  ];
  return {
    manifolds: [[...states.keys()]],
    hamiltonian,
    partHamiltonian: hamiltonian,
    raising: [],
    jumps: jumps.filter(({ rate }) => rate > 0).map((jump) => ({ ...jump, rate: jump.rate * units.angular })),
    baths: [],
    dissipator: dissipatorOf(atom, sublevels, start, units),
    thermalEnergy: 0,
    warnings: [],
    equilibrium: () => diagonalMatrix(start),
    occupations: () => sublevels.map((own) => matrixOver(size, own, own, (a, b) => Number(a === b))),
    operator,
    prepare: (initial, path) => describedState(initial, hamiltonian, 'state', path),
  };
}
