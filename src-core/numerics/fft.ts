/** The fast Fourier transform, by decimation in time (Cooley and Tukey, Math. Comput. 19, 297, 1965). */

/** cos and sin of 2πk/n for k < n/2, and each index with its bits reversed. */
interface Plan {
  readonly cosines: Float64Array;
  readonly sines: Float64Array;
  readonly reversed: Int32Array;
}

const plans = new Map<number, Plan>();

/** The smallest power of two that is at least `count`. */
export function nextPowerOfTwo(count: number): number {
  if (!Number.isFinite(count)) throw new RangeError(`There is no power of two that holds ${count} points.`);
  let power = 1;
  while (power < count) power *= 2;
  return power;
}

function makePlan(size: number): Plan {
  const angles = new Float64Array(size / 2).map((_, k) => (2 * Math.PI * k) / size);
  const reversed = new Int32Array(size);
  for (let index = 1; index < size; index++)
    reversed[index] = (reversed[index >> 1] >> 1) + (index & 1) * (size >> 1);
  const plan = { cosines: angles.map(Math.cos), sines: angles.map(Math.sin), reversed };
  plans.set(size, plan);
  return plan;
}

function reorder(values: Float64Array, reversed: Int32Array): void {
  for (let index = 0; index < values.length; index++) {
    const partner = reversed[index];
    if (partner <= index) continue;
    const value = values[index];
    values[index] = values[partner];
    values[partner] = value;
  }
}

/** Joins neighbouring transforms of length `half` into transforms twice as long. */
function joinHalves(re: Float64Array, im: Float64Array, half: number, sign: number, plan: Plan): void {
  const angleStep = re.length / (2 * half);
  for (let start = 0; start < re.length; start += 2 * half) {
    for (let even = start, angle = 0; even < start + half; even++, angle += angleStep) {
      const odd = even + half;
      const cosine = plan.cosines[angle];
      const sine = sign * plan.sines[angle];
      const turnedRe = cosine * re[odd] - sine * im[odd];
      const turnedIm = cosine * im[odd] + sine * re[odd];
      re[odd] = re[even] - turnedRe;
      im[odd] = im[even] - turnedIm;
      re[even] += turnedRe;
      im[even] += turnedIm;
    }
  }
}

/** In place and unnormalised: X[k] = Σⱼ x[j]·exp(sign·2πi·jk/n), where n is a power of two. */
export function fft(re: Float64Array, im: Float64Array, sign: 1 | -1): void {
  const size = re.length;
  if (im.length !== size || (size & (size - 1)) !== 0) {
    throw new RangeError(
      `An FFT needs two arrays of one length, a power of two, not ${size} and ${im.length}.`,
    );
  }
  if (size < 2) return;
  const plan = plans.get(size) ?? makePlan(size);
  reorder(re, plan.reversed);
  reorder(im, plan.reversed);
  for (let half = 1; half < size; half *= 2) joinHalves(re, im, half, sign, plan);
}
