/**
 * The weights of a fourth-order step for du/dt = −w u + N(u, t) that treats the damping w exactly, so that no w limits
 * the step. At w = 0 it is the classical Runge-Kutta step. Source: Cox and Matthews, J. Comput. Phys. 176, 430 (2002).
 *
 *   a = E½ u + Q N(u),  b = E½ u + Q N(a),  c = E½ a + Q (2 N(b) − N(u)),
 *   u′ = E u + F₁ N(u) + F₂ (N(a) + N(b)) + F₃ N(c).
 */
import {
  type Complex,
  complex,
  minus,
  ONE,
  phaseFactor,
  plus,
  reciprocal,
  scaled,
  times,
} from './complex.ts';

/** E½, Q, E, F₁, F₂ and F₃, as (re, im) pairs. */
export const DAMPED_STEP_NUMBERS = 12;

/** Below this |z|² the recurrence loses digits, and this many terms of the series keep them all. */
const SMALL_SQUARED = 0.01;
const SERIES_TERMS = 9;

const exponentialOf = ({ re, im }: Complex) => scaled(phaseFactor(im), Math.exp(re));

/** φ₁, φ₂ and φ₃, where φₙ(z) = Σₖ zᵏ/(k + n)!. */
function phiFunctions(z: Complex, exponential: Complex): Complex[] {
  if (z.re ** 2 + z.im ** 2 > SMALL_SQUARED) {
    const inverse = reciprocal(z);
    const first = times(minus(exponential, ONE), inverse);
    const second = times(minus(first, ONE), inverse);
    return [first, second, times(minus(second, complex(0.5)), inverse)];
  }
  let series = ONE;
  for (let k = SERIES_TERMS; k > 0; k--) series = plus(ONE, scaled(times(z, series), 1 / (k + 3)));
  const third = scaled(series, 1 / 6);
  const second = plus(complex(0.5), times(z, third));
  return [plus(ONE, times(z, second)), second, third];
}

export function writeDampedStep(out: Float64Array, at: number, damping: Complex, step: number): void {
  const z = scaled(damping, -step);
  const half = exponentialOf(scaled(z, 0.5));
  const whole = times(half, half);
  const [first, second, third] = phiFunctions(z, whole);
  const weights = [
    half,
    scaled(phiFunctions(scaled(z, 0.5), half)[0], step / 2),
    whole,
    scaled(plus(minus(first, scaled(second, 3)), scaled(third, 4)), step),
    scaled(minus(second, scaled(third, 2)), 2 * step),
    scaled(minus(scaled(third, 4), second), step),
  ];
  for (const { re, im } of weights) {
    out[at++] = re;
    out[at++] = im;
  }
}
