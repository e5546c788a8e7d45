/** All members of a family, from one decomposition wherever that is sound. */
import { uninitialized } from '../../numerics/matrix.ts';
import { type Scope, withScope } from '../../numerics/memory.ts';
import type { Diagnostics, Progress } from '../solver.ts';
import { meanWeight } from './averages.ts';
import { type Family, ratioOf, type States } from './family.ts';
import { hessenbergSolver, NEARLY_SINGULAR } from './hessenberg-form.ts';
import { scanSmoothly } from './interpolation.ts';
import { type Eigenform, eigenformOf, type Pencil, pencilOf, radiusAt, taylorWeight } from './pencil.ts';
import { OFF_CENTRE, PointSolver, sumModes } from './point-solver.ts';

const NAGIB = 'O. Nagib and T. G. Walker (2025), Exact steady state of perturbed open quantum systems';

/** Eigenvectors repay their cost beyond this many unknowns only for as many points. */
const SMALL_CORE = 200;
/** A decomposition of a larger system costs about as much as this many eliminations. */
const BREAK_EVEN_POINTS = 12;
/** Beyond this many unknowns, a decomposition costs more than eliminating each point's harmonics. */
const LARGEST_PERIODIC = 500;
/** A decomposition must meet direct solutions at both ends of the sweep this closely. */
const LARGEST_GAP = 1e-8;
const FEWEST_TO_INTERPOLATE = 256;
const INTERPOLATION_SHARE = 0.01;

export interface FamilySolution extends Diagnostics {
  /** The states, and then each of their Taylor coefficients. */
  readonly orders: readonly States[];
  /** The series' radius of convergence at each point, unless the states are averages. */
  readonly radii?: Float64Array;
}

class FamilySolver {
  private readonly scope: Scope;
  private readonly family: Family;
  private readonly points: PointSolver;
  private readonly offsets: readonly number[];
  private readonly stride: number;
  private readonly data: Float64Array;
  private readonly radii?: Float64Array;
  private readonly progress: Progress;
  private readonly tolerance: number;
  private errorEstimate = 0;

  constructor(scope: Scope, family: Family, tolerance: number, progress: Progress) {
    this.scope = scope;
    this.family = family;
    this.tolerance = tolerance;
    this.progress = progress;
    this.points = new PointSolver(scope, family, tolerance);
    this.offsets = family.sweep?.offsets ?? [0];
    this.stride = 2 * this.points.size * (1 + (family.expansion?.order ?? 0));
    this.data = new Float64Array(this.stride * this.offsets.length);
    if (family.expansion && !family.spread) this.radii = new Float64Array(this.offsets.length);
  }

  solve(): FamilySolution {
    const { spread, sweep, expansion } = this.family;
    const { size, support, warnings } = this.points;
    const way = spread ? this.averaged() : (this.decomposed() ?? this.oneByOne());
    const average = this.points.hasUsedQuadrature ? 'adaptive quadrature' : 'exact';
    return {
      orders: Array.from({ length: 1 + (expansion?.order ?? 0) }, (_, order) => ({
        place: support.place,
        count: this.offsets.length,
        stride: this.stride,
        data: this.data.subarray(2 * size * order),
      })),
      radii: this.radii,
      settings: { unknowns: size, ...(sweep && { sweep: way }), ...(spread && { average }) },
      errorEstimate: Math.max(this.errorEstimate, spread ? this.points.residual : 0),
      warnings: [...warnings],
      citations: sweep || spread || expansion ? [NAGIB] : [],
    };
  }

  private rowOf(point: number): Float64Array {
    return this.data.subarray(point * this.stride, (point + 1) * this.stride);
  }

  private solveAt(point: number): void {
    this.rowOf(point).set(this.points.solve(this.offsets[point]));
    if (this.radii) this.radii[point] = this.points.radius(this.offsets[point]);
  }

  private forEachPoint(work: (point: number) => void): void {
    for (const point of this.offsets.keys()) {
      this.progress(point / this.offsets.length);
      work(point);
    }
  }

  private oneByOne(): string {
    this.forEachPoint((point) => this.solveAt(point));
    return 'point by point';
  }

  /** Nothing if no decomposition serves. It is made between two points of the sweep, where no symmetry is likely. */
  private decomposed(): string | undefined {
    const { sweep, expansion } = this.points.slopes;
    const ratio = expansion && sweep ? ratioOf(expansion, sweep) : 1;
    if (!sweep || ratio === undefined || (this.points.hasBlocks && this.points.size > LARGEST_PERIODIC))
      return undefined;
    if (this.points.size > SMALL_CORE && this.offsets.length < BREAK_EVEN_POINTS) return undefined;
    const sorted = Float64Array.from(this.offsets).sort();
    const middle = sorted.length >> 1;
    const base = sorted[middle] + 0.382 * (sorted[middle - 1] - sorted[middle]);
    const pencil = pencilOf(this.scope, this.points.factor(this.scope, base), sweep);
    if (!pencil) return undefined;
    const ends = [sorted[0], sorted.at(-1)!];
    if (expansion || pencil.core.rows <= Math.max(SMALL_CORE, sorted.length)) {
      const form = eigenformOf(this.scope, pencil, Math.max(base - ends[0], ends[1] - base));
      const isSound = this.points.accepts(form);
      if (isSound) this.fromEigenform(form, base, ratio);
      if (isSound && this.meetsDirect(ends)) return 'Drazin inverse, in its eigenbasis';
    }
    if (expansion) return undefined;
    this.fromHessenberg(pencil, base);
    return this.meetsDirect(ends) ? 'Drazin inverse, in Hessenberg form' : undefined;
  }

