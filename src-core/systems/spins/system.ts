/** Spins and modes as a system. All its states lie in one manifold, and its matrices are built only when they are used. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { OperatorDefinition, Term } from '../../data/operator-text.ts';
import type { Units } from '../../data/units.ts';
import { complex, ONE } from '../../numerics/complex.ts';
import { sparseSum } from '../../numerics/sparse.ts';
import { bathOf } from '../baths/bath.ts';
import { narrowestBathWidth } from '../baths/line-extent.ts';
import type { BathCoupling, QuantumSystem, SystemOutline } from '../quantum-system.ts';
import { isHermitian, thermalState } from '../states.ts';
import { downState, requireDiagonalisable, spinState } from './initial.ts';
import { bondsOf, placed } from './lattice.ts';
import { ProductSpace } from './product-space.ts';
import { MOST_SPINS, type Spins } from './schema.ts';

/** The operators of a definition, checked, and with the lattice written out. */
interface Model {
  readonly space: ProductSpace;
  readonly energies: readonly OperatorDefinition[];
  readonly jumps: readonly { readonly operator: OperatorDefinition; readonly rate: number }[];
  readonly baths: readonly BathCoupling[];
}

function spaceOf({ count, lattice, modes }: Spins): ProductSpace {
  const spins = count ?? (lattice && lattice.columns * lattice.rows);
  if (spins === undefined) throw new InputError(['system', 'count'], 'is missing. Give it, or a "lattice".');
  const space = new ProductSpace(
    spins,
    modes.map(({ levels }) => levels),
  );
  if (space.size === 1)
    throw new InputError(['system', 'count'], 'is 0, and there are no modes. Add either.');
  if (space.size <= 2 ** MOST_SPINS) return space;
  throw new InputError(
    ['system'],
    `has ${space.size} states, and the most is ${2 ** MOST_SPINS} (${MOST_SPINS} spins). Use fewer spins or levels.`,
  );
}

function modelOf(system: Spins, units: Units): Model {
  const space = spaceOf(system);
  const { lattice } = system;
  const checked = (definition: OperatorDefinition, ...keys: Path) =>
    space.checked(definition, ['system', ...keys]);
  const repeated = (pattern: OperatorDefinition, places: readonly number[][], ...keys: Path) => {
    const terms = places.flatMap((sites) => placed(pattern, sites, ['system', 'lattice', ...keys]));
    return checked({ terms }, 'lattice', ...keys);
  };
  const sites = Array.from({ length: lattice ? lattice.columns * lattice.rows : 0 }, (_, site) => [site]);
  const energies = [
    system.hamiltonian && checked(system.hamiltonian, 'hamiltonian'),
    lattice?.bond && repeated(lattice.bond, bondsOf(lattice), 'bond'),
    lattice?.site && repeated(lattice.site, sites, 'site'),
  ].filter((energy) => energy !== undefined);
  const jumps = [
    ...system.jumps.map(({ operator, rate }, at) => ({
      operator: checked(operator, 'jumps', at, 'operator'),
      rate,
    })),
    ...(lattice?.jumps ?? []).flatMap(({ operator, rate }, at) =>
      sites.map((site) => ({ operator: repeated(operator, [site], 'jumps', at, 'operator'), rate })),
    ),
  ].filter(({ rate }) => rate > 0);
  if (system.preparation) checked(system.preparation, 'preparation');
  const baths = system.baths
    .map(({ operator, ...shape }, at) => ({
      operator: space.matrixOf(checked(operator, 'baths', at, 'operator')),
      bath: bathOf([{ shape, path: ['system', 'baths', at] }], system.temperature, units),
    }))
    .filter(({ bath }) => !bath.isEmpty);
  return { space, energies, jumps, baths };
}

/** Terms that change the same spins and modes share their entries. */
function entriesPerRow(definition: OperatorDefinition): number {
  if ('size' in definition) return definition.size;
  const changes = ({ factors }: Term) =>
    factors.flatMap(({ symbol, index }) => ('Zn'.includes(symbol) ? [] : index)).join();
  return new Set(definition.terms.map(changes)).size;
}

