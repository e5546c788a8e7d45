import { LITERAL_UNITS, type LiteralUnit } from './units.ts';

/**
 * The grammar that numbers (`"E0 + 0.1 eV"`) and operators (`"b1 + 0.14 n1"`) share: the usual arithmetic, units
 * after numbers, multiplication by juxtaposition, and `|1><2|`. Parsing only builds this tree; nothing is executed.
 */
export type Expression =
  | { readonly kind: 'number'; readonly value: number; readonly unit?: LiteralUnit; readonly text: string }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly argument: Expression }
  | { readonly kind: 'negate'; readonly operand: Expression }
  | { readonly kind: '+' | '-' | '*' | '/' | '^'; readonly left: Expression; readonly right: Expression };

/** A fault in an expression, before it is known which field of the study holds it. */
export class ExpressionError extends Error {}

export const FUNCTIONS: ReadonlyMap<string, (x: number) => number> = new Map(
  (['sqrt', 'exp', 'log', 'log10', 'abs', 'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'tanh'] as const).map(
    (name) => [name, Math[name]],
  ),
);

export const NAME_PATTERN = /^[\p{L}_][\p{L}\p{N}_]*/u;
const NUMBER_PATTERN = /^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?/;
const KET_BRA_PATTERN = /^\|\d+[>⟩][<⟨]\d+\|/;
const MAX_LENGTH = 20_000;
const MAX_NESTING = 100;

const UNIT_SPELLINGS = LITERAL_UNITS.flatMap((unit) => unit.spellings.map((text) => ({ text, unit }))).sort(
  (a, b) => b.text.length - a.text.length,
);

class Parser {
  private rest: string;
  private nesting = 0;
  private readonly text: string;
  private readonly parameterNames: ReadonlySet<string>;

  constructor(text: string, parameterNames: ReadonlySet<string>) {
    this.text = text;
    this.parameterNames = parameterNames;
    this.rest = text.replaceAll('−', '-').replaceAll('**', '^').trim();
  }

  whole(): Expression {
    const expression = this.sum();
    if (this.rest !== '') this.fail('an operator such as + or *');
    return expression;
  }

  private fail(expected: string): never {
    const found = this.rest === '' ? 'at the end' : `at "${this.rest.slice(0, 20)}"`;
    const hint = /^,\d/.test(this.rest) ? ' Write decimals with a point.' : '';
    throw new ExpressionError(
      `cannot read "${this.text.slice(0, 80)}": expected ${expected} ${found}.${hint}`,
    );
  }

  private take(text: string): boolean {
    if (!this.rest.startsWith(text)) return false;
    this.rest = this.rest.slice(text.length).trimStart();
    return true;
  }

  private match(pattern: RegExp): string | undefined {
    const text = pattern.exec(this.rest)?.[0];
    if (text !== undefined) this.take(text);
    return text;
  }

  private sum(): Expression {
    let left = this.product();
    for (;;) {
      if (this.take('+')) left = { kind: '+', left, right: this.product() };
      else if (this.take('-')) left = { kind: '-', left, right: this.product() };
      else return left;
    }
  }

  /** A number never multiplies by juxtaposition from the right, so "12 400" is an error and not 4800. */
  private product(): Expression {
    let left = this.signed();
    for (;;) {
      if (this.take('/')) left = { kind: '/', left, right: this.signed() };
      else if (this.take('*') || /^[\p{L}_(|]/u.test(this.rest))
        left = { kind: '*', left, right: this.signed() };
      else return left;
    }
  }

  private signed(): Expression {
    if (++this.nesting > MAX_NESTING) this.fail(`at most ${MAX_NESTING} levels of nesting`);
    const expression = this.signedPower();
    this.nesting--;
    return expression;
  }

  private signedPower(): Expression {
    if (this.take('-')) return { kind: 'negate', operand: this.signed() };
    if (this.take('+')) return this.signed();
    const left = this.atom();
    return this.take('^') ? { kind: '^', left, right: this.signed() } : left;
  }

  private atom(): Expression {
    if (this.rest.startsWith('(')) return this.bracketed();
    const digits = this.match(NUMBER_PATTERN);
    if (digits !== undefined) return this.numberWithUnit(digits);
    const name = this.match(NAME_PATTERN) ?? this.match(KET_BRA_PATTERN) ?? this.fail('a number or a name');
    if (FUNCTIONS.has(name) && this.rest.startsWith('('))
      return { kind: 'call', name, argument: this.bracketed() };
    return { kind: 'name', name };
  }

  private bracketed(): Expression {
    this.take('(');
    const inside = this.sum();
    if (!this.take(')')) this.fail('")"');
    return inside;
  }

  private numberWithUnit(digits: string): Expression {
    const endsWord = (text: string) => !/^[\p{L}\p{N}_]/u.test(this.rest.slice(text.length));
    const spelling = UNIT_SPELLINGS.find(({ text }) => this.rest.startsWith(text) && endsWord(text));
    if (spelling === undefined) return { kind: 'number', value: Number(digits), text: digits };
    const text = `${digits} ${spelling.text}`;
    if (this.parameterNames.has(spelling.text)) {
      throw new ExpressionError(
        `in "${text}", ${spelling.text} is both a unit and a parameter. Write ${digits}*${spelling.text} for the parameter, or rename it.`,
      );
    }
    this.take(spelling.text);
    return { kind: 'number', value: Number(digits), unit: spelling.unit, text };
  }
}

export function parseExpression(text: string, parameterNames: ReadonlySet<string>): Expression {
  if (text.length > MAX_LENGTH) {
    throw new ExpressionError(
      `an expression may have ${MAX_LENGTH} characters; split this one into several.`,
    );
  }
  return new Parser(text, parameterNames).whole();
}
