/** Operators as users write them: a matrix, or a sum of products of symbols such as `"b1 + 0.14 n1"`. */
import * as z from 'zod';
import { type Complex, complex, I, ONE, scaled, times } from '../numerics/complex.ts';
import { Deferred, type Environment, type Expected } from './environment.ts';
import { type Expression, ExpressionError } from './expression.ts';
import { squareMatrix, type SquareMatrix } from './values.ts';

/** `ad2` is `{ symbol: 'ad', index: 1 }`, and `|1><3|` is `{ symbol: '|', index: 0, from: 2 }`. Indices start at 0. */
export interface Factor {
  readonly symbol: string;
  readonly index: number;
  readonly from?: number;
}

/** A coefficient times factors in the order written, so the last acts first. */
export interface Term {
  readonly coefficient: Complex;
  readonly factors: readonly Factor[];
}

export type OperatorDefinition = SquareMatrix | { readonly terms: readonly Term[] };

const MAX_TERMS = 100_000;
const MAX_POWER = 16;

function factorNamed(name: string): Factor | undefined {
  const ketBra = /^\|(\d+)..(\d+)\|$/.exec(name);
  if (ketBra) return { symbol: '|', index: Number(ketBra[1]) - 1, from: Number(ketBra[2]) - 1 };
  const indexed = /^(ad?|bd?|n|[XYZ]|s[pm])(\d+)$/.exec(name);
  return indexed ? { symbol: indexed[1], index: Number(indexed[2]) - 1 } : undefined;
}

export function productOfTerms(left: readonly Term[], right: readonly Term[]): Term[] {
  if (left.length * right.length > MAX_TERMS) {
    throw new ExpressionError(`the operator expands to more than ${MAX_TERMS} terms; simplify it.`);
  }
  return left.flatMap((a) =>
    right.map((b) => ({
      coefficient: times(a.coefficient, b.coefficient),
      factors: [...a.factors, ...b.factors],
    })),
  );
}

function multiplesOf(terms: readonly Term[], factor: number): Term[] {
  return terms.map((term) => ({ ...term, coefficient: scaled(term.coefficient, factor) }));
}

function expand(node: Expression, environment: Environment, quantity: Expected): Term[] {
  const expandPart = (part: Expression) => expand(part, environment, quantity);
  const numberOf = (part: Expression) => environment.coefficientOf(part, quantity);
  switch (node.kind) {
    case '+':
      return [...expandPart(node.left), ...expandPart(node.right)];
    case '-':
      return [...expandPart(node.left), ...multiplesOf(expandPart(node.right), -1)];
    case 'negate':
      return multiplesOf(expandPart(node.operand), -1);
    case '*':
      return productOfTerms(expandPart(node.left), expandPart(node.right));
    case '/': {
      const divisor = numberOf(node.right);
      if (divisor === 0) throw new ExpressionError('the operator divides by zero.');
      return multiplesOf(expandPart(node.left), 1 / divisor);
    }
    case '^': {
      const base = expandPart(node.left);
      const isNumber = base.every((term) => term.factors.length === 0 && term.coefficient.im === 0);
      if (!isNumber) return powerOf(base, numberOf(node.right));
      break;
    }
    case 'name': {
      const factor = factorNamed(node.name);
      if (factor && environment.hasParameter(node.name)) {
        throw new ExpressionError(
          `"${node.name}" is both an operator and a parameter. Rename the parameter.`,
        );
      }
      if (factor) return [{ coefficient: ONE, factors: [factor] }];
      if (node.name === 'i' && !environment.hasParameter('i')) return [{ coefficient: I, factors: [] }];
      if (!environment.hasParameter(node.name) && node.name !== 'pi') throw unknownSymbol(node.name);
    }
  }
  return [{ coefficient: complex(numberOf(node)), factors: [] }];
}

function unknownSymbol(name: string): ExpressionError {
  return new ExpressionError(
    `"${name}" is neither a parameter nor an operator. Sites have a1, ad1, n1; modes b1, bd1; levels |1><2|; spins X1, Y1, Z1, sp1, sm1. Separate factors by spaces.`,
  );
}

function powerOf(base: readonly Term[], exponent: number): Term[] {
  const longest = base.reduce((length, term) => Math.max(length, term.factors.length), 0);
  if (!Number.isInteger(exponent) || exponent < 0 || exponent * Math.max(1, longest) > MAX_POWER) {
    throw new ExpressionError(
      `an operator's power must be a whole number that leaves at most ${MAX_POWER} factors.`,
    );
  }
  let terms: Term[] = [{ coefficient: ONE, factors: [] }];
  for (let count = 0; count < exponent; count++) terms = productOfTerms(terms, base);
  return terms;
}

export function operator(quantity: Expected) {
  const defer = (text: string) =>
    new Deferred((environment) => ({ terms: expand(environment.parse(text), environment, quantity) }));
  return z.union([z.string().transform(defer), squareMatrix(quantity)]);
}
