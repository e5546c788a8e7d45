/** Refines the time under the pulses until a signal is within its tolerance. */
import type { Envelope } from '../../fields/envelope.ts';
import type { ComplexArray, Progress, SignalRequest } from '../solver.ts';
import type { Engine } from './engine.ts';
import { evaluateSignal } from './evaluate.ts';
import {
  kickResolution,
  panelResolution,
  pointsPerPulse,
  type Resolution,
  withPointsPerPulse,
} from './resolution.ts';
import { spotError } from './spot-check.ts';

/** The accuracy that was asked of the resolution, and the error that it gave. */
export interface Finding {
  readonly accuracy: number;
  readonly error: number;
}

export interface Goal {
  readonly tolerance: number;
  /** Whether the propagator applies the field in kicks. */
  readonly kicks: boolean;
  readonly pulsePoints?: number;
  /** What was found for each kind of request. Like models, such as the draws of an ensemble, share it. */
  readonly findings: Map<string, Finding>;
}

export interface ConvergedSignal {
  readonly signal: ComplexArray;
  readonly error: number;
  readonly pulsePoints: number;
}

/** How much more accurate the check is than the signal that it checks. */
const CHECK_GAIN = 20;
const FINEST_ACCURACY = { panels: 1e-11, kicks: 1e-7 };
/** The share of the tolerance that time steps may use; the rest is for other truncations, and for what the check misses. */
const STEP_SHARE = 0.5;
const SHARE_BEFORE_CHECK = 0.85;

function longestWindow(envelopes: readonly Envelope[], accuracy: number): number {
  const windows = envelopes.map((envelope) => envelope.window(panelResolution(accuracy).windowFraction));
  return Math.max(0, ...windows.map(([start, end]) => end - start));
}

export function convergedSignal(
  engine: Engine,
  request: SignalRequest,
  goal: Goal,
  progress: Progress,
): ConvergedSignal {
  const envelopes = request.pulses.flatMap(({ envelope }): Envelope[] => (envelope ? [envelope] : []));
  const isFixed = goal.pulsePoints !== undefined && envelopes.length > 0;
  const automatic = goal.kicks ? kickResolution : panelResolution;
  const finest = FINEST_ACCURACY[goal.kicks ? 'kicks' : 'panels'];
  const resolutionsAt = (accuracy: number, points?: number): [Resolution, Resolution] => [
    isFixed ? withPointsPerPulse(envelopes, automatic(accuracy), points!) : automatic(accuracy),
    panelResolution(accuracy),
  ];
  const key = JSON.stringify([
    request.from,
    request.detector.kind,
    request.pulses.map((pulse) => pulse.interactions),
  ]);
  const known = goal.findings.get(key);

  for (let accuracy = known?.accuracy ?? goal.tolerance; ;) {
    const resolutions = resolutionsAt(accuracy, goal.pulsePoints);
    const signal = evaluateSignal(engine, request, resolutions, (fraction) =>
      progress(SHARE_BEFORE_CHECK * fraction),
    );
    const finer = (spots: SignalRequest) =>
      evaluateSignal(engine, spots, resolutionsAt(accuracy / CHECK_GAIN, 3 * goal.pulsePoints!), (fraction) =>
        progress(SHARE_BEFORE_CHECK + (1 - SHARE_BEFORE_CHECK) * fraction),
      );
    // Impulses leave nothing to refine, where the engine takes its transforms without sampling.
    const isExact = envelopes.length === 0 && engine.transformsGaps;
    const error =
      known?.error ??
      (isExact
        ? resolutions[0].compression
        : spotError(request, signal, longestWindow(envelopes, accuracy), finer));
    if (known || isFixed || !(error > STEP_SHARE * goal.tolerance) || accuracy <= finest) {
      goal.findings.set(key, { accuracy, error });
      return { signal, error, pulsePoints: pointsPerPulse(envelopes, resolutions[0]) };
    }
    accuracy = Math.max(finest, accuracy * Math.max(1e-3, Math.min(0.1, (0.2 * goal.tolerance) / error)));
  }
}
