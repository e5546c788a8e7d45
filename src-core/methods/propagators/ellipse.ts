/**
 * exp(tA) as a series in the Chebyshev polynomials of an ellipse round the spectrum of A. With z = (A + centre)/radius
 * they obey P₀ = 1, P₁ = z, P₂ = z² − 2γ, P_(k+1) = z P_k − γ P_(k−1). The series converges for any A, and soonest if the
 * ellipse fits: an oscillation costs one term per radian, and a decay Γ only about √(Γt) terms.
 * Source: Huisinga, Pesce, Kosloff and Saalfrank 1999.
 */

/** Eigenvalues have real parts from −decay to 0, and imaginary parts within ±spread. */
export interface Extent {
  readonly decay: number;
  readonly spread: number;
}

export interface Ellipse {
  /** The distance of its middle from 0, the mean of its half axes, and γ, their difference over their sum. */
  readonly centre: number;
  readonly radius: number;
  readonly flattening: number;
  /** How many terms it takes to bring the coefficients below what was asked. */
  readonly terms: number;
}

/** How far an ellipse may reach into the right half plane, times t. Terms grow by the exponential of this before they cancel. */
const OVERHANGS = [0.02, 0.1, 0.3, 1, 2, 4, 8];
const BISECTIONS = 12;

/** By the saddle point of Cauchy's integral, at w = exp(u). */
function termsFor(
  { centre, radius, flattening }: Omit<Ellipse, 'terms'>,
  time: number,
  negligible: number,
): number {
  const orderAt = (u: number) => time * radius * (Math.exp(u) - flattening * Math.exp(-u));
  const sizeAt = (u: number) =>
    time * (radius * (Math.exp(u) + flattening * Math.exp(-u)) - centre) - u * orderAt(u);
  let [low, high] = [0, 0.5];
  while (sizeAt(high) > Math.log(negligible) && high < 100) [low, high] = [high, 2 * high];
  for (let step = 0; step < BISECTIONS; step++) {
    const middle = (low + high) / 2;
    if (sizeAt(middle) > Math.log(negligible)) low = middle;
    else high = middle;
  }
  return Math.ceil(orderAt(high)) + 1;
}

/** Of the ellipses through the corners of the extent, the one that needs the fewest terms over this time. */
export function ellipseFor({ decay, spread }: Extent, time: number, negligible: number): Ellipse {
  const centre = decay / 2;
  const mostOverhang = Math.max(2, Math.log(negligible / 1e-15));
  const candidates = OVERHANGS.filter((overhang) => overhang <= mostOverhang).map((overhang) => {
    const along = centre + overhang / time;
    const across = spread / Math.sqrt(1 - (centre / along) ** 2);
    const shape = { centre, radius: (along + across) / 2, flattening: (along - across) / (along + across) };
    return { ...shape, terms: termsFor(shape, time, negligible) };
  });
  return candidates.reduce((best, candidate) => (candidate.terms < best.terms ? candidate : best));
}

/** The longest time that this many terms can span. */
export function timeWithin(terms: number, extent: Extent, negligible: number): number {
  let time = terms / Math.max(extent.spread, 1e-4 * extent.decay, 1e-200);
  while (ellipseFor(extent, time, negligible).terms > terms) time *= 0.85;
  return time;
}

/**
 * The first `count` coefficients of exp(tA). They obey α_(k−1) = (k/τ) α_k + γ α_(k+1), with τ = t × radius, which is
 * stable downwards (Miller's rule); and at z = 1 + γ, where P_k = 1 + γᵏ, the sum is known.
 */
export function coefficientsAt(
  { centre, radius, flattening }: Ellipse,
  time: number,
  count: number,
): Float64Array {
  const coefficients = new Float64Array(count + 12);
  const reach = time * radius;
  if (reach < 1e-30) return coefficients.fill(1, 0, 1).subarray(0, count);
  coefficients[count + 10] = 1;
  for (let order = count + 10; order > 0; order--) {
    const lower = (order / reach) * coefficients[order] + flattening * coefficients[order + 1];
    coefficients[order - 1] = lower;
    if (Math.abs(lower) > 1e200)
      for (let at = order - 1; at < coefficients.length; at++) coefficients[at] *= 1e-200;
  }
  let sum = coefficients[0];
  for (let order = 1, power = flattening; order < count; order++, power *= flattening)
    sum += coefficients[order] * (1 + power);
  const scale = Math.exp(reach * (1 + flattening) - time * centre) / sum;
  return coefficients.subarray(0, count).map((value) => value * scale);
}
