/**
 * The optical Bloch equations in symbols, as polynomials in Y = exp(iδt) and Z = 1/Y. They are derived apart from the
 * matrices of `master.ts`, and the two check each other. Source: Zhou et al. 2024.
 */
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import { type Complex, complex, conjugate, magnitude, plus, scaled, times } from '../../numerics/complex.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Named, SymbolicAtom } from '../../systems/atom/symbols.ts';
import type { Driving } from '../../systems/driving.ts';
import { sidebandsOf } from './harmonics.ts';

const ROUNDING = 1e-12;

/** A quantity, and whether it is a function of time beyond its power of Y. */
export type Factor = Named & { readonly isTimed?: boolean };

/** (Σ coefficient × factor) Y^power ρ[row, column]. */
export interface Term {
  readonly row: number;
  readonly column: number;
  readonly power: number;
  readonly parts: { coefficient: Complex; readonly factor: Factor }[];
}

/** dρ[row, column]/dt is the sum of the terms. States count from 0. */
export interface Equation {
  readonly row: number;
  readonly column: number;
  readonly terms: readonly Term[];
}

type Pair = readonly [row: number, column: number];

function entriesOf(operator: SparseMatrix): { row: number; column: number; value: Complex }[] {
  const entries: ReturnType<typeof entriesOf> = [];
  forEachEntry(operator, (row, column, re, im) => entries.push({ row, column, value: { re, im } }));
  return entries;
}

class Derivation {
  private readonly size: number;
  private readonly terms: Map<string, Term>[];

  constructor(size: number) {
    this.size = size;
    this.terms = Array.from({ length: size ** 2 }, () => new Map());
  }

  add(to: Pair, [row, column]: Pair, coefficient: Complex, factor: Factor, power = 0): void {
    const terms = this.terms[to[0] * this.size + to[1]];
    const { parts } = entryOf(terms, `${row} ${column} ${power}`, () => ({ row, column, power, parts: [] }));
    const key = JSON.stringify(factor);
    const known = parts.find((part) => JSON.stringify(part.factor) === key);
    if (known) known.coefficient = plus(known.coefficient, coefficient);
    else parts.push({ coefficient, factor });
  }

  /** Adds left × |a⟩⟨b| ρ + right × ρ |a⟩⟨b|. */
  addProducts([a, b]: Pair, left: Complex, right: Complex, factor: Factor, power = 0): void {
    for (let other = 0; other < this.size; other++) {
      this.add([a, other], [b, other], left, factor, power);
      this.add([other, b], [other, a], right, factor, power);
    }
  }

  /** Adds −i [H, ρ] for one element of H. */
  addCommutator(element: Pair, value: Complex, factor: Factor, power = 0): void {
    this.addProducts(element, times(complex(0, -1), value), times(complex(0, 1), value), factor, power);
  }

  /** Adds C ρ C† − ½ {C†C, ρ}. */
  addJump(operator: SparseMatrix, factor: Factor): void {
    const entries = entriesOf(operator);
    for (const ket of entries) {
      for (const bra of entries) {
        const weight = times(ket.value, conjugate(bra.value));
        this.add([ket.row, bra.row], [ket.column, bra.column], weight, factor);
        const loss = scaled(weight, -0.5);
        if (ket.row === bra.row) this.addProducts([bra.column, ket.column], loss, loss, factor);
      }
    }
  }

  /** Adds ρ₀ Tr ρ − ρ. */
  addTransit({ populations, ...factor }: NonNullable<SymbolicAtom['transit']>): void {
    for (const [a, population] of populations.entries()) {
      for (const b of populations.keys()) {
        this.add([a, b], [a, b], complex(-1), factor);
        this.add([a, a], [b, b], complex(population), factor);
      }
    }
  }

  /** In each, the element's own term comes first. */
  equations(): Equation[] {
    return this.terms.map((all, element) => {
      const [row, column] = [Math.floor(element / this.size), element % this.size];
      const terms = [...all.values()]
        .map((term) => ({
          ...term,
          parts: term.parts.filter(({ coefficient }) => magnitude(coefficient) > ROUNDING),
        }))
        .filter(({ parts }) => parts.length > 0);
      const rank = (term: Term) =>
        term.row === row && term.column === column ? -1 : term.row * this.size + term.column;
      return { row, column, terms: terms.sort((a, b) => rank(a) - rank(b)) };
    });
  }
}

/** The weights of Z, 1 and Y in each field; nothing if the fields are not periodic in one frequency. */
function periodicWeights(driving: Driving): (readonly number[])[] | undefined {
  try {
    return driving.fields.map((field) => sidebandsOf(field, driving));
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** One for every element of ρ, row by row. */
export function deriveEquations(atom: SymbolicAtom, driving: Driving): Equation[] {
  const size = atom.stateNames.length;
  const derivation = new Derivation(size);
  for (const { operator, ...factor } of atom.energies)
    for (const { row, column, value } of entriesOf(operator))
      derivation.addCommutator([row, column], value, factor);
  const periodic = periodicWeights(driving);
  atom.couplings.forEach((couplings, field) => {
    const { pulse, beat, modulation } = driving.fields[field];
    const isTimed = !periodic && (pulse ?? beat ?? modulation) !== undefined;
    for (const { operator, glyph, value: rabi } of couplings) {
      const raising = { glyph, value: rabi, isTimed };
      const lowering = { glyph: { ...glyph, above: '*' }, value: conjugate(rabi), isTimed };
      (periodic?.[field] ?? [0, 1, 0]).forEach((weight, index) => {
        for (const { row, column, value } of weight === 0 ? [] : entriesOf(operator)) {
          derivation.addCommutator([row, column], scaled(value, -weight / 2), raising, index - 1);
          derivation.addCommutator([column, row], scaled(conjugate(value), -weight / 2), lowering, 1 - index);
        }
      });
    }
  });
  for (const { operator, ...factor } of atom.jumps) derivation.addJump(operator, factor);
  for (const { operator, ...factor } of atom.dephasing)
    for (const { row, column } of entriesOf(operator))
      derivation.add([row, column], [row, column], complex(-1), factor);
  if (atom.transit) derivation.addTransit(atom.transit);
  return derivation.equations();
}
