/** Finds and replaces the names of parameters in a study's expressions and operators, and nowhere else. */
import { FUNCTIONS } from '../../src-core/data/expression.ts';
import { LITERAL_UNITS } from '../../src-core/data/units.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { Field } from '../forms/field.ts';
import { formOf, isRecord, type Place, placeAt, placeWithin } from '../forms/places.ts';

const UNIT = LITERAL_UNITS.flatMap(({ spellings }) => spellings)
  .sort((first, second) => second.length - first.length)
  .map((spelling) => spelling.replace('^', '\\^'))
  .join('|');
const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?`;
const CALL = String.raw`(?:${[...FUNCTIONS.keys()].join('|')})\s*\(`;
const LETTER = String.raw`[\p{L}\p{N}_]`;
/** A number with its unit, the start of a call, or a name: split as the engine's parser splits them. */
const TOKEN = new RegExp(
  String.raw`${NUMBER}(?:\s*(?<unit>${UNIT})(?!${LETTER}))?|${CALL}|(?<name>[\p{L}_]${LETTER}*)`,
  'gu',
);

export function tokensIn(formula: string, kind: 'name' | 'unit'): string[] {
  return [...formula.matchAll(TOKEN)].flatMap(({ groups }) => groups?.[kind] ?? []);
}

export function withNameReplaced(formula: string, name: string, replacement: string): string {
  return formula.replace(TOKEN, (token: string, _unit: unknown, found: unknown, at: number) => {
    if (found !== name) return token;
    // "2J" must not become the number "2e3".
    return /[\d.]/.test(formula.charAt(at - 1)) ? `*${replacement}` : replacement;
  });
}

type Change = (formula: string, field: Field) => unknown;

function leafOf(field: Field | undefined, value: unknown): Field | undefined {
  return field?.type === 'union' ? leafOf(formOf(field, value), value) : field;
}

function changed(place: Place, change: Change): unknown {
  const { written } = place;
  const within = (key: string | number) => changed(placeWithin(place, key), change);
  if (Array.isArray(written))
    return written.map((item, index) => (typeof item === 'number' ? item : within(index)));
  if (isRecord(written)) return Object.fromEntries(Object.keys(written).map((key) => [key, within(key)]));
  const field = leafOf(place.field, written);
  const isFormula = field?.type === 'real' || (field?.type === 'text' && field.isFormula);
  return isFormula && typeof written === 'string' ? change(written, field) : written;
}

export function withFormulasChanged(study: Study, change: Change): Study {
  return changed(placeAt(study, []), change) as Study;
}

export function formulasIn(study: Study): string[] {
  const formulas: string[] = [];
  withFormulasChanged(study, (formula) => formulas.push(formula));
  return formulas;
}
