/** Refines the time steps and then the orientations on a few telling delays, and runs the whole with what they needed. */
import { GRID_DEGREES, type Orientation, orientationGrid } from '../../fields/orientation-grid.ts';
import { withScope } from '../../numerics/memory.ts';
import { KRAMER } from '../citations.ts';
import { DivergenceError } from '../divergence.ts';
import type { DensityModel } from '../perturbative/density-network.ts';
import type { Diagnostics, Progress } from '../solver.ts';
import { PhaseCycle } from './phase-cycle.ts';
import {
  beamsOf,
  type DrivenRequest,
  type DrivenSignal,
  tellingDelays,
  windowFractionFor,
} from './request.ts';

/** The error falls as the fourth power of the step. What steps this much finer than it calls for cannot mend is rounding. */
const SPARE_REFINEMENT = 16;
/** The share of the tolerance for each of the two errors, which add in quadrature. */
const SHARE = 0.5;

function refinementsFor(tolerance: number): number[] {
  const most = SPARE_REFINEMENT * Math.max(1, (1e-3 / tolerance) ** 0.25);
  return Array.from({ length: 1 + Math.floor(Math.log2(most)) }, (_, halvings) => 2 ** halvings);
}

function relativeChange(coarse: Float64Array, fine: Float64Array): number {
  const difference = fine.reduce((sum, value, at) => sum + (value - coarse[at]) ** 2, 0);
  return difference === 0 ? 0 : Math.sqrt(difference / fine.reduce((sum, value) => sum + value ** 2, 0));
}

interface Settled {
  readonly value: number;
  readonly signal: DrivenSignal;
  readonly error: number;
}

/** The first value whose signal the next one confirms; or else the last. */
function settle(
  values: readonly number[],
  signalAt: (value: number) => DrivenSignal,
  allowed: number,
  first = signalAt(values[0]),
): Settled {
  let settled = { value: values[0], signal: first, error: 0 };
  for (const value of values.slice(1)) {
    const signal = signalAt(value);
    const error = Math.max(
      relativeChange(settled.signal.absorbed, signal.absorbed),
      relativeChange(settled.signal.excitations, signal.excitations),
    );
    if (error <= allowed) return { ...settled, error };
    settled = { value, signal, error };
  }
  return settled;
}

export function drivenSignal(
  model: DensityModel,
  request: DrivenRequest,
  tolerance: number,
  progress: Progress,
): { signal: DrivenSignal; diagnostics: Diagnostics } {
  const beams = beamsOf(request, tolerance);
  const gridOf = (degree: number): Orientation[] =>
    request.isotropic ? orientationGrid(beams, degree) : [{ weight: 1, ...beams }];
  const windowFraction = windowFractionFor(tolerance);
  const telling = tellingDelays(request.delays);
  const pilotShare = (4 * telling.length) / (4 * telling.length + request.delays.length);
  return withScope((scope) => {
    const cycle = new PhaseCycle(scope, model, request);
    let pilots = 0;
    const pilot = (refinement: number, degree: number) => {
      // How many it takes is not known, so each gets a third of what is left of their part of the progress bar.
      const left = (2 / 3) ** pilots++;
      const report = (fraction: number) => progress(pilotShare * (1 - left * (1 - fraction / 3)));
      return cycle.signal(gridOf(degree), telling, { refinement, windowFraction }, report);
    };
    const steps = settle(
      refinementsFor(tolerance),
      (refinement) => pilot(refinement, GRID_DEGREES[0]),
      SHARE * tolerance,
    );
    if (!Number.isFinite(steps.error)) throw new DivergenceError();
    const degrees = GRID_DEGREES.slice(0, request.isotropic ? (steps.error > tolerance ? 2 : Infinity) : 1);
    const grid = settle(degrees, (degree) => pilot(steps.value, degree), SHARE * tolerance, steps.signal);
    const orientations = gridOf(grid.value);
    const isDone = request.delays.every((delay, index) => delay === telling[index]);
    const signal = isDone
      ? grid.signal
      : cycle.signal(orientations, request.delays, { refinement: steps.value, windowFraction }, (fraction) =>
          progress(pilotShare + (1 - pilotShare) * fraction),
        );
    const errorEstimate = Math.hypot(steps.error, grid.error);
    const cause = steps.error > grid.error ? 'time steps' : 'orientations';
    const shortfall = `The ${cause} of the strong-field calculation leave an error of about ${errorEstimate.toPrecision(1)}, above the tolerance. The pulses may be too strong, or the signal vanishingly small.`;
    const diagnostics = {
      settings: { stepRefinement: steps.value, orientations: orientations.length },
      errorEstimate,
      warnings: errorEstimate > tolerance ? [shortfall] : [],
      citations: [KRAMER],
    };
    return { signal, diagnostics };
  });
}