  /** `ratio` is the slope of the expansion over that of the sweep. */
  private fromEigenform(form: Eigenform, base: number, ratio: number): void {
    const { offsets, stride, radii } = this;
    for (let order = 0; order <= (this.family.expansion?.order ?? 0); order++) {
      const out = this.data.subarray(2 * this.points.size * order);
      const factor = ratio ** order;
      sumModes(out, form, { count: offsets.length, stride, first: Number(order === 0) }, (value, point) => {
        const { re, im } = taylorWeight(value, offsets[point] - base, order);
        return { re: factor * re, im: factor * im };
      });
    }
    const nearlyReal = form.values.filter(({ re, im }) => Math.abs(im) < NEARLY_SINGULAR * Math.abs(re));
    offsets.forEach((offset, point) => {
      if (radii) radii[point] = radiusAt(form.spectrum, offset - base) / Math.abs(ratio);
      if (nearlyReal.some(({ re }) => Math.abs(1 + re * (offset - base)) < NEARLY_SINGULAR))
        this.solveAt(point);
    });
  }

  private fromHessenberg(pencil: Pencil, base: number): void {
    const solve = hessenbergSolver(this.scope, pencil);
    const state = uninitialized(this.scope, this.points.size, 1);
    this.forEachPoint((point) => {
      if (solve(state, this.offsets[point] - base)) this.rowOf(point).set(state.data);
      else this.solveAt(point);
    });
  }

  private meetsDirect(ends: readonly number[]): boolean {
    const gaps = ends.map((offset) => {
      const row = this.rowOf(this.offsets.indexOf(offset));
      const direct = this.points.solve(offset).subarray(0, 2 * this.points.size);
      return direct.reduce((most, value, at) => Math.max(most, Math.abs(value - row[at])), 0);
    });
    if (!(Math.max(...gaps) <= LARGEST_GAP)) return false;
    this.errorEstimate = Math.max(...gaps);
    return true;
  }

  private averaged(): string {
    const { offsets } = this;
    if (this.averagedAtOnce()) return 'Drazin inverse, in its eigenbasis';
    const step = (offsets.at(-1)! - offsets[0]) / (offsets.length - 1);
    const isEven = offsets.every(
      (offset, point) => Math.abs(offset - offsets[0] - point * step) < 1e-3 * Math.abs(step),
    );
    const compute = (point: number) => this.points.mean(this.rowOf(point), offsets[point]);
    if (offsets.length < FEWEST_TO_INTERPOLATE || !isEven) {
      this.forEachPoint(compute);
      return 'Drazin inverse at each point';
    }
    let done = 0;
    const computeAndReport = (point: number) => {
      this.progress(done++ / offsets.length);
      compute(point);
    };
    this.errorEstimate = INTERPOLATION_SHARE * this.tolerance;
    const computed = scanSmoothly(
      offsets,
      (point) => this.rowOf(point),
      computeAndReport,
      this.errorEstimate,
    );
    return `Drazin inverse at ${computed} points, interpolated between`;
  }

  /** Where the sweep only moves the centre of the distribution, as the detuning of a single field does. */
  private averagedAtOnce(): boolean {
    const { sweep, spread: slope, expansion } = this.points.slopes;
    const ratio = sweep && !expansion ? ratioOf(sweep, slope!) : undefined;
    if (ratio === undefined) return false;
    const spread = this.family.spread!;
    const base = Float64Array.from(this.offsets).sort()[this.offsets.length >> 1];
    const centres = this.offsets.map((offset) => ratio * (offset - base) - OFF_CENTRE * spread.width);
    const reach = centres.reduce((most, centre) => Math.max(most, Math.abs(centre)), 3 * spread.width);
    const form = this.points.spreadForm(this.scope, base, reach);
    if (!form || !this.points.accepts(form)) return false;
    const shape = { count: centres.length, stride: this.stride, first: 1 };
    sumModes(this.data, form, shape, (value, point) => meanWeight(value, centres[point], spread));
    return true;
  }
}

export function solveFamily(family: Family, tolerance: number, progress: Progress): FamilySolution {
  return withScope((scope) => new FamilySolver(scope, family, tolerance, progress).solve());
}