function outlineOf({ space, energies, jumps, baths }: Model, units: Units): SystemOutline {
  const fastestDecay = jumps.reduce(
    (sum, { operator, rate }) => sum + rate * space.boundOf(operator) ** 2,
    0,
  );
  const environments = baths.map(({ bath }) => bath);
  return {
    baths: environments,
    hasLadderBaths: baths.some(({ operator }) => !isHermitian(operator)),
    manifoldSizes: [space.size],
    couplingsPerState: energies.reduce((sum, energy) => sum + entriesPerRow(energy), 0),
    jumpEntriesPerElement: jumps.reduce((sum, { operator }) => sum + entriesPerRow(operator) ** 2 / 2, 0),
    jumpCount: jumps.length,
    dipoleDirections: 0,
    transitionFrequency: 0,
    bandwidth: 2 * units.angular * energies.reduce((sum, energy) => sum + space.boundOf(energy), 0),
    slowestDecay: fastestDecay / (2 * Math.max(1, jumps.length)) + narrowestBathWidth(environments),
    fastestDecay,
    isClosed: fastestDecay === 0 && baths.length === 0,
    isUncoupled: false,
    hasSuperoperator: false,
    changesManifold: false,
    startsThermal: false,
    thermalStates: 1,
  };
}

function build(system: Spins, { space, energies, jumps, baths }: Model, units: Units): QuantumSystem {
  const { size, spins, levels } = space;
  const energyOf = (parts: readonly OperatorDefinition[], key: string) => {
    const terms = parts.map((part) => ({ factor: complex(units.angular), matrix: space.matrixOf(part) }));
    const sum = sparseSum(size, size, terms);
    if (isHermitian(sum)) return sum;
    const remedy = 'Give each coupling with its conjugate, and losses as "jumps".';
    throw new InputError(['system', key], `is not Hermitian. ${remedy}`);
  };
  const hamiltonian = energyOf(energies, system.lattice && !system.hamiltonian ? 'lattice' : 'hamiltonian');
  const preparation = system.preparation && energyOf([system.preparation], 'preparation');
  const states = [...Array(size).keys()];
  const thermalEnergy = system.temperature * units.boltzmann * units.angular;
  const occupationOf = (place: number) => {
    const [symbols, index] = place < spins ? [['n'], place] : [['bd', 'b'], place - spins];
    return space.matrixOf({
      terms: [{ coefficient: ONE, factors: symbols.map((symbol) => ({ symbol, index })) }],
    });
  };
  return {
    manifolds: [states],
    hamiltonian,
    partHamiltonian: hamiltonian,
    preparation,
    raising: [0, 1, 2].map(() => space.matrixOf({ terms: [] })),
    jumps: jumps.map(({ operator, rate }) => ({ operator: space.matrixOf(operator), rate })),
    baths,
    thermalEnergy,
    warnings: [],
    equilibrium() {
      if (jumps.length > 0 || baths.length > 0) return downState(space);
      requireDiagonalisable(space, ['experiment', 'initial']);
      return thermalState(hamiltonian, states, thermalEnergy);
    },
    occupations: () => levels.map((_, place) => occupationOf(place)),
    operator: (definition, path) => space.matrixOf(space.checked(definition, path)),
    prepare: (initial, path) => spinState(space, initial, { hamiltonian, preparation }, path),
  };
}

export function openSpins(system: Spins, units: Units) {
  const model = modelOf(system, units);
  const { spins, levels } = model.space;
  const outline = outlineOf(model, units);
  return {
    definition: system,
    parts: {
      label: spins === levels.length ? 'Spin' : 'Spin or mode',
      names: levels.map((_, place) => (place < spins ? `${place + 1}` : `Mode ${place - spins + 1}`)),
    },
    quanta: () => 0,
    excitations: () => 0,
    excitationsIn: () => 0,
    outline: () => outline,
    build: () => build(system, model, units),
  };
}
