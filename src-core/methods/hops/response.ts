/** The mean over some trajectories as a `Response`, from which every signal is made. */
import type { Response, Term } from '../response/response.ts';
import type { Progress } from '../solver.ts';
import { meanResponse, type Sample } from './dyadic.ts';
import type { Ensemble } from './ensemble.ts';
import { writeLagrangeWeights } from './noise.ts';

export interface Extent extends Pick<Response, 'bandwidth' | 'fixedPanels' | 'duration'> {
  /** How long a linear response is followed at least, so that the signals of an experiment share one run. */
  readonly horizon: number;
}

/** Points of the polynomial that gives the response between steps. */
const STENCIL = 8;
/** A linear response that proves too short is run again for this many times as long. */
const LENGTHENING = 2;

/** Rows that are known at every step, at the given numbers of steps. */
function interpolated(rows: Float64Array, steps: number, places: Float64Array): Float64Array {
  const [width, weights] = [2 * (steps + 1), new Float64Array(Math.min(STENCIL, steps + 1))];
  const out = new Float64Array((rows.length / width) * 2 * places.length);
  places.forEach((place, column) => {
    const first = Math.max(0, Math.min(steps + 1 - weights.length, Math.floor(place) + 1 - STENCIL / 2));
    writeLagrangeWeights(weights, place - first);
    for (let from = 2 * first, to = 2 * column; to < out.length; from += width, to += 2 * places.length) {
      for (let point = 0; point < weights.length; point++) {
        out[to] += weights[point] * rows[from + 2 * point];
        out[to + 1] += weights[point] * rows[from + 2 * point + 1];
      }
    }
  });
  return out;
}

/** Linear responses at every step, by their terms. */
export type KnownRuns = Map<string, { readonly steps: number; readonly values: Float64Array }>;

export function responseOf(
  ensemble: Ensemble,
  sample: Sample,
  extent: Extent,
  known: KnownRuns,
  progress: Progress,
): Response {
  const { step, network } = ensemble.space;
  const stepsFor = (time: number) => (time > 0 ? Math.ceil(time / step) + STENCIL / 2 : 0);

  function linearRun(terms: readonly Term[], channels: number, longest: number) {
    const key = JSON.stringify([channels, terms]);
    const before = known.get(key);
    if (before && before.steps >= stepsFor(longest)) return before;
    const steps = Math.max(stepsFor(Math.max(longest, extent.horizon)), LENGTHENING * (before?.steps ?? 0));
    const run = {
      steps,
      values: meanResponse(ensemble, sample, { terms, channels }, { delays: [], steps }, progress),
    };
    known.set(key, run);
    return run;
  }

  return {
    ...extent,
    frequency: network.frequency,
    size: sample.strengths.reduce((sum, strength) => sum + strength ** 2, 0),
    margin: 1,
    error: 0,
    sample(terms, times, channels) {
      const [delays, last] = [times.slice(0, -1), times.at(-1)!];
      const longest = last.reduce((a, b) => Math.max(a, b));
      const schedule = { delays, steps: stepsFor(longest) };
      const { steps, values } =
        delays.length === 0
          ? linearRun(terms, channels, longest)
          : { ...schedule, values: meanResponse(ensemble, sample, { terms, channels }, schedule, progress) };
      return interpolated(
        values,
        steps,
        last.map((time) => time / step),
      );
    },
  };
}
