/** Values between the steps of a GQME, from Lagrange's polynomial through the nearest. */
import { multiplyInto } from '../../numerics/algebra.ts';
import { type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { lagrangePolynomials } from '../propagators/panel-weights.ts';

export const STENCIL = 8;

const NODES = Array.from({ length: STENCIL }, (_, node) => node);

const firstStepFor = (place: number, count: number) =>
  Math.max(0, Math.min(count - STENCIL, Math.floor(place) - STENCIL / 2 + 1));

/** The first of the steps nearest to a place among `count`, and for each its polynomial in the distance from that place. */
export function stencilAt(place: number, count: number): { first: number; polynomials: number[][] } {
  const first = firstStepFor(place, count);
  return { first, polynomials: lagrangePolynomials(NODES, place - first) };
}

/** Rows at any times. They are zero beyond the last step. */
export function interpolated(scope: Scope, values: Matrix, step: number, times: ArrayLike<number>): Matrix {
  const result = uninitialized(scope, times.length, values.columns);
  const weights = zeros(scope, 1, STENCIL);
  for (let row = 0; row < times.length; row++) {
    const place = times[row] / step;
    const first = firstStepFor(place, values.rows);
    for (const node of NODES) {
      let weight = Number(place <= values.rows - 1);
      for (const other of NODES) if (other !== node) weight *= (place - first - other) / (node - other);
      weights.data[2 * node] = weight;
    }
    multiplyInto(result.rowRange(row, 1), weights, values.rowRange(first, STENCIL));
  }
  return result;
}
