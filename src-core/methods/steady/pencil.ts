/**
 * Every steady state of A + t B from one factorisation: y(t) = (1 + t A⁻¹B)⁻¹ y(0). Source: Nagib and Walker 2025,
 * Eqs. 11 and 12. Only the elements that B reads take part in the decomposition.
 */
import {
  addScaled,
  copyInto,
  multiplyInto,
  norm,
  product,
  scaleInto,
  scaleRowsInto,
} from '../../numerics/algebra.ts';
import { type Complex, complex, magnitude, reciprocal, scaled, times } from '../../numerics/complex.ts';
import { generalEigen } from '../../numerics/eigen.ts';
import { solveLu } from '../../numerics/lu.ts';
import {
  adjointOf,
  copyOf,
  type Matrix,
  matrixFrom,
  transposeOf,
  uninitialized,
  zeros,
} from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { leftNullSpace } from '../../numerics/null-space.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { Factored } from './direct.ts';

const CLEAN_RESIDUAL = 1e-11;
const NULL_PIVOT = 1e-12;
/** Where an eigenform is tested, in parts of the range that it must serve. */
const TRIAL_POINTS = [-1, -0.13, 0, 0.011, 0.37, 1];

/** y(t) = state − t response x(t), where (1 + t core) x = source. */
export interface Pencil {
  readonly state: Matrix;
  readonly response: Matrix;
  readonly core: Matrix;
  readonly source: Matrix;
}

/** y(t)ᵀ = rows[0] − Σⱼ rows[j + 1] t/(1 + λⱼt). */
export interface Eigenform {
  readonly values: readonly Complex[];
  /** The core's own eigenvalues, which mark the poles. The values may differ in modes that take no part. */
  readonly spectrum: readonly Complex[];
  readonly rows: Matrix;
  /** Relative, in the pencil. */
  readonly residual: number;
}

function rowsOf(scope: Scope, matrix: Matrix, rows: readonly number[]): Matrix {
  const picked = uninitialized(scope, rows.length, matrix.columns);
  rows.forEach((row, index) => copyInto(picked.rowRange(index, 1), matrix.rowRange(row, 1)));
  return picked;
}

/** Nothing if B changes what the motion conserves, so that no one factorisation serves. */
export function pencilOf(
  scope: Scope,
  { lu, state, conserved }: Factored,
  slope: SparseMatrix,
): Pencil | undefined {
  const active = [...new Set(slope.columnIndex)].sort((a, b) => a - b);
  const placeOf = new Map(active.map((element, place) => [element, place]));
  const columns = zeros(scope, slope.rows, active.length);
  forEachEntry(slope, (row, column, re, im) => columns.set(row, placeOf.get(column)!, re, im));
  if (conserved && norm(product(scope, conserved, columns)) > 1e-12 * norm(columns)) return undefined;
  const response = solveLu(scope, lu, columns);
  return { state, response, core: rowsOf(scope, response, active), source: rowsOf(scope, state, active) };
}

/** 1/(1 + λt). */
export function resolvent({ re, im }: Complex, t: number): Complex {
  return reciprocal(complex(1 + t * re, t * im));
}

/** The relative residual that modes leave in the pencil, for |t| up to `reach`. */
function residualOf(
  scope: Scope,
  { core, source }: Pencil,
  vectors: Matrix,
  weightAt: (mode: number, t: number) => Complex,
  reach: number,
): number {
  const modes = matrixFrom(scope, core.rows, TRIAL_POINTS.length, (mode, trial) =>
    weightAt(mode, reach * TRIAL_POINTS[trial]),
  );
  const trials = product(scope, vectors, modes);
  const images = product(scope, core, trials);
  TRIAL_POINTS.forEach((part, trial) => {
    addScaled(trials.columnRange(trial, 1), images.columnRange(trial, 1), complex(reach * part));
    addScaled(trials.columnRange(trial, 1), source, complex(-1));
  });
  return norm(trials) === 0 ? 0 : norm(trials) / norm(source);
}

/** `core` is the pencil's, or one with the same solutions. */
function decompose(scope: Scope, pencil: Pencil, core: Matrix, reach: number): Eigenform {
  const { state, response, source } = pencil;
  const rows = uninitialized(scope, core.rows + 1, state.rows);
  copyInto(rows.rowRange(0, 1), state.reshaped(1, state.rows));
  if (core.rows === 0) return { values: [], spectrum: [], rows, residual: 0 };
  const eigen = generalEigen(scope, core);
  const values = Array.from({ length: core.rows }, (_, mode) => eigen.values.get(mode, 0));
  const weights = product(scope, eigen.inverse, source);
  scaleRowsInto(
    rows.rowRange(1, core.rows),
    transposeOf(scope, product(scope, response, eigen.vectors)),
    weights,
  );
  const weightAt = (mode: number, t: number) => times(weights.get(mode, 0), resolvent(values[mode], t));
  return {
    values,
    spectrum: values,
    rows,
    residual: residualOf(scope, pencil, eigen.vectors, weightAt, reach),
  };
}

/**
 * Undamped coherences give the core Jordan blocks at 0, which cost half the digits. A state that stays bounded has
 * J x = 0 wherever J core = 0, so adding a multiple of J†J parts those blocks and changes no solution.
 */
function withoutJordanBlocks(scope: Scope, core: Matrix): Matrix | undefined {
  const rows = leftNullSpace(scope, core, NULL_PIVOT * norm(core));
  if (rows.rows === 0) return undefined;
  const [parted, columns] = [copyOf(scope, core), adjointOf(scope, rows)];
  scaleInto(columns, columns, complex(0, norm(core) / norm(rows) ** 2));
  multiplyInto(parted, columns, rows, true);
  return parted;
}

/** It must serve |t| up to `reach`. Check its residual: a defective core may have none that does, whatever its condition. */
export function eigenformOf(scope: Scope, pencil: Pencil, reach: number): Eigenform {
  const plain = decompose(scope, pencil, pencil.core, reach);
  const parted = plain.residual <= CLEAN_RESIDUAL ? undefined : withoutJordanBlocks(scope, pencil.core);
  const second = parted && decompose(scope, pencil, parted, reach);
  return second && !(plain.residual <= second.residual) ? { ...second, spectrum: plain.spectrum } : plain;
}

/** The coefficient of εⁿ in −(t + ε)/(1 + λ(t + ε)). */
export function taylorWeight(value: Complex, t: number, order: number): Complex {
  const factor = resolvent(value, t);
  if (order === 0) return scaled(factor, -t);
  let weight = scaled(times(factor, factor), -1);
  for (let power = 1; power < order; power++) weight = scaled(times(weight, times(value, factor)), -1);
  return weight;
}

/** The distance from t to the nearest pole, within which the perturbation series converges. */
export function radiusAt(values: readonly Complex[], t: number): number {
  return 1 / values.reduce((most, value) => Math.max(most, magnitude(times(value, resolvent(value, t)))), 0);
}
