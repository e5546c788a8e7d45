/** The members of a family one at a time. */
import { multiplyInto, product, scaleInto } from '../../numerics/algebra.ts';
import { type Complex, complex, reciprocal, scaled } from '../../numerics/complex.ts';
import { solveLu } from '../../numerics/lu.ts';
import { type Matrix, uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import { denseOf, type SparseMatrix } from '../../numerics/sparse.ts';
import { InputError } from '../../data/input-error.ts';
import { meanByQuadrature, meanWeight } from './averages.ts';
import { solveBlocks } from './block-elimination.ts';
import { type Factored, factorSteady, NOT_UNIQUE, shifted } from './direct.ts';
import { anchor, type Anchored, type Support, supportOf } from './equations.ts';
import { combination, type Family } from './family.ts';
import { type Eigenform, eigenformOf, pencilOf, radiusAt } from './pencil.ts';

/** An average is expanded about a point this many widths off its centre, where no symmetry is likely. */
export const OFF_CENTRE = 0.0137;
/** Up to this many unknowns, one dense elimination is quicker than one for each harmonic. */
const FEWEST_FOR_BLOCKS = 60;
/** The part of the tolerance that is left to a quadrature, or to the residual of an eigenform. */
const TOLERANCE_SHARE = 1e-4;

/** Writes Σ weight(λⱼ) rows[j + 1] + first × rows[0] for each of `count` points, `stride` doubles apart. */
export function sumModes(
  out: Float64Array,
  { values, rows }: Eigenform,
  { count, stride, first }: { count: number; stride: number; first: number },
  weightOf: (value: Complex, point: number) => Complex,
): void {
  const together = Math.min(count, 256);
  withScope((scope) => {
    const [weights, sums] = [
      uninitialized(scope, together, rows.rows),
      uninitialized(scope, together, rows.columns),
    ];
    const [table, width] = [weights.data, 2 * rows.columns];
    for (let start = 0; start < count; start += together) {
      const length = Math.min(together, count - start);
      for (let point = start, at = 0; point < start + length; point++) {
        table[at++] = first;
        table[at++] = 0;
        for (const value of values) {
          const weight = weightOf(value, point);
          table[at++] = weight.re;
          table[at++] = weight.im;
        }
      }
      multiplyInto(sums.rowRange(0, length), weights.rowRange(0, length), rows);
      if (stride === width) out.set(sums.data.subarray(0, length * width), start * stride);
      else
        for (let point = 0; point < length; point++)
          out.set(sums.rowRange(point, 1).data, (start + point) * stride);
    }
  });
}

export class PointSolver {
  readonly support: Support;
  readonly anchored: Anchored;
  /** The family's slopes, on the support. */
  readonly slopes: { readonly [Key in 'sweep' | 'spread' | 'expansion']?: SparseMatrix };
  readonly warnings = new Set<string>();
  hasUsedQuadrature = false;
  /** The largest of the eigenforms that were accepted. */
  residual = 0;
  private readonly family: Family;
  private readonly tolerance: number;
  private readonly edges?: number[];

  constructor(scope: Scope, family: Family, tolerance: number) {
    const { equations, sweep, spread, expansion } = family;
    this.family = family;
    this.tolerance = tolerance;
    this.support = supportOf(
      equations,
      [sweep, spread, expansion].flatMap((part) => part?.slope ?? []),
    );
    this.anchored = anchor(scope, equations, this.support);
    const restricted = (part?: { slope: SparseMatrix }) => part && this.support.restrict(part.slope);
    this.slopes = { sweep: restricted(sweep), spread: restricted(spread), expansion: restricted(expansion) };
    const { blockSize, matrix } = equations;
    if (blockSize && this.size > FEWEST_FOR_BLOCKS) {
      const below = (block: number) =>
        this.support.kept.filter((element) => element < block * blockSize).length;
      this.edges = Array.from({ length: matrix.rows / blockSize + 1 }, (_, block) => below(block));
    }
  }

  get size(): number {
    return this.support.kept.length;
  }

  get hasBlocks(): boolean {
    return this.edges !== undefined;
  }

  /** Whether an eigenform is accurate enough to use. */
  accepts({ residual }: Eigenform): boolean {
    if (!(residual <= Math.max(TOLERANCE_SHARE * Math.min(this.tolerance, 1e-3), 1e-10))) return false;
    this.residual = Math.max(this.residual, residual);
    return true;
  }

  /** At an offset of the sweep, and a value t of what is averaged over. */
  factor(scope: Scope, offset: number, t = 0): Factored {
    const factored = factorSteady(
      scope,
      this.anchored,
      shifted(scope, this.anchored, this.shifts(offset, t)),
    );
    if (factored.conserved && !this.isInWing(t)) this.warnings.add(NOT_UNIQUE);
    return factored;
  }

  /** The state and then each Taylor coefficient, yₙ = −A⁻¹B yₙ₋₁. Source: Nagib and Walker 2025, Eq. C3. */
  solve(offset: number, t = 0): Float64Array {
    return withScope((scope) => {
      const order = this.family.expansion?.order ?? 0;
      const byBlocks = order === 0 ? this.byBlocks(scope, offset, t) : undefined;
      if (byBlocks) return byBlocks.data.slice();
      const factored = this.factor(scope, offset, t);
      const out = new Float64Array(2 * this.size * (order + 1));
      out.set(factored.state.data);
      if (order === 0) return out;
      const slope = denseOf(scope, this.slopes.expansion!);
      if (factored.conserved && !this.isInWing(t)) this.expansionPencil(scope, factored);
      scaleInto(slope, slope, complex(-1));
      for (let power = 1, term = factored.state; power <= order; power++) {
        term = solveLu(scope, factored.lu, product(scope, slope, term));
        out.set(term.data, 2 * this.size * power);
      }
      return out;
    });
  }

  radius(offset: number): number {
    return withScope((scope) =>
      radiusAt(eigenformOf(scope, this.expansionPencil(scope, this.factor(scope, offset)), 0).spectrum, 0),
    );
  }

  /** The eigenform in what is averaged over, about OFF_CENTRE widths. */
  spreadForm(scope: Scope, offset: number, reach: number) {
    const pencil = pencilOf(
      scope,
      this.factor(scope, offset, OFF_CENTRE * this.family.spread!.width),
      this.slopes.spread!,
    );
    return pencil && eigenformOf(scope, pencil, reach);
  }

  /** Exactly where the eigenform is sound, and otherwise by quadrature. */
  mean(out: Float64Array, offset: number): void {
    const spread = this.family.spread!;
    const base = OFF_CENTRE * spread.width;
    withScope((scope) => {
      const form = this.spreadForm(scope, offset, 3 * spread.width);
      if (form && !this.family.expansion && this.accepts(form))
        return sumModes(out, form, { count: 1, stride: out.length, first: 1 }, (value) =>
          meanWeight(value, -base, spread),
        );
      const poles = (form?.spectrum ?? [])
        .map((value) => scaled(reciprocal(value), -1))
        .map(({ re, im }) => complex(re + base, Math.abs(im)));
      const accuracy = Math.max(TOLERANCE_SHARE * this.tolerance, 1e-12);
      const { mean, isConverged } = meanByQuadrature((t) => this.solve(offset, t), spread, {
        poles,
        accuracy,
        groupSize: 2 * this.size,
      });
      if (!isConverged)
        this.warnings.add(
          'The quadrature of the average did not converge. Some line may have no width: add relaxation.',
        );
      this.hasUsedQuadrature = true;
      out.set(mean);
    });
  }

  /** Far enough from resonance, pumping is too slow to be told from none. That says nothing about the average. */
  private isInWing(t: number): boolean {
    return Math.abs(t) > (this.family.spread?.width ?? 0);
  }

  private expansionPencil(scope: Scope, factored: Factored) {
    const pencil = pencilOf(scope, factored, this.slopes.expansion!);
    if (pencil) return pencil;
    const problem = 'makes the steady state jump, since that is not unique here. Expand about another value.';
    throw new InputError(['experiment', 'derivative', 'parameter'], problem);
  }

  private shifts(offset: number, t: number): (readonly [SparseMatrix, number])[] {
    const { sweep, spread } = this.slopes;
    return [...(sweep ? [[sweep, offset] as const] : []), ...(spread ? [[spread, t] as const] : [])];
  }

  private byBlocks(scope: Scope, offset: number, t: number): Matrix | undefined {
    if (!this.edges) return undefined;
    const terms = this.shifts(offset, t).map(([slope, amount]) => [amount, slope] as const);
    return solveBlocks(scope, combination([1, this.anchored.matrix], ...terms), this.anchored, this.edges);
  }
}
