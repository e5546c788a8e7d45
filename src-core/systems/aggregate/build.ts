import { InputError, type Path } from '../../data/input-error.ts';
import type { OperatorDefinition, Term } from '../../data/operator-text.ts';
import type { Units } from '../../data/units.ts';
import { isZero } from '../../numerics/complex.ts';
import { forEachEntry, SparseBuilder, sparseDiagonal, type SparseMatrix } from '../../numerics/sparse.ts';
import type { InitialState } from '../common-schema.ts';
import type { QuantumSystem, Truncation } from '../quantum-system.ts';
import { boltzmannWeights, describedState, sparseOf } from '../states.ts';
import { siteCouplings } from './baths.ts';
import { checkOperator } from './check.ts';
import type { Pattern } from './correlation.ts';
import { siteHamiltonian } from './couplings.ts';
import { OccupationBasis } from './occupation-basis.ts';
import { namedJumps, thermalisingEnergy } from './relaxation.ts';
import type { Aggregate, Site } from './schema.ts';
import { hamiltonianTerms, n, oneBodyTerms, raisingTerms } from './terms.ts';

export function siteCapacities(aggregate: Aggregate): number[] {
  return aggregate.sites.map((site) => (site.anharmonicity === undefined ? 1 : 2));
}

/** A matrix over the sites stands for Σ M_ij a†_i a_j. */
export function termsOf(definition: OperatorDefinition): readonly Term[] {
  return 'size' in definition ? oneBodyTerms(sparseOf(definition)) : definition.terms;
}

/** Electronic states times the number states of the ground-state oscillators, the latter running fastest. */
class VibronicBasis {
  readonly electronic: OccupationBasis;
  readonly vibrational: OccupationBasis;
  readonly size: number;

  constructor(aggregate: Aggregate, truncation: Truncation) {
    this.electronic = new OccupationBasis(siteCapacities(aggregate), truncation.excitations);
    this.vibrational = new OccupationBasis(
      aggregate.modes.map(() => Infinity),
      truncation.quanta,
    );
    this.size = this.electronic.size * this.vibrational.size;
  }

  manifolds(): number[][] {
    const manifolds: number[][] = [];
    for (let state = 0; state < this.size; state++) {
      const excitations = this.electronic.states[Math.floor(state / this.vibrational.size)].length;
      (manifolds[excitations] ??= []).push(state);
    }
    return manifolds;
  }

  matrixOf(terms: readonly Term[]): SparseMatrix {
    const builder = new SparseBuilder(this.size, this.size);
    const stride = this.vibrational.size;
    for (const { coefficient, factors } of terms) {
      if (isZero(coefficient)) continue;
      const onModes = factors.filter((factor) => factor.symbol.startsWith('b'));
      const onSites = factors.filter((factor) => !factor.symbol.startsWith('b'));
      this.electronic.forEachElement(onSites, (row, column, electronic) => {
        this.vibrational.forEachElement(onModes, (innerRow, innerColumn, vibrational) => {
          const value = electronic * vibrational;
          builder.add(
            row * stride + innerRow,
            column * stride + innerColumn,
            coefficient.re * value,
            coefficient.im * value,
          );
        });
      });
    }
    return builder.build();
  }

  /** Σ weight × n(site). */
  occupationOf(pattern: Pattern): SparseMatrix {
    const sums = new Map<number, number>();
    for (const [site, weight] of pattern)
      this.electronic.forEachElement([n(site)], (state, _, quanta) =>
        sums.set(state, (sums.get(state) ?? 0) + weight * quanta),
      );
    const stride = this.vibrational.size;
    const entries = [...sums]
      .sort(([first], [second]) => first - second)
      .flatMap(([state, value]) =>
        this.vibrational.states.map((_, inner) => [state * stride + inner, value] as const),
      );
    return sparseDiagonal(this.size, entries);
  }

  /** An electronic density matrix, whose first state is number `offset`, times vibrational populations. */
  densityOf(electronic: SparseMatrix, offset: number, populations: readonly number[]): SparseMatrix {
    const builder = new SparseBuilder(this.size, this.size);
    const stride = this.vibrational.size;
    forEachEntry(electronic, (row, column, re, im) => {
      populations.forEach((weight, inner) => {
        builder.add(
          (offset + row) * stride + inner,
          (offset + column) * stride + inner,
          re * weight,
          im * weight,
        );
      });
    });
    return builder.build();
  }
}

