/** H = ε (n↑ + n↓) + U n↑ n↓, between leads. Source: Dan et al. 2023, Eqs. 1-4. */
import { InputError } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import { outlineOfBuilt } from '../levels/outline.ts';
import type { QuantumSystem } from '../quantum-system.ts';
import { diagonalMatrix } from '../states.ts';
import type { System } from '../system.ts';
import { type Band, bandOf } from './band.ts';
import type { Junction } from './schema.ts';

export interface Lead {
  readonly band: Band;
  /** Γ at the peak of the band. */
  readonly coupling: number;
  readonly chemicalPotential: number;
  readonly biasShare: number;
}

/** Energies are angular frequencies. Bit s of a state's number says whether spin s is there. */
export interface Impurity {
  readonly spins: number;
  readonly energies: readonly number[];
  readonly isInteracting: boolean;
  readonly leads: readonly Lead[];
  readonly thermalEnergy: number;
  /** The sum of the couplings. */
  readonly width: number;
  /** How far from any lead's Fermi level an electron can come or go. */
  readonly reach: number;
}

const SHARES = [0.5, -0.5];

function impurityOf(junction: Junction, units: Units): Impurity {
  const [energy, repulsion] = [junction.energy, junction.repulsion].map((value) => value * units.angular);
  if (junction.spins === 1 && repulsion !== 0)
    throw new InputError(
      ['system', 'repulsion'],
      'acts between two spins, and this level has one. Remove it, or set "spins" to 2.',
    );
  const leads = junction.leads.map((lead, index) => ({
    ...bandOf(lead, units, ['system', 'leads', index]),
    chemicalPotential: lead.chemicalPotential * units.angular,
    biasShare: lead.biasShare ?? SHARES[index] ?? 0,
  }));
  const width = leads.reduce((sum, lead) => sum + lead.coupling, 0);
  const offsets = leads.flatMap((lead) =>
    [energy, energy + repulsion].map((level) => Math.abs(level - lead.chemicalPotential)),
  );
  return {
    spins: junction.spins,
    energies: [0, energy, energy, 2 * energy + repulsion].slice(0, 2 ** junction.spins),
    isInteracting: repulsion !== 0,
    leads,
    thermalEnergy: junction.temperature * units.boltzmann * units.angular,
    width,
    reach: Math.max(...offsets) + width,
  };
}

export function unfitForJunctions(): InputError {
  return new InputError(
    ['experiment', 'kind'],
    'does not apply to a junction. Use "transport", "current-voltage", "spectral-function" or "lead".',
  );
}

function refuse(): never {
  throw unfitForJunctions();
}

export function junctionSystem(junction: Junction, units: Units): System {
  const impurity = impurityOf(junction, units);
  const hamiltonian = diagonalMatrix(impurity.energies);
  const built: QuantumSystem = {
    manifolds: [[...impurity.energies.keys()]],
    hamiltonian,
    raising: [],
    jumps: [],
    baths: [],
    impurity,
    thermalEnergy: impurity.thermalEnergy,
    warnings: [],
    equilibrium: refuse,
    occupations: refuse,
    operator: refuse,
    prepare: refuse,
    partHamiltonian: hamiltonian,
  };
  return {
    definition: junction,
    parts: { label: 'Lead', names: junction.leads.map((_, index) => `${index + 1}`) },
    quanta: () => 0,
    excitations: () => 0,
    excitationsIn: refuse,
    outline: () => ({ ...outlineOfBuilt(built, false), impurity }),
    build: () => built,
  };
}
