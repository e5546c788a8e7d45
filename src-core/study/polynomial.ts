/** Whether a study's expressions are polynomials in a parameter. */
import { type Expression, ExpressionError, parseExpression } from '../data/expression.ts';
import type { Study } from './schema.ts';

function expressionsIn(value: unknown): Expression[] {
  if (typeof value === 'object' && value !== null) return Object.values(value).flatMap(expressionsIn);
  try {
    return typeof value === 'string' ? [parseExpression(value, new Set())] : [];
  } catch (error) {
    if (error instanceof ExpressionError) return [];
    throw error;
  }
}

function partsOf(node: Expression): Expression[] {
  if ('left' in node) return [node.left, node.right];
  return node.kind === 'call' ? [node.argument] : node.kind === 'negate' ? [node.operand] : [];
}

export function isPolynomialIn(name: string, { parameters = {}, system, experiment }: Study): boolean {
  const dependent = new Set([name]);
  const depends = (node: Expression): boolean =>
    node.kind === 'name' ? dependent.has(node.name) : partsOf(node).some(depends);
  const definitions = Object.entries(parameters).map(([key, given]) => [key, expressionsIn(given)] as const);
  for (let known = 0; known < dependent.size;) {
    known = dependent.size;
    for (const [key, expressions] of definitions) if (expressions.some(depends)) dependent.add(key);
  }
  const isPolynomial = (node: Expression): boolean => {
    if (node.kind === 'call' || node.kind === '^') return !depends(node);
    return node.kind === '/' && depends(node.right) ? false : partsOf(node).every(isPolynomial);
  };
  return expressionsIn([parameters, system, experiment]).every(isPolynomial);
}