/** The sites that occupations such as "101" excite, a doubly excited one twice. */
export function excitedSites(aggregate: Aggregate, occupations: string, path: Path): number[] {
  const capacities = siteCapacities(aggregate);
  const digits = [...occupations].map((digit) => '012'.indexOf(digit));
  if (
    digits.length !== capacities.length ||
    digits.some((digit, site) => digit < 0 || digit > capacities[site])
  ) {
    const problem = `give one digit for each of the ${capacities.length} sites: 0, 1, or 2 for a third level.`;
    throw new InputError([...path, 'state'], problem);
  }
  return digits.flatMap((digit, site) => Array.from({ length: digit }, () => site));
}

/** Each dipole d replaced by R × d, with R counted from the centre. Source: Kramer et al. 2018, Eq. 59. */
function withMagneticDipoles(aggregate: Aggregate): Aggregate {
  const { sites } = aggregate;
  const centre = [0, 1, 2].map(
    (axis) => sites.reduce((sum, site) => sum + site.position![axis], 0) / sites.length,
  );
  const turned = sites.map((site): Site => {
    const [x, y, z] = site.position!.map((value, axis) => value - centre[axis]);
    const [a, b, c] = site.dipole;
    return { ...site, dipole: [y * c - z * b, z * a - x * c, x * b - y * a] };
  });
  return { ...aggregate, sites: turned };
}

export function buildAggregate(aggregate: Aggregate, units: Units, truncation: Truncation): QuantumSystem {
  const basis = new VibronicBasis(aggregate, truncation);
  const siteMatrix = siteHamiltonian(aggregate, units);
  const hamiltonian = basis.matrixOf(hamiltonianTerms(aggregate, siteMatrix, units));
  const thermalEnergy = aggregate.temperature * units.boltzmann * units.angular;
  const energies = basis.vibrational.states.map(
    (quanta) => thermalisingEnergy(aggregate, quanta) * units.angular,
  );
  const vibrations = boltzmannWeights(energies, thermalEnergy);
  const numberState = (index: number) =>
    basis.densityOf(sparseOf({ size: 1, re: [1], im: [0] }), index, vibrations);
  const typedJumps = aggregate.jumps.map(({ operator, rate }) => ({ terms: termsOf(operator), rate }));
  const jumps = [...namedJumps(aggregate, siteMatrix, thermalEnergy, units), ...typedJumps];
  let occupations: SparseMatrix[] | undefined;

  function prepare(initial: InitialState, path: Path): SparseMatrix {
    if (typeof initial.state !== 'string') {
      return basis.densityOf(describedState(initial, siteMatrix, 'site', path), 1, vibrations);
    }
    const index = basis.electronic.indexOf(excitedSites(aggregate, initial.state, path));
    if (index !== undefined) return numberState(index);
    throw new InputError(
      [...path, 'state'],
      'has more excitations than "maxExcitations" allows; raise that.',
    );
  }

  return {
    manifolds: basis.manifolds(),
    hamiltonian,
    partHamiltonian: siteMatrix,
    raising: [0, 1, 2].map((axis) => basis.matrixOf(raisingTerms(aggregate, axis))),
    jumps: jumps
      .filter(({ rate }) => rate > 0)
      .map(({ terms, rate }) => ({ operator: basis.matrixOf(terms), rate })),
    magnetic: aggregate.sites.every((site) => site.position)
      ? () => [0, 1, 2].map((axis) => basis.matrixOf(raisingTerms(withMagneticDipoles(aggregate), axis)))
      : undefined,
    baths: siteCouplings(aggregate, units).map(({ pattern, bath }) => ({
      operator: basis.occupationOf(pattern),
      bath,
    })),
    thermalEnergy,
    equilibrium: () => numberState(0),
    warnings: [],
    occupations: () => (occupations ??= aggregate.sites.map((_, site) => basis.occupationOf([[site, 1]]))),
    operator(definition, path) {
      checkOperator(aggregate, definition, path);
      return basis.matrixOf(termsOf(definition));
    },
    prepare,
  };
}
