/** Checks the shape of a study, and turns the first fault into one message. */
import * as z from 'zod';
import { InputError, type Path } from '../data/input-error.ts';
import { isNearly, nearestWord } from '../data/nearest.ts';
import { type ParsedStudy, studySchema } from './schema.ts';

type Issue = z.core.$ZodIssue;
type RawIssue = z.core.$ZodRawIssue;

const TYPE_NAMES: Readonly<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

function shown(input: unknown): string {
  if (typeof input === 'string') return JSON.stringify(input.slice(0, 40));
  if (typeof input !== 'object' || input === null) return String(input);
  return Array.isArray(input) ? 'a list' : 'an object';
}

function choices(values: readonly unknown[], input: unknown): string {
  const list = values.map((value) => JSON.stringify(value)).join(', ');
  return input === undefined
    ? `is missing. Give one of ${list}.`
    : `is ${shown(input)}, but must be one of ${list}.`;
}

function sizeMessage(issue: RawIssue & { code: 'too_small' | 'too_big' }): string {
  const bound = issue.code === 'too_small' ? `at least ${issue.minimum}` : `at most ${issue.maximum}`;
  if (!Array.isArray(issue.input)) return `must be ${bound}, but is ${shown(issue.input)}.`;
  const needed = issue.inst instanceof z.ZodTuple ? `${issue.inst.def.items.length}` : bound;
  return `has ${issue.input.length} entries, but needs ${needed}.`;
}

function messageOf(issue: RawIssue): string | undefined {
  switch (issue.code) {
    case 'unrecognized_keys': {
      const known = issue.inst instanceof z.ZodObject ? Object.keys(issue.inst.shape) : [];
      return `is not a known key. The nearest is "${nearestWord(issue.keys[0], known)}"; the keys here are ${known.join(', ')}.`;
    }
    case 'invalid_type':
      return wrongType([issue.expected], issue.input);
    case 'invalid_value':
      return choices(issue.values, issue.input);
    case 'invalid_union':
      return issue.inst instanceof z.ZodDiscriminatedUnion ? unknownKind(issue.inst, issue.input) : undefined;
    case 'too_small':
    case 'too_big':
      return sizeMessage(issue);
    default:
      return undefined;
  }
}

function wrongType(expected: readonly string[], input: unknown): string {
  const names = [...new Set(expected.map((type) => TYPE_NAMES[type] ?? type))].join(' or ');
  if (input === undefined) return `is missing. Give ${names}.`;
  if (typeof input === 'number' && !Number.isFinite(input)) return `is ${input}; give a finite number.`;
  return `must be ${names}, but is ${shown(input)}.`;
}

function unknownKind(union: z.ZodDiscriminatedUnion, input: unknown): string {
  const key = union.def.discriminator;
  const given = input as Record<string, unknown>;
  const misspelt =
    given[key] === undefined ? Object.keys(given).find((other) => isNearly(other, key)) : undefined;
  if (misspelt) return `is missing, and "${misspelt}" is not a known key. Rename it to "${key}".`;
  return choices(
    [...union._zod.propValues[key]].filter((value) => value !== undefined),
    given[key],
  );
}

/** Whether the form of a union was refused for its very type, so that the user cannot have meant it. */
function isOtherForm(issues: readonly Issue[]): boolean {
  return issues.some((issue) => {
    if (issue.path.length > 0) return false;
    if (issue.code === 'invalid_union') return issue.errors.length > 0 && issue.errors.every(isOtherForm);
    return (
      issue.code === 'invalid_type' || (issue.code === 'invalid_value' && typeof issue.input !== 'string')
    );
  });
}

function expectedTypes(issue: Issue): string[] {
  if (issue.code === 'invalid_union') return issue.errors.flat().flatMap(expectedTypes);
  return issue.code === 'invalid_type' ? [issue.expected] : ['string'];
}

/** The faults under a union are those of the form that fits best. */
function faultsOf(issue: Issue, base: Path): { path: Path; problem: string; isKey: boolean }[] {
  const path = [...base, ...issue.path.map((key) => (typeof key === 'number' ? key : String(key)))];
  if (issue.code === 'unrecognized_keys')
    return [{ path: [...path, issue.keys[0]], problem: issue.message, isKey: true }];
  if (issue.code === 'invalid_key') return [{ path, problem: issue.issues[0].message, isKey: false }];
  if (issue.code !== 'invalid_union' || issue.errors.length === 0)
    return [{ path, problem: issue.message, isKey: false }];
  const forms = issue.errors.filter((issues) => !isOtherForm(issues)).sort((a, b) => a.length - b.length);
  if (forms.length > 0) return forms[0].flatMap((inner) => faultsOf(inner, path));
  return [{ path, problem: wrongType(expectedTypes(issue), issue.input), isKey: false }];
}

/** `subject` names the whole input, for a fault that has no path. */
export function parseWith<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
  subject: string,
): z.output<Schema> {
  const outcome = schema.safeParse(input, { error: messageOf, reportInput: true });
  if (outcome.success) return outcome.data;
  const faults = outcome.error.issues.flatMap((issue) => faultsOf(issue, []));
  // A newer format explains any other fault, and a misspelt key explains why the right one is missing.
  const { path, problem } =
    faults.find((fault) => fault.path[0] === 'format') ?? faults.find((fault) => fault.isKey) ?? faults[0];
  throw new InputError(path, path.length > 0 ? problem : `${subject} ${problem}`);
}

export function parseStudy(input: unknown): ParsedStudy {
  return parseWith(studySchema, input, 'A study');
}
