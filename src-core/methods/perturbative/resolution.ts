import { bandwidthOf, type Envelope } from '../../fields/envelope.ts';
import { type Interval, MAX_NODES } from '../propagators/panel-weights.ts';

/** How finely the time under the pulses is divided. */
export interface Resolution {
  /** The share of a pulse's area that may lie outside its window. */
  readonly windowFraction: number;
  /** Samples per panel. */
  readonly nodes: number;
  /** The longest panel, times the bandwidth of what is sampled. */
  readonly panelPhase: number;
  /** The relative error allowed where a batch of states is replaced by fewer. */
  readonly compression: number;
}

/**
 * A polynomial through p nodes misses about (Wh/4)^p/p! of a wave of frequency W. The band edge carries 1e-3 of a
 * spectrum and integration smooths what is missed; this factor for both is an empirical fit, and only a first
 * guess: every signal is checked against a finer one.
 */
function bandEdgeAllowance(accuracy: number): number {
  return 150 * (accuracy / 1e-3) ** 0.05;
}

/** Unlike a pulse, a system can ring at full strength right up to its highest frequency. */
export const FULL_STRENGTH_MARGIN = 2;

function factorial(count: number): number {
  return count < 2 ? 1 : count * factorial(count - 1);
}

/** Settings that give about this relative error, with Gauss-Legendre panels. */
export function panelResolution(accuracy: number): Resolution {
  const nodes = accuracy > 1e-4 ? 8 : MAX_NODES;
  const panelPhase = 4 * (bandEdgeAllowance(accuracy) * accuracy * factorial(nodes)) ** (1 / nodes);
  return { windowFraction: accuracy / 40, nodes, panelPhase, compression: Math.max(1e-14, accuracy / 100) };
}

/** The same for one kick per step, whose error goes as the step squared. */
export function kickResolution(accuracy: number): Resolution {
  return { ...panelResolution(accuracy), nodes: 1, panelPhase: 10 * Math.sqrt(accuracy) };
}

/** Equal intervals, none longer than `longest`, that cover a stretch of time. */
export function divide(start: number, end: number, longest: number): Interval[] {
  const count = end > start ? Math.max(1, Math.ceil((end - start) / longest - 1e-9)) : 0;
  const length = (end - start) / count;
  return Array.from({ length: count }, (_, index) => ({ start: start + index * length, length }));
}

/** The same number of intervals, of which all but the first are `longest` exactly. */
export function divideFromEnd(start: number, end: number, longest: number): Interval[] {
  const equal = divide(start, end, longest);
  const whole = equal
    .slice(1)
    .map((_, index, { length }) => ({ start: end - (length - index) * longest, length: longest }));
  return whole.length > 0 ? [{ start, length: whole[0].start - start }, ...whole] : equal;
}

function phaseAcross(envelope: Envelope, resolution: Resolution): number {
  const [start, end] = envelope.window(resolution.windowFraction);
  return (end - start) * bandwidthOf(envelope);
}

/** The samples across the pulse that needs most of them. */
export function pointsPerPulse(envelopes: readonly Envelope[], resolution: Resolution): number {
  const phase = Math.max(0, ...envelopes.map((envelope) => phaseAcross(envelope, resolution)));
  return divide(0, phase, resolution.panelPhase).length * resolution.nodes;
}

/** Changes a resolution so that no pulse gets more than this many samples. */
export function withPointsPerPulse(
  envelopes: readonly Envelope[],
  resolution: Resolution,
  points: number,
): Resolution {
  const panels = Math.ceil(points / (resolution.nodes === 1 ? 1 : MAX_NODES));
  const phase = Math.max(...envelopes.map((envelope) => phaseAcross(envelope, resolution)));
  return { ...resolution, nodes: Math.floor(points / panels), panelPhase: phase / panels };
}
