/** The complex exponential of many numbers, by tables and short series: several times quicker than exp, cos and sin. */

const STEPS_PER_UNIT = 32;
/** Below exp(−this) the result is 0, so that products of two results are never subnormal, which is slow. */
export const LARGEST_EXPONENT = 340;
const STEPS_PER_TURN = 1024;
const TURN_STEP = (2 * Math.PI) / STEPS_PER_TURN;
const MIDDLE = LARGEST_EXPONENT * STEPS_PER_UNIT;

const sizes = Float64Array.from({ length: 2 * MIDDLE + 1 }, (_, at) =>
  Math.exp((at - MIDDLE) / STEPS_PER_UNIT),
);
const cosines = Float64Array.from({ length: STEPS_PER_TURN }, (_, at) => Math.cos(at * TURN_STEP));
const sines = Float64Array.from({ length: STEPS_PER_TURN }, (_, at) => Math.sin(at * TURN_STEP));

/** Replaces the first `count` (re, im) pairs by their exponentials, to 10⁻¹³. No real part may exceed LARGEST_EXPONENT. */
export function exponentiate(values: Float64Array, count = values.length / 2): void {
  for (let at = 0; at < 2 * count; at += 2) {
    const re = values[at];
    if (re < -LARGEST_EXPONENT) {
      values[at] = values[at + 1] = 0;
      continue;
    }
    const step = (re * STEPS_PER_UNIT + (MIDDLE + 0.5)) | 0;
    const x = re - (step - MIDDLE) / STEPS_PER_UNIT;
    const size = sizes[step] * (1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120))))));
    const turns = Math.floor(values[at + 1] * (1 / TURN_STEP) + 0.5);
    const angle = values[at + 1] - turns * TURN_STEP;
    const square = angle * angle;
    const cosine = size * (1 - square * (1 / 2 - square * (1 / 24)));
    const sine = size * angle * (1 - square * (1 / 6));
    const place = turns & (STEPS_PER_TURN - 1);
    values[at] = cosine * cosines[place] - sine * sines[place];
    values[at + 1] = cosine * sines[place] + sine * cosines[place];
  }
}
