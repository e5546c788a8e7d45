/** The equations L y = 0 of a steady state, cut down to the elements that can be other than zero. */
import { InputError } from '../../data/input-error.ts';
import { type Matrix, matrixFrom, zeros } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { forEachEntry, SparseBuilder, type SparseMatrix, sparseTranspose } from '../../numerics/sparse.ts';
import { largestEntry } from '../../systems/states.ts';
import type { ComplexArray } from '../solver.ts';

/** A dense solve of this many unknowns takes about 1 GB and half a minute. */
export const MOST_UNKNOWNS = 4200;

export interface SteadyEquations {
  /** dy/dt = matrix y. */
  readonly matrix: SparseMatrix;
  /** It fixes the traces, and chooses among steady states where there are several. */
  readonly start: ComplexArray;
  /** Sets of elements whose sum the motion keeps, as the populations do. */
  readonly traces: readonly (readonly number[])[];
  /** Elements to keep even if the start never reaches them. */
  readonly seeds: readonly number[];
  /** Present where the unknowns are harmonics in blocks of this size, each tied to its neighbours alone. */
  readonly blockSize?: number;
}

/** The elements that some matrices can reach from the seeds. */
export class Support {
  readonly kept: readonly number[];
  /** Where each element stands among those kept; −1 for the rest. */
  readonly place: Int32Array;

  constructor(seeds: Iterable<number>, matrices: readonly SparseMatrix[]) {
    const reached = new Set(seeds);
    const targets = matrices.map(sparseTranspose);
    for (const element of reached) {
      for (const { rowStart, columnIndex } of targets) {
        for (let entry = rowStart[element]; entry < rowStart[element + 1]; entry++)
          reached.add(columnIndex[entry]);
      }
    }
    this.kept = [...reached].sort((a, b) => a - b);
    this.place = new Int32Array(matrices[0].rows).fill(-1);
    this.kept.forEach((element, index) => (this.place[element] = index));
  }

  restrict(matrix: SparseMatrix): SparseMatrix {
    const builder = new SparseBuilder(this.kept.length, this.kept.length);
    forEachEntry(matrix, (row, column, re, im) => {
      if (this.place[column] >= 0) builder.add(this.place[row], this.place[column], re, im);
    });
    return builder.build();
  }

  column(scope: Scope, { re, im }: ComplexArray): Matrix {
    return matrixFrom(scope, this.kept.length, 1, (row) => ({
      re: re[this.kept[row]],
      im: im[this.kept[row]],
    }));
  }
}

export function occupied({ re, im }: ComplexArray): number[] {
  return [...re.keys()].filter((element) => re[element] !== 0 || im[element] !== 0);
}

/** `slopes` are other matrices that may be added to that of the equations. */
export function supportOf(equations: SteadyEquations, slopes: readonly SparseMatrix[] = []): Support {
  return new Support([...equations.seeds, ...occupied(equations.start)], [equations.matrix, ...slopes]);
}

/**
 * A y = b, with A = L − s u Tr and b = −s u Tr(start), where u picks one population. If Tr B = 0 then A⁻¹B is the
 * Drazin inverse of L times B. Source: Nagib and Walker 2025, Eq. 7.
 */
export interface Anchored {
  readonly matrix: SparseMatrix;
  readonly right: Matrix;
  readonly start: Matrix;
  /** s, the largest element of L. */
  readonly scale: number;
}

export function anchor(scope: Scope, equations: SteadyEquations, support: Support): Anchored {
  const size = support.kept.length;
  const restricted = support.restrict(equations.matrix);
  const scale = largestEntry(restricted) || 1;
  const builder = new SparseBuilder(size, size);
  const right = zeros(scope, size, 1);
  forEachEntry(restricted, builder.add.bind(builder));
  for (const trace of equations.traces) {
    const places = trace.map((element) => support.place[element]).filter((place) => place >= 0);
    for (const place of places) builder.add(places[0], place, -scale, 0);
    const total = trace.reduce((sum, element) => sum + equations.start.re[element], 0);
    if (total !== 0) right.set(places[0], 0, -scale * total, 0);
  }
  return { matrix: builder.build(), right, start: support.column(scope, equations.start), scale };
}

export function requireConservation(matrix: SparseMatrix, populations: readonly number[]): void {
  const isPopulation = new Set(populations);
  const gains = new Float64Array(matrix.columns);
  forEachEntry(matrix, (row, column, re) => (gains[column] += isPopulation.has(row) ? re : 0));
  const rounding = 1e-11 * largestEntry(matrix);
  if (gains.every((gain) => Math.abs(gain) <= rounding)) return;
  throw new InputError(
    ['system'],
    'loses or gains population, so it has no steady state. Give each decay as a jump to some level.',
  );
}

export function requireSolvable(unknowns: number): void {
  if (unknowns <= MOST_UNKNOWNS) return;
  throw new InputError(
    ['system'],
    `has ${unknowns} coupled elements of ρ, and at most ${MOST_UNKNOWNS} can be solved for. Use fewer levels or harmonics.`,
  );
}
