/** The slow kinetics beneath beats: a constant and exponentials whose lifetimes all traces share. */
import { greatest, range as countUpTo } from 'd3-array';

/** Lifetimes as shares of the time span. Shorter ones would fit the first swing of a beat. */
const SHORTEST = 1 / 20;
const LONGEST = 20;
const FIRST_GUESSES = 12;
const FINEST_LOG_STEP = 0.005;
const MOST_MOVES = 60;
/** A curve that keeps less of its norm than this adds nothing to the ones before it. */
const DEPENDENT = 1e-7;

export interface Samples {
  /** Ascending. */
  readonly times: Float64Array;
  /** Of the integral over time. */
  readonly weights: Float64Array;
}

function innerProduct({ weights }: Samples, first: Float64Array, second: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < weights.length; index++) sum += weights[index] * first[index] * second[index];
  return sum;
}

/** What is left of a curve once its least-squares fit by an orthonormal basis is subtracted. */
export function residualOf(
  samples: Samples,
  basis: readonly Float64Array[],
  curve: Float64Array,
): Float64Array {
  return basis.reduce((rest, member) => {
    const overlap = innerProduct(samples, member, rest);
    return rest.map((value, index) => value - overlap * member[index]);
  }, curve);
}

/** Orthonormal curves that span the constant and the decays. */
export function backgroundBasis(samples: Samples, lifetimes: readonly number[]): Float64Array[] {
  const { times } = samples;
  const basis: Float64Array[] = [];
  for (const lifetime of [Infinity, ...lifetimes]) {
    const decay = times.map((time) => Math.exp((times[0] - time) / lifetime));
    const rest = residualOf(samples, basis, residualOf(samples, basis, decay));
    const norm = Math.sqrt(innerProduct(samples, rest, rest));
    if (norm > DEPENDENT * Math.sqrt(innerProduct(samples, decay, decay)))
      basis.push(rest.map((value) => value / norm));
  }
  return basis;
}

/** Every way to move each coordinate down, up or not at all; staying put comes first. */
function neighboursOf([first, ...rest]: readonly number[], step: number): number[][] {
  if (first === undefined) return [[]];
  return neighboursOf(rest, step).flatMap((others) =>
    [0, -step, step].map((move) => [first + move, ...others]),
  );
}

/** The lifetimes that explain most of the traces, found by a pattern search over their logarithms. */
export function fitLifetimes(samples: Samples, traces: readonly Float64Array[], count: number): number[] {
  const span = samples.times[samples.times.length - 1] - samples.times[0];
  const [low, high] = [Math.log(SHORTEST * span), Math.log(LONGEST * span)];
  const explained = (logarithms: readonly number[]) => {
    let sum = 0;
    for (const member of backgroundBasis(samples, logarithms.map(Math.exp)).slice(1))
      for (const trace of traces) sum += innerProduct(samples, member, trace) ** 2;
    return sum;
  };
  const guessStep = (high - low) / FIRST_GUESSES;
  const guesses = countUpTo(low + guessStep / 2, high, guessStep);
  let best: number[] = [];
  while (best.length < count)
    best = greatest(
      guesses.map((guess) => [...best, guess]),
      explained,
    )!;

  for (let move = 0, step = guessStep / 2; move < MOST_MOVES && step > FINEST_LOG_STEP; move++) {
    const allowed = neighboursOf(best, step).filter((trial) =>
      trial.every((value) => value >= low && value <= high),
    );
    best = greatest(allowed, explained)!;
    if (best === allowed[0]) step /= 2;
  }
  return best.map(Math.exp).sort((first, second) => first - second);
}
