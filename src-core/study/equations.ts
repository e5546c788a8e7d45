/** The optical Bloch equations of a study's atom, set out for reading. */
import { InputError } from '../data/input-error.ts';
import { deriveEquations, type Equation, type Term } from '../methods/bloch/symbolic.ts';
import type { Complex } from '../numerics/complex.ts';
import type { Atom } from '../systems/atom/schema.ts';
import { type Glyph, subscriptOf, symbolicAtom } from '../systems/atom/symbols.ts';
import { OpenStudy } from './open.ts';

const MOST_STATES = 32;
const LARGEST_DENOMINATOR = 144;

/** A left side, and the terms of the right with their signs. A line may break between terms. */
export interface Formula {
  readonly left: readonly Glyph[];
  readonly terms: readonly (readonly Glyph[])[];
}

export interface EquationSheet {
  readonly stateNames: readonly string[];
  /** What the symbols mean, in plain text. */
  readonly notes: readonly string[];
  readonly inTime: readonly Formula[];
  /** Empty unless the fields are periodic. */
  readonly byHarmonic: readonly Formula[];
}

const plain = (text: string): Glyph[] => (text === '' ? [] : [{ text }]);

/** A positive number, as what goes before and after a symbol: a simple fraction, or else five digits. */
function fractionOf(size: number): [before: string, after: string] {
  for (let denominator = 1; denominator <= LARGEST_DENOMINATOR; denominator++) {
    const numerator = Math.round(size * denominator);
    if (Math.abs(size * denominator - numerator) > 1e-10 * size) continue;
    return [numerator === 1 ? '' : `${numerator}`, denominator === 1 ? '' : `/${denominator}`];
  }
  return [size.toFixed(Math.max(0, 4 - Math.floor(Math.log10(size)))), ''];
}

/** A product for each part of the coefficient, with its sign apart. */
function productsOf({ re, im }: Complex, symbol: readonly Glyph[]) {
  const parts = [
    { value: re, unit: '' },
    { value: im, unit: 'i' },
  ].filter(({ value }) => Math.abs(value) > 1e-12);
  return parts.map(({ value, unit }) => {
    const [before, after] = fractionOf(Math.abs(value));
    return { isNegative: value < 0, glyphs: [...plain(before + unit), ...symbol, ...plain(after)] };
  });
}

function signed(isNegative: boolean, isFirst: boolean): Glyph[] {
  return plain(isFirst ? (isNegative ? '−' : '') : isNegative ? ' − ' : ' + ');
}

function termOf({ parts }: Term, unknown: readonly Glyph[], isFirst: boolean): Glyph[] {
  const products = parts.flatMap(({ coefficient, factor }) =>
    productsOf(coefficient, [factor.glyph, ...plain(factor.isTimed ? '(t)' : '')]),
  );
  const isNegative = products.every((product) => product.isNegative);
  const sum = products.flatMap((product, at) => [
    ...signed(product.isNegative !== isNegative, at === 0),
    ...product.glyphs,
  ]);
  const needsBrackets = products.length > 1 || sum.at(-1)!.text.startsWith('/');
  return [
    ...signed(isNegative, isFirst),
    ...(needsBrackets ? [...plain('('), ...sum, ...plain(')')] : sum),
    ...unknown,
  ];
}

function formulasOf(equations: readonly Equation[], size: number, isByHarmonic: boolean): Formula[] {
  const element = ({ row, column }: Equation | Term, above?: string) => ({
    text: 'ρ',
    below: subscriptOf([row + 1, column + 1], size),
    above,
  });
  const unknownOf = (term: Term) =>
    isByHarmonic
      ? [element(term, ['(k+1)', '(k)', '(k−1)'][term.power + 1])]
      : [...plain(['Z', '', 'Y'][term.power + 1]), element(term)];
  return equations.map((equation) => ({
    left: isByHarmonic
      ? [...plain('ikδ'), element(equation, '(k)')]
      : [...plain('d'), element(equation), ...plain('/dt')],
    terms:
      equation.terms.length > 0
        ? equation.terms.map((term, at) => termOf(term, unknownOf(term), at === 0))
        : [plain('0')],
  }));
}

