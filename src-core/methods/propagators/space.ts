import { copyInto, multiplyInto, product } from '../../numerics/algebra.ts';
import { type Matrix, transposeOf, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { denseOperator, type LinearOperator, matrixOf } from '../../numerics/operator.ts';
import type { Progress } from '../solver.ts';
import type { Spectrum } from './panel-weights.ts';

/** A stretch of time over which a source is one polynomial, known at the Gauss-Legendre nodes. */
export interface Panel {
  readonly length: number;
  /** The angular frequency Ω of the rotating frame, in which dy/dt = (L + iΩ) y + source. */
  readonly frame: number;
  /** How many samples of the source there are; 0 for free motion. */
  readonly nodes: number;
  /** The ascending fractions of the panel at which y is wanted. */
  readonly outputs: readonly number[];
}

/** A linear map that has been prepared once, for any number of batches. It lives as long as the scope it was made in. */
export type Step = (out: Matrix, input: Matrix) => void;

/**
 * Reads a moving batch without keeping it. `values` gets a row for each time or frequency, which holds
 * readers × (the leading rows of the states), row by row. The batch itself is overwritten.
 */
export interface Observer {
  readonly leadingRows: number;
  observe(
    values: Matrix,
    readers: LinearOperator,
    states: Matrix,
    times: readonly number[],
    progress: Progress,
  ): void;
  observeSpectrum(
    values: Matrix,
    readers: LinearOperator,
    states: Matrix,
    spectrum: Omit<Spectrum, 'carrier'>,
    progress: Progress,
  ): void;
}

/**
 * The states of one sector in a propagator's coordinates, and their motion. A state is a column. A matrix of several
 * is a batch; results for several times or frequencies stand side by side as slices of that width.
 */
export interface Space {
  readonly size: number;
  /** From these coordinates to the generator's, and back. Absent where the two are the same. */
  readonly vectors?: Matrix;
  readonly inverse?: Matrix;
  /** Rough complex multiplications to take one column through a panel, per sample of the source. */
  readonly cost: number;
  /** Present where states are too large to keep at many times. */
  readonly observer?: Observer;
  /** A bound on how quickly anything turns or decays in this rotating frame. */
  reach(frame: number): number;
  /** exp(L t), for ascending times t ≥ 0. */
  evolution(scope: Scope, times: readonly number[]): Step;
  /** ∫₀^∞ exp(iωt − ηt) exp(L t) dt, for each frequency ω. */
  transform(scope: Scope, frequencies: readonly number[], damping: number): Step;
  /** Takes the slices y(0), source(node 1), source(node 2), ... to a slice for each output. */
  panelStep(scope: Scope, panel: Panel): Step;
  /** The motion of covectors, under Lᵀ. */
  transposed(): Space;
}

/** A state in the generator's coordinates, taken into the space's. */
export function stateIn(scope: Scope, space: Space, state: Matrix): Matrix {
  return space.inverse ? product(scope, space.inverse, state) : state;
}

/** Covectors (columns) in the generator's coordinates, taken into the space's. */
export function covectorIn(scope: Scope, space: Space, covectors: Matrix): Matrix {
  return space.vectors
    ? transposeOf(scope, product(scope, transposeOf(scope, covectors), space.vectors))
    : covectors;
}

/** An operator between the generator's coordinates, made to act between two spaces. */
export function operatorBetween(
  scope: Scope,
  source: Space,
  target: Pick<Space, 'inverse'>,
  operator: LinearOperator,
): LinearOperator {
  if (!source.vectors && !target.inverse) return operator;
  const image = uninitialized(scope, operator.rows, source.size);
  withScope((work) => {
    const columns = source.vectors
      ? uninitialized(work, operator.rows, source.size)
      : matrixOf(work, operator);
    if (source.vectors) operator.apply(columns, source.vectors);
    if (target.inverse) multiplyInto(image, target.inverse, columns);
    else copyInto(image, columns);
  });
  return denseOperator(scope, image);
}
