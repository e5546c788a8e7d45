/** Fills a fine scan of a smooth function from some of its points. */

const STENCIL = 12;
const COARSEST_INTERVALS = 24;

/** The value at `point` of the polynomial through the known points nearest to it. */
function predict(
  out: Float64Array,
  rowOf: (point: number) => Float64Array,
  places: readonly number[],
  known: readonly number[],
  point: number,
): void {
  const above = known.findIndex((other) => other > point);
  const first = Math.max(0, Math.min(above - STENCIL / 2, known.length - STENCIL));
  out.fill(0);
  for (let node = first; node < first + STENCIL; node++) {
    let weight = 1;
    for (let other = first; other < first + STENCIL; other++) {
      if (other !== node)
        weight *= (places[point] - places[known[other]]) / (places[known[node]] - places[known[other]]);
    }
    const row = rowOf(known[node]);
    for (let at = 0; at < out.length; at++) out[at] += weight * row[at];
  }
}

/**
 * `compute` fills the row of one point. Each gap is halved, until the middle was foretold to `accuracy` of the range
 * of each column; a line too narrow for the points so far still shows by its wings. The `places` must be evenly spaced.
 * It returns how many points were computed.
 */
export function scanSmoothly(
  places: readonly number[],
  rowOf: (point: number) => Float64Array,
  compute: (point: number) => void,
  accuracy: number,
): number {
  const last = places.length - 1;
  const known = Array.from({ length: COARSEST_INTERVALS + 1 }, (_, index) =>
    Math.round((index * last) / COARSEST_INTERVALS),
  );
  const guess = new Float64Array(rowOf(0).length);
  const [lows, highs] = [Infinity, -Infinity].map((value) => guess.map(() => value));
  const learn = (point: number) => {
    compute(point);
    const row = rowOf(point);
    for (let at = 0; at < row.length; at++) {
      lows[at] = Math.min(lows[at], row[at]);
      highs[at] = Math.max(highs[at], row[at]);
    }
  };
  known.forEach(learn);
  const gaps = known.slice(1).map((high, index) => [known[index], high]);
  for (const [low, high] of gaps) {
    if (high - low < 2) continue;
    const middle = (low + high) >> 1;
    predict(guess, rowOf, places, known, middle);
    learn(middle);
    known.splice(known.indexOf(high), 0, middle);
    const row = rowOf(middle);
    if (guess.some((value, at) => Math.abs(value - row[at]) > accuracy * (highs[at] - lows[at]) + 1e-13))
      gaps.push([low, middle], [middle, high]);
  }
  const isKnown = new Set(known);
  for (let point = 0; point <= last; point++)
    if (!isKnown.has(point)) predict(rowOf(point), rowOf, places, known, point);
  return known.length;
}
