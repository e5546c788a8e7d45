/** Surveys a study's systems for the choices that all its shards share. */
import type { Survey } from '../experiments/experiment.ts';
import { mergePlans, type Plan } from '../experiments/plan.ts';
import { HERMITIAN_EIGEN } from '../methods/cost.ts';
import { type Lines, opticalLines } from '../systems/optical-lines.ts';
import type { SystemOutline, Truncation } from '../systems/quantum-system.ts';
import type { OpenStudy, Point, UnsettledPoint } from './open.ts';

/** Larger manifolds are not diagonalised for the sake of an axis. */
const LARGEST_SURVEYED_MANIFOLD = 1500;

/** The truncation given by hand, or the one from which the search starts. */
export function truncationOf({ system, experiment, tolerance }: UnsettledPoint): Truncation {
  const quanta = system.quanta(tolerance);
  return {
    excitations: system.excitations(experiment.excitations),
    quanta: typeof quanta === 'number' ? quanta : quanta.first,
  };
}

/** Lines at the edges and the middle of the band, for want of better. */
function sketchedLines({ transitionFrequency, bandwidth, slowestDecay }: SystemOutline): Lines {
  const linesOf = (quanta: number) =>
    [-0.5, 0, 0.5].map((place) => ({
      frequency: quanta * (transitionFrequency + place * bandwidth),
      strength: 1,
      width: slowestDecay,
    }));
  return { absorption: linesOf(1), emission: linesOf(1), probe: linesOf(1), twoQuantum: linesOf(2) };
}

function outlineOf(point: UnsettledPoint): SystemOutline {
  return point.system.outline(truncationOf(point));
}

/** A plan with axes of the right size, found at once: enough for an estimate. */
export function sketchPlan(point: UnsettledPoint): Plan {
  const outline = outlineOf(point);
  const lines = sketchedLines({
    ...outline,
    slowestDecay: outline.slowestDecay || outline.fastestDecay / 10,
  });
  return point.experiment.plan({ outline, lines: () => lines });
}

/** The sizes of the manifolds that a survey diagonalises: those that light reaches, or none if any is too large. */
function surveyedSizes(point: Point): readonly number[] {
  const sizes = outlineOf(point).manifoldSizes.slice(0, Math.max(1, point.experiment.excitations) + 1);
  return sizes.every((size) => size <= LARGEST_SURVEYED_MANIFOLD) ? sizes : [];
}

function surveyOf(point: Point): Survey {
  const outline = outlineOf(point);
  const top = surveyedSizes(point).length - 1;
  return {
    outline,
    lines: () =>
      top >= 0 ? opticalLines(point.system.build(truncationOf(point)), top) : sketchedLines(outline),
  };
}

/** The time for the eigenproblems of one survey, if the plan needs one. */
export function surveySeconds(point: Point, sketch: Plan): number {
  const sizes = Object.keys(sketch.bands).length > 0 ? surveyedSizes(point) : [];
  return 3 * HERMITIAN_EIGEN * sizes.reduce((sum, size) => sum + size ** 3, 0);
}

export function planStudy(study: OpenStudy): Plan {
  const points = study.representativePoints().map((index) => study.point(index));
  return points.map((point) => point.experiment.plan(surveyOf(point))).reduce(mergePlans);
}
