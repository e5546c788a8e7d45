/** Many atoms in time, each with its own velocity and field amplitudes. A state has one column for each. */
import { copyInto, product } from '../../numerics/algebra.ts';
import { type Complex, complex, conjugate, ONE } from '../../numerics/complex.ts';
import { type Matrix, matrixFrom, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { type LinearOperator, sparseOperator } from '../../numerics/operator.ts';
import { integrateAdaptive } from '../../numerics/runge-kutta.ts';
import { addScaledSlices } from '../../numerics/slices.ts';
import { type SparseMatrix, sparseSum } from '../../numerics/sparse.ts';
import type { Progress } from '../solver.ts';
import { factorSteady, shifted } from '../steady/direct.ts';
import { anchor, occupied, Support } from '../steady/equations.ts';
import type { Master } from './master.ts';
import { eliminateCoherences } from './rate-equations.ts';

export type Beginning = 'initial' | 'adiabatic' | 'steady';

/** Fills, for each field, a row with its amplitude at every atom. */
export type Illumination = (amplitudes: readonly Matrix[], state: Matrix, time: number) => void;

export interface March {
  /** Ascending; the state is that at the first. */
  readonly times: readonly number[];
  readonly landmarks: readonly number[];
  readonly tolerance: number;
  readonly progress: Progress;
  visit(index: number): void;
}

/** Fields are read this far inside a stretch, so that an edge counts on one side only. */
const INSIDE = 1e-12;

export class Atoms {
  readonly master: Master;
  readonly support: Support;
  /** Where the populations stand on the support. */
  readonly populations: readonly number[];

  constructor(master: Master) {
    const { free, fields, start, traces } = master;
    this.master = master;
    this.support = new Support(occupied(start), [
      free,
      ...fields.flatMap(({ raising, lowering }) => [raising, lowering]),
    ]);
    this.populations = traces
      .flat()
      .map((element) => this.support.place[element])
      .filter((place) => place >= 0);
  }

  get size(): number {
    return this.support.kept.length;
  }

  /** The generator of one atom in constant fields, over all elements. */
  frozen(velocity: number, amplitudes: readonly Complex[]): SparseMatrix {
    const { free, doppler, fields } = this.master;
    return sparseSum(free.rows, free.rows, [
      { factor: ONE, matrix: free },
      { factor: complex(velocity), matrix: doppler },
      ...fields.flatMap(({ raising, lowering }, field) => [
        { factor: amplitudes[field], matrix: raising },
        { factor: conjugate(amplitudes[field]), matrix: lowering },
      ]),
    ]);
  }

  /** Writes the state that one atom starts in. */
  begin(out: Matrix, beginning: Beginning, velocity: number, amplitudes: readonly Complex[]): void {
    const { start, traces } = this.master;
    withScope((scope) => {
      if (beginning === 'initial') return copyInto(out, this.support.column(scope, start));
      const matrix = this.frozen(velocity, amplitudes);
      if (beginning === 'steady') {
        const anchored = anchor(scope, { matrix, start, traces, seeds: [] }, this.support);
        return copyInto(out, factorSteady(scope, anchored, shifted(scope, anchored)).state);
      }
      const { lift, populationsOf } = eliminateCoherences(
        scope,
        this.support.restrict(matrix),
        this.populations,
      );
      copyInto(out, product(scope, lift, populationsOf(this.support.column(scope, start))));
    });
  }

  /** Advances the state in place by Runge-Kutta steps, which end at every time and every landmark. */
  march(
    state: Matrix,
    velocities: readonly number[],
    illuminate: Illumination,
    { times, landmarks, tolerance, progress, visit }: March,
  ): void {
    const [first, last] = [times[0], times.at(-1)!];
    const stops = [...new Set([...times, ...landmarks.filter((time) => time > first && time < last)])].sort(
      (a, b) => a - b,
    );
    withScope((scope) => {
      const derivative = this.derivative(scope, velocities, illuminate);
      let [firstStep, visited]: [number | undefined, number] = [undefined, 0];
      stops.forEach((stop, index) => {
        const start = stops[index - 1] ?? stop;
        const margin = INSIDE * (stop - start) + 2 * Number.EPSILON * Math.abs(stop);
        const inside = (out: Matrix, input: Matrix, time: number) =>
          derivative(out, input, Math.min(Math.max(time, start + margin), stop - margin));
        if (stop - start > 8 * margin)
          firstStep = integrateAdaptive(inside, state, start, stop, { tolerance, firstStep });
        while (times[visited] === stop) visit(visited++);
        progress(index / stops.length);
      });
    });
  }

  private derivative(scope: Scope, velocities: readonly number[], illuminate: Illumination) {
    const { free, doppler, fields } = this.master;
    const operatorOf = (matrix: SparseMatrix) => sparseOperator(scope, this.support.restrict(matrix));
    const rowOf = () => matrixFrom(scope, 1, velocities.length, (_, atom) => complex(velocities[atom]));
    const [amplitudes, conjugates] = [fields.map(rowOf), fields.map(rowOf)];
    const terms: (readonly [LinearOperator, Matrix])[] = fields.flatMap(({ raising, lowering }, field) => [
      [operatorOf(raising), amplitudes[field]] as const,
      [operatorOf(lowering), conjugates[field]] as const,
    ]);
    if (velocities.some((velocity) => velocity !== 0)) terms.push([operatorOf(doppler), rowOf()]);
    const [undriven, image] = [operatorOf(free), uninitialized(scope, this.size, velocities.length)];
    return (out: Matrix, state: Matrix, time: number) => {
      illuminate(amplitudes, state, time);
      amplitudes.forEach(({ data }, field) => {
        const mirror = conjugates[field].data;
        for (let at = 0; at < data.length; at += 2) {
          mirror[at] = data[at];
          mirror[at + 1] = -data[at + 1];
        }
      });
      undriven.apply(out, state);
      for (const [operator, factors] of terms) {
        operator.apply(image, state);
        addScaledSlices(out, image, factors, 1);
      }
    };
  }
}
