/** A sweep of steady states, solved a whole line at a time where the equations are linear along it. */
import type { Dataset } from '../data/result.ts';
import type { Slice } from '../experiments/experiment.ts';
import { NO_PLAN } from '../experiments/plan.ts';
import { type Line, measureLine, single, straighten } from '../experiments/steady/line.ts';
import { DivergenceError } from '../methods/divergence.ts';
import { partOf, type Progress } from '../methods/solver.ts';
import { NOT_UNIQUE } from '../methods/steady/direct.ts';
import { dialsOf } from './choices.ts';
import type { OpenStudy } from './open.ts';
import { mergeDiagnostics, normOf, type Outcome } from './outcome.ts';
import { truncationOf } from './planning.ts';
import { isPolynomialIn } from './polynomial.ts';
import { isSampled } from './sampling.ts';
import type { Study } from './schema.ts';

/** A share is worth a task of its own from this long on. */
const SHARE_SECONDS = 2.5;
const MOST_SHARES = 64;

type Piece = Outcome & Required<Pick<Outcome, 'points'>>;

/** How many tasks share the sweep; nothing unless it is solved by lines. */
export function lineSharesOf(study: OpenStudy, seconds: number): number | undefined {
  const point = study.point(0);
  const { experiment, system, method } = point;
  if (study.pointCount === 1 || !experiment.steadyCase || method.kind !== 'lindblad' || isSampled(point))
    return undefined;
  if (dialsOf(point, NO_PLAN).length > 0 || !experiment.cost?.(system.outline(truncationOf(point))))
    return undefined;
  return Math.max(1, Math.min(MOST_SHARES, study.pointCount, Math.floor(seconds / SHARE_SECONDS)));
}

function caseAt(study: OpenStudy, index: number) {
  const point = study.unsettledPoint(index);
  return point.experiment.steadyCase!(truncationOf(point));
}

/** The lines along each axis, the longest axis first. */
function directionsOf(study: OpenStudy) {
  let stride = study.pointCount;
  const directions = study.sweepAxes().map(({ name, values }) => {
    const step = (stride /= values.length);
    const shared = { values: Array.from(values), isPolynomial: isPolynomialIn(name, study.input as Study) };
    const lineAt = (index: number): Line & { points: number[] } => {
      const first = Math.floor(index / step) * step * values.length + (index % step);
      const points = shared.values.map((_, at) => first + at * step);
      return { ...shared, points, caseAt: (at) => caseAt(study, points[at]) };
    };
    return { count: study.pointCount / values.length, lineAt };
  });
  return directions.sort((a, b) => a.count - b.count);
}

/** One of some equal shares of the lines; or of the points, if the equations are linear along no axis. */
function piecesOf(study: OpenStudy, { index, count }: Slice, progress: Progress): Piece[] {
  const { tolerance } = study.point(0);
  const shareOf = (total: number, work: (unit: number, report: Progress) => Piece[]) => {
    const [first, end] = [index, index + 1].map((part) => Math.floor((part * total) / count));
    return Array.from({ length: end - first }, (_, at) =>
      work(first + at, partOf(progress, at, end - first)),
    ).flat();
  };
  const solvePoint = (point: number, report: Progress): Piece => {
    const measured = measureLine(single(caseAt(study, point)), tolerance, report);
    return { ...measured, settings: { ...measured.settings, sweep: 'point by point' }, points: [point] };
  };
  for (const direction of directionsOf(study)) {
    const first = straighten(direction.lineAt(0));
    if (!first) continue;
    return shareOf(direction.count, (unit, report) => {
      const line = direction.lineAt(unit);
      const straight = unit === 0 ? first : straighten(line);
      const measured = straight && measureLine(straight, tolerance, report);
      if (measured && (straight.startsAlike || !measured.warnings.includes(NOT_UNIQUE)))
        return [{ ...measured, points: line.points }];
      return line.points.map((point, at) => solvePoint(point, partOf(report, at, line.points.length)));
    });
  }
  return shareOf(study.pointCount, (point, report) => [solvePoint(point, report)]);
}

/** One outcome for `count` points, with each point of the pieces at `placeOf` it. Any other is missing. */
function gather(pieces: readonly Piece[], count: number, placeOf: (point: number) => number): Outcome {
  const [{ points: firstPoints }] = pieces;
  const isWhole = firstPoints.length === count && firstPoints.every((point, at) => placeOf(point) === at);
  if (isWhole) return pieces[0];
  const datasets = pieces[0].datasets.flatMap((first): Dataset[] => {
    const parts = pieces.map((piece) => piece.datasets.find(({ name }) => name === first.name));
    if (parts.includes(undefined)) return [];
    const run = first.re.length / firstPoints.length;
    const join = (key: 're' | 'im') => {
      const joined = new Float64Array(run * count).fill(NaN);
      pieces.forEach(({ points }, piece) => {
        const values = parts[piece]![key] ?? new Float64Array(run * points.length);
        points.forEach((point, at) =>
          joined.set(values.subarray(at * run, (at + 1) * run), placeOf(point) * run),
        );
      });
      return joined;
    };
    return [{ ...first, re: join('re'), ...(parts.some((part) => part!.im) && { im: join('im') }) }];
  });
  return { ...mergeDiagnostics(pieces), datasets };
}

/** Null where there are more shares than lines, and this one has none. */
export function solveLines(study: OpenStudy, slice: Slice, progress: Progress): Outcome | null {
  const pieces = piecesOf(study, slice, progress);
  if (pieces.length === 0) return null;
  const points = pieces.flatMap((piece) => piece.points);
  const places = new Int32Array(study.pointCount);
  points.forEach((point, at) => (places[point] = at));
  const outcome = gather(pieces, points.length, (point) => places[point]);
  if (!outcome.datasets.every((dataset) => Number.isFinite(normOf(dataset)))) throw new DivergenceError();
  const { method, tolerance } = study.point(0);
  return { ...outcome, settings: { method: method.kind, tolerance, ...outcome.settings }, points };
}

/** Puts the shares along the axes of the sweep. */
export function joinShares(shares: readonly Outcome[], study: OpenStudy): Outcome {
  const { points: _points, ...whole } = gather(shares as Piece[], study.pointCount, (point) => point);
  const axes = study.sweepAxes();
  return {
    ...whole,
    datasets: whole.datasets.map((dataset) => ({ ...dataset, axes: [...axes, ...dataset.axes] })),
  };
}
