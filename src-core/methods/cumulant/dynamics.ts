/** Motion without a field: populations follow the rates, and each coherence decays with its own line shape. */
import { copyInto, product } from '../../numerics/algebra.ts';
import { complex } from '../../numerics/complex.ts';
import { exponentiate } from '../../numerics/exponentiate.ts';
import { type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import type { SparseMatrix } from '../../numerics/sparse.ts';
import type { ComplexArray, Progress } from '../solver.ts';
import type { Picture } from './picture.ts';

/** Elements of a density matrix below this are the rounding error of an exact zero. */
const ROUNDING = 1e-15;

/** The coherences that a density matrix holds, and how they move. The baths start as if no state were occupied. */
function coherencesOf({ states, families, relaxation }: Picture, density: Float64Array) {
  const pairs = states.members.flat().flatMap((ket) =>
    states.members.flat().flatMap((bra) => {
      const place = 2 * (ket * states.count + bra);
      return ket !== bra && Math.hypot(density[place], density[place + 1]) > ROUNDING
        ? [{ ket, bra, place }]
        : [];
    }),
  );
  const exponents = pairs.map(({ ket, bra }) => relaxation.exponentOf(ket, bra));
  const shapes = families.map((family) =>
    Float64Array.from(
      pairs.flatMap(({ ket, bra }) => [
        family.contrast(ket, bra),
        family.overlap(ket, ket) - family.overlap(bra, bra),
      ]),
    ),
  );
  function write(out: Float64Array, time: number): void {
    exponents.forEach(({ re, im }, index) => {
      out[2 * index] = -re * time;
      out[2 * index + 1] = -im * time;
    });
    families.forEach(({ lineshape }, family) => {
      const value = lineshape.along([time]);
      for (let at = 0; at < out.length; at++) out[at] -= shapes[family][at] * value[at & 1];
    });
    exponentiate(out);
    pairs.forEach(({ place }, index) => {
      const re = out[2 * index];
      out[2 * index] = re * density[place] - out[2 * index + 1] * density[place + 1];
      out[2 * index + 1] = re * density[place + 1] + out[2 * index + 1] * density[place];
    });
  }
  return { pairs, write };
}

/** A row for each observable: what it reads of each population, and then of each coherence. */
function readersOf(
  scope: Scope,
  { states }: Picture,
  observables: readonly SparseMatrix[],
  pairs: readonly { ket: number; bra: number }[],
): Matrix {
  const elements = [...states.members.flat().map((state) => ({ ket: state, bra: state })), ...pairs];
  const readers = uninitialized(scope, observables.length, elements.length);
  observables.forEach((observable, row) => {
    const matrix = states.matrixOf(observable);
    elements.forEach(({ ket, bra }, column) => {
      const place = 2 * (bra * states.count + ket);
      readers.set(row, column, matrix[place], matrix[place + 1]);
    });
  });
  return readers;
}

export function secularExpectations(
  picture: Picture,
  start: SparseMatrix,
  observables: readonly SparseMatrix[],
  times: readonly number[],
  progress: Progress,
): ComplexArray {
  const { states, relaxation } = picture;
  const { count } = states;
  const density = states.matrixOf(start);
  const coherences = coherencesOf(picture, density);
  const result = {
    re: new Float64Array(times.length * observables.length),
    im: new Float64Array(times.length * observables.length),
  };
  withScope((scope) => {
    const readers = readersOf(scope, picture, observables, coherences.pairs);
    const elements = uninitialized(scope, readers.columns, 1);
    const populations = elements.rowRange(0, count);
    copyInto(
      populations,
      matrixFrom(scope, count, 1, (state) => complex(density[2 * state * (count + 1)])),
    );
    const step = uninitialized(scope, count, count);
    let [now, stepLength] = [0, NaN];
    [...times.keys()]
      .sort((a, b) => times[a] - times[b])
      .forEach((index, done) => {
        progress(done / times.length);
        withScope((work) => {
          const wait = times[index] - now;
          if (!(Math.abs(wait - stepLength) <= 1e-12 * times[index])) {
            copyInto(step, relaxation.propagator(work, states.members.length - 1, wait));
            stepLength = wait;
          }
          now += stepLength;
          copyInto(populations, product(work, step, populations));
          coherences.write(elements.data.subarray(2 * count), times[index]);
          const values = product(work, readers, elements);
          for (let row = 0, at = index * observables.length; row < observables.length; row++, at++)
            ({ re: result.re[at], im: result.im[at] } = values.get(row, 0));
        });
      });
  });
  return result;
}
