/** One step of dρ/dt = Kρ + ρK† + Σ LρL† on the factor of ρ. No matrix larger than states × rank is formed. */
import { addScaled, copyInto, multiplyInto, norm, product, scaleInto } from '../../numerics/algebra.ts';
import { complex, ONE } from '../../numerics/complex.ts';
import { copyOf, type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { type LinearOperator, sparseOperator } from '../../numerics/operator.ts';
import type { Random } from '../../numerics/random.ts';
import { SparseBuilder, type SparseMatrix, sparseProduct } from '../../numerics/sparse.ts';
import { driftOf, type Motion, radiusOf } from '../many-body/frame.ts';
import { factorOf, gram, nystromFactor, scaleColumns, type Spectrum, spectrumOf } from './factors.ts';

/** A jump on only the rows where it has entries, which for σ₋ are half. */
interface Channel {
  readonly jump: LinearOperator;
  readonly rows: LinearOperator;
}

export interface Step {
  readonly state: Spectrum;
  /** The weight that left the manifold. */
  readonly leak: number;
}

/** Of one Taylor series, in radians. */
const LONGEST_SERIES = 8;
const MOST_TERMS = 60;

function channelOf(scope: Scope, jump: SparseMatrix): Channel {
  const used = [...Array(jump.rows).keys()].filter((row) => jump.rowStart[row + 1] > jump.rowStart[row]);
  const builder = new SparseBuilder(used.length, jump.rows);
  used.forEach((row, place) => builder.add(place, row, 1, 0));
  const rows = builder.build();
  return { jump: sparseOperator(scope, sparseProduct(rows, jump)), rows: sparseOperator(scope, rows) };
}

function acting(scope: Scope, operator: LinearOperator, matrix: Matrix): Matrix {
  const result = uninitialized(scope, operator.rows, matrix.columns);
  operator.apply(result, matrix);
  return result;
}

export class LowRankEquation {
  readonly radius: number;
  private readonly drift: LinearOperator;
  private readonly channels: readonly Channel[];
  private readonly accuracy: number;

  /** Series are summed to `accuracy`. */
  constructor(scope: Scope, motion: Motion, accuracy: number) {
    const drift = driftOf(motion);
    this.radius = radiusOf(drift);
    this.drift = sparseOperator(scope, drift);
    this.channels = motion.jumps.map((jump) => channelOf(scope, jump));
    this.accuracy = accuracy;
  }

  /** Half of exp(Kh), the jumps by the midpoint rule, and the other half: second order in h. `spare` columns let the rank grow. */
  step(scope: Scope, { columns, weights }: Spectrum, duration: number, spare: number, random: Random): Step {
    return withScope((work) => {
      const moved = copyOf(work, columns);
      this.drifted(moved, duration / 2);
      const factor = factorOf(work, { columns: moved, weights });
      const basis = this.widened(work, moved, factor, spare, random);
      const before = product(work, factor, gram(work, factor, basis));
      const midway = this.jumped(work, before, factor, basis, duration / 2);
      const after = this.jumped(work, before, midway.factor, basis, duration);
      const leak = Math.max(0, norm(factor) ** 2 + after.gain - norm(after.factor) ** 2);
      this.drifted(after.factor, duration / 2);
      const state = spectrumOf(work, after.factor);
      return { state: { ...state, columns: copyOf(scope, state.columns) }, leak };
    });
  }

  /** The factor of ρ + h Σ L σ L†, where `image` is ρQ and `source` is the factor of σ; and the trace that the jumps add. */
  private jumped(scope: Scope, image: Matrix, source: Matrix, basis: Matrix, duration: number) {
    const total = copyOf(scope, image);
    let gain = 0;
    for (const { jump, rows } of this.channels) {
      withScope((work) => {
        const landed = acting(work, jump, source);
        const overlaps = gram(work, landed, acting(work, rows, basis));
        scaleInto(overlaps, overlaps, complex(duration));
        rows.transposed().apply(total, product(work, landed, overlaps), true);
        gain += duration * norm(landed) ** 2;
      });
    }
    return { factor: nystromFactor(scope, total, gram(scope, basis, total)), gain };
  }

  /** New columns are random mixtures of what the jumps make, less what the old ones hold already. */
  private widened(scope: Scope, columns: Matrix, factor: Matrix, spare: number, random: Random): Matrix {
    if (spare === 0) return columns;
    const basis = zeros(scope, columns.rows, columns.columns + spare);
    copyInto(basis.columnRange(0, columns.columns), columns);
    withScope((work) => {
      const [fresh, mixing] = [zeros(work, columns.rows, spare), zeros(work, factor.columns, spare)];
      const mixed = uninitialized(work, columns.rows, spare);
      for (const { jump, rows } of this.channels) {
        for (let at = 0; at < mixing.data.length; at++) mixing.data[at] = random.normal();
        multiplyInto(mixed, factor, mixing);
        withScope((own) => rows.transposed().apply(fresh, acting(own, jump, mixed), true));
      }
      const old = spectrumOf(work, columns).columns;
      addScaled(fresh, product(work, old, gram(work, old, fresh)), complex(-1));
      const sizes = Array.from({ length: spare }, (_, column) => norm(fresh.columnRange(column, 1)));
      scaleColumns(
        fresh,
        sizes.map((size) => (size > 1e-100 ? 1 / size : 0)),
      );
      copyInto(basis.columnRange(columns.columns, spare), fresh);
    });
    return basis;
  }

  /** matrix ← exp(K duration) matrix. */
  private drifted(matrix: Matrix, duration: number): void {
    const pieces = Math.ceil((this.radius * duration) / LONGEST_SERIES);
    withScope((scope) => {
      let [term, next] = [0, 1].map(() => uninitialized(scope, matrix.rows, matrix.columns));
      for (let piece = 0; piece < pieces; piece++) {
        copyInto(term, matrix);
        const least = this.accuracy * norm(matrix);
        for (let order = 1; order < MOST_TERMS && norm(term) > least; order++) {
          this.drift.apply(next, term);
          scaleInto(next, next, complex(duration / pieces / order));
          addScaled(matrix, next, ONE);
          [term, next] = [next, term];
        }
      }
    });
  }
}
