/** The Hamiltonian and dipole of an aggregate as sums of ladder-operator products. */
import { type Factor, productOfTerms, type Term } from '../../data/operator-text.ts';
import type { Units } from '../../data/units.ts';
import { complex } from '../../numerics/complex.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Aggregate, Mode } from './schema.ts';

const ladder = (symbol: string) => (index: number) => ({ symbol, index });
export const a = ladder('a');
export const ad = ladder('ad');
export const n = ladder('n');
const b = ladder('b');
const bd = ladder('bd');

export function term(coefficient: number, ...factors: Factor[]): Term {
  return { coefficient: complex(coefficient), factors };
}

/** Σ M_ij a†_i a_j. */
export function oneBodyTerms(matrix: SparseMatrix): Term[] {
  const terms: Term[] = [];
  forEachEntry(matrix, (row, column, re, im) =>
    terms.push({ coefficient: { re, im }, factors: [ad(row), a(column)] }),
  );
  return terms;
}

/** B = b + √S n and B†: the ladder operators about the minimum of whichever surface is occupied. */
export function displacedLadder(mode: Mode, index: number): { lower: Term[]; raise: Term[] } {
  const shift = term(Math.sqrt(mode.huangRhys), n(mode.site - 1));
  return { lower: [term(1, b(index)), shift], raise: [term(1, bd(index)), shift] };
}

/** ω b†b + ω √S (b + b†) n − (Δ/2) B†B†BB. Every surface has the same ladder, with spacings ω, ω − Δ, ω − 2Δ, ... */
function modeTerms(mode: Mode, index: number, units: Units): Term[] {
  const frequency = mode.frequency * units.angular;
  const coupling = frequency * Math.sqrt(mode.huangRhys);
  const site = n(mode.site - 1);
  const harmonic = [
    term(frequency, bd(index), b(index)),
    term(coupling, b(index), site),
    term(coupling, bd(index), site),
  ];
  if (mode.anharmonicity === 0) return harmonic;
  const { lower, raise } = displacedLadder(mode, index);
  const quartic = [raise, raise, lower, lower].reduce(productOfTerms, [
    term((-mode.anharmonicity * units.angular) / 2),
  ]);
  return [...harmonic, ...quartic];
}

export function hamiltonianTerms(aggregate: Aggregate, siteMatrix: SparseMatrix, units: Units): Term[] {
  const thirdLevels = aggregate.sites.flatMap(({ anharmonicity }, i) =>
    anharmonicity ? [term((-anharmonicity * units.angular) / 2, ad(i), ad(i), a(i), a(i))] : [],
  );
  const biexcitons = aggregate.biexcitonShifts.map(({ sites, value }) =>
    term(value * units.angular, n(sites[0] - 1), n(sites[1] - 1)),
  );
  const vibrations = aggregate.modes.flatMap((mode, index) => modeTerms(mode, index, units));
  return [...oneBodyTerms(siteMatrix), ...thirdLevels, ...biexcitons, ...vibrations];
}

/** One Cartesian component of μ₊ = Σ d a† (1 + (r/√2 − 1) n), which makes the 1→2 element r d. */
export function raisingTerms(aggregate: Aggregate, axis: number): Term[] {
  return aggregate.sites.flatMap(({ dipole, upperDipoleRatio = Math.SQRT2 }, i) => [
    term(dipole[axis], ad(i)),
    term(dipole[axis] * (upperDipoleRatio / Math.SQRT2 - 1), ad(i), n(i)),
  ]);
}
