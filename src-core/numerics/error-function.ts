const SERIES_LIMIT = 2;
const FRACTION_TERMS = 60;

/**
 * exp(x²) erfc(x) for x ≥ 0, to about 1e-13. Source: Abramowitz and Stegun, the series 7.1.6 below x = 2 and the
 * continued fraction 7.1.14 above.
 */
export function scaledErfc(x: number): number {
  if (x < SERIES_LIMIT) {
    let sum = 0;
    for (let term = x, order = 1; term > 1e-17 * sum; order += 2) {
      sum += term;
      term *= (2 * x * x) / (order + 2);
    }
    return Math.exp(x * x) - (2 * sum) / Math.sqrt(Math.PI);
  }
  let fraction = x;
  for (let term = FRACTION_TERMS; term > 0; term--) fraction = x + term / 2 / fraction;
  return 1 / (Math.sqrt(Math.PI) * fraction);
}

/**
 * exp(−kt) for t > 0, convolved with a Gaussian of unit area and standard deviation σ:
 * ½ exp(k²σ²/2 − kt) erfc((kσ − t/σ)/√2). With k = 0 it is a smoothed step.
 */
export function smoothedDecay(time: number, rate: number, sigma: number): number {
  const argument = (rate * sigma - time / sigma) / Math.SQRT2;
  const gaussian = Math.exp(-0.5 * (time / sigma) ** 2);
  const tail = gaussian === 0 ? 0 : 0.5 * gaussian * scaledErfc(Math.abs(argument));
  return argument >= 0 ? tail : Math.exp(0.5 * (rate * sigma) ** 2 - rate * time) - tail;
}