/** The lower triangle, less the coherences that no population ever feeds. Populations come first. */
function excited(equations: readonly Equation[], size: number): Equation[] {
  const reached = new Set(equations.filter(({ row, column }) => row === column));
  const isFed = ({ row, column }: Term) => reached.has(equations[row * size + column]);
  for (let known = 0; known < reached.size;) {
    known = reached.size;
    for (const equation of equations) if (equation.terms.some(isFed)) reached.add(equation);
  }
  const kept = equations.filter((equation) => reached.has(equation));
  return [
    ...kept.filter(({ row, column }) => row === column),
    ...kept.filter(({ row, column }) => row > column),
  ].map((equation) => ({ ...equation, terms: equation.terms.filter(isFed) }));
}

function notesOn(atom: Atom, equations: readonly Equation[], isPeriodic: boolean): string[] {
  const isTimed = equations.some(({ terms }) =>
    terms.some(({ parts }) => parts.some(({ factor }) => factor.isTimed)),
  );
  const notes = [
    [
      true,
      'These are the full equations in the rotating frame, with angular frequencies. ρ is Hermitian, and coherences that no population feeds are left out.',
    ],
    [
      true,
      'Δ and Ω are numbered by field, the decay rates Γ by the levels that they lead from and to, and dephasing γ and offsets ω by level.',
    ],
    [
      atom.levels.some(({ J }) => J !== undefined),
      'A and B are the hyperfine constants, Ω is that of the reduced dipole, and the ω of B is the Bohr magneton times the field.',
    ],
    [atom.transitRate > 0, 'The Γ of t is the transit rate.'],
    [atom.jumps.length > 0, 'κ are the rates of the further Lindblad terms.'],
    [atom.vapour?.speed ?? atom.vapour?.temperature, 'For an atom of velocity v, each Δ is less by kv.'],
    [isTimed, 'Ω(t) includes the pulse, the modulation and the phase of any beat.'],
    [
      isPeriodic,
      'Y = exp(iδt) and Z = 1/Y, where δ is the frequency of the beat or the modulation. In the steady state, harmonic k of ρ goes as exp(ikδt).',
    ],
  ] as const;
  return notes.flatMap(([applies, note]) => (applies ? [note] : []));
}

/** At the point of the sweep that has the most terms, since a quantity that is zero may have none. */
export function equationSheetOf(input: unknown): EquationSheet {
  const study = new OpenStudy(input);
  const models = study.representativePoints().map((index) => {
    const { definition, driving } = study.unsettledPoint(index).system;
    if (definition.kind !== 'atom')
      throw new InputError(['system', 'kind'], 'must be "atom" for its equations to be written out.');
    return { definition, driving: driving!, symbols: symbolicAtom(definition) };
  });
  const countOf = ({ symbols }: (typeof models)[number]) =>
    symbols.energies.length + Number(symbols.transit !== undefined);
  const { definition, driving, symbols } = models.reduce((best, model) =>
    countOf(model) > countOf(best) ? model : best,
  );
  const size = symbols.stateNames.length;
  if (size > MOST_STATES)
    throw new InputError(
      ['system', 'levels'],
      `come to ${size} states, and equations are written out for at most ${MOST_STATES}.`,
    );
  const equations = excited(deriveEquations(symbols, driving), size);
  const isPeriodic = equations.some(({ terms }) => terms.some(({ power }) => power !== 0));
  return {
    stateNames: symbols.stateNames,
    notes: notesOn(definition, equations, isPeriodic),
    inTime: formulasOf(equations, size, false),
    byHarmonic: isPeriodic ? formulasOf(equations, size, true) : [],
  };
}
