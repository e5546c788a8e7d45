/** An atom as named quantities, each with the operator that it multiplies. */
import { type Complex, complex, ONE, scaled, times } from '../../numerics/complex.ts';
import { entryCount, type SparseMatrix } from '../../numerics/sparse.ts';
import { levelOperator } from '../levels/build.ts';
import { jumpsOfDecay, matrixOver, startingPopulations } from './build.ts';
import { amplitudeOf, ATOMIC_DIPOLE, RABI_PER_DIPOLE_FIELD, strengthsOf } from './fields.ts';
import { frameOf } from './frame.ts';
import type { Atom, AtomField } from './schema.ts';
import { BOHR_MAGNETON, hyperfineShift, type Sublevel, sublevelsOf, zeemanElement } from './sublevels.ts';

export interface Glyph {
  readonly text: string;
  readonly below?: string;
  readonly above?: string;
}

export interface Named {
  readonly glyph: Glyph;
  /** In MHz. */
  readonly value: Complex;
}

type Acting = Named & { readonly operator: SparseMatrix };

export interface SymbolicAtom {
  readonly stateNames: readonly string[];
  /** Summed, they are the Hamiltonian in the rotating frame, without the couplings. */
  readonly energies: readonly Acting[];
  /** For each field, its Rabi frequencies with their operators by (upper, lower). */
  readonly couplings: readonly (readonly Acting[])[];
  readonly jumps: readonly Acting[];
  /** Each damps the elements of ρ that its operator has. */
  readonly dephasing: readonly Acting[];
  readonly transit?: Named & { readonly populations: readonly number[] };
}

/** Counted from 1. A comma parts them once some number may have two digits. */
export function subscriptOf(numbers: readonly number[], count: number): string {
  return numbers.join(count > 9 ? ',' : '');
}

function named(text: string, below: string, value: number): Named {
  return { glyph: { text, below }, value: complex(value) };
}

type Sublevels = readonly (readonly Sublevel[])[];

function energiesOf(atom: Atom, sublevels: Sublevels): Acting[] {
  const states = sublevels.flat();
  const diagonal = (own: readonly Sublevel[], element: (state: Sublevel) => number) =>
    matrixOver(states.length, own, own, (row, column) => (row === column ? element(row) : 0));
  const ofLevels = atom.levels.flatMap((level, index) => {
    const [own, number] = [sublevels[index], `${index + 1}`];
    const shift = (hyperfineA: number, hyperfineB: number) =>
      diagonal(own, (state) => hyperfineShift({ ...level, hyperfineA, hyperfineB }, state, atom.nuclearSpin));
    const larmor = (level.J === undefined ? 0 : BOHR_MAGNETON) * atom.magneticField;
    return [
      { ...named('ω', number, level.energy), operator: diagonal(own, () => 1) },
      { ...named('A', number, level.hyperfineA), operator: shift(1, 0) },
      { ...named('B', number, level.hyperfineB), operator: shift(0, 1) },
      {
        ...named('ω', 'B', larmor),
        operator: matrixOver(
          states.length,
          own,
          own,
          (to, from) => larmor && zeemanElement(atom, level, to, from) / larmor,
        ),
      },
    ].filter(({ value }) => value.re !== 0);
  });
  const { photons } = frameOf(atom);
  const levelOf = sublevels.flatMap((own, level) => own.map(() => level));
  const detunings = atom.fields.map(({ detuning }, field) => ({
    ...named('Δ', `${field + 1}`, detuning),
    operator: diagonal(states, ({ index }) => -photons[levelOf[index]][field]),
  }));
  return [...ofLevels, ...detunings].filter(({ operator }) => entryCount(operator) > 0);
}

function couplingsOf(atom: Atom, field: AtomField, index: number, sublevels: Sublevels): Acting[] {
  const perDipole = scaled(
    amplitudeOf(field) ?? ONE,
    (ATOMIC_DIPOLE * RABI_PER_DIPOLE_FIELD) / (2 * Math.PI),
  );
  return field.transitions.map(({ levels, rabi, dipole }) => {
    const pair = subscriptOf([levels[1], levels[0]], atom.levels.length);
    return {
      glyph: { text: 'Ω', below: field.transitions.length > 1 ? `${index + 1};${pair}` : `${index + 1}` },
      value: rabi ?? times(dipole!, perDipole),
      operator: strengthsOf(atom, { ...field, transitions: [{ levels, rabi: ONE }] }, sublevels, 1),
    };
  });
}

function jumpsOf(atom: Atom, sublevels: Sublevels): Acting[] {
  const size = sublevels.flat().length;
  const decays = atom.decays.flatMap((decay) =>
    jumpsOfDecay(atom, { ...decay, rate: 1 }, sublevels, size).map(({ operator, rate: share }) => ({
      ...named('Γ', subscriptOf([decay.from, decay.to], atom.levels.length), decay.rate),
      operator: { ...operator, values: operator.values.map((value) => value * Math.sqrt(share)) },
    })),
  );
  const typed = atom.jumps.map(({ operator, rate }, index) => ({
    ...named('κ', `${index + 1}`, rate),
    operator: levelOperator(operator, size, ['system', 'jumps', index, 'operator']),
  }));
  return [...decays, ...typed];
}

export function symbolicAtom(atom: Atom): SymbolicAtom {
  const sublevels = sublevelsOf(atom);
  const size = sublevels.flat().length;
  return {
    stateNames: sublevels.flat().map(({ name }) => name),
    energies: energiesOf(atom, sublevels),
    couplings: atom.fields.map((field, index) => couplingsOf(atom, field, index, sublevels)),
    jumps: jumpsOf(atom, sublevels),
    dephasing: atom.dephasing.flatMap(({ levels, rate }) =>
      [levels, [levels[1], levels[0]]].map(([row, column]) => ({
        ...named('γ', subscriptOf(levels, atom.levels.length), rate),
        operator: matrixOver(size, sublevels[row - 1], sublevels[column - 1], () => 1),
      })),
    ),
    transit:
      atom.transitRate > 0
        ? { ...named('Γ', 't', atom.transitRate), populations: startingPopulations(atom, sublevels) }
        : undefined,
  };
}
