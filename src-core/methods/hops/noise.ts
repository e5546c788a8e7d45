/**
 * Complex Gaussian noise with E[z(t) z*(s)] = C(t − s) and E[z z] = 0 (Chen et al. 2022; the other order of the
 * conjugate is wrong). It is a Fourier series, z*(t) = Σ √(S(ω)/period) a exp(iωt), with standard complex normal a.
 * Frequencies beyond π/step, which the steps could not follow, are left out. That averages the noise over a step.
 */
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import { fft, nextPowerOfTwo } from '../../numerics/fft.ts';
import { Random } from '../../numerics/random.ts';
import { type Exponentials, halfTransformAt } from '../../systems/baths/exponentials.ts';

/** The series repeats only after the correlation has fallen by this many powers of e. */
const MEMORY_DECAYS = 7;
const MOST_POINTS = 2 ** 22;
/** Points of the polynomial that gives the noise between its samples, and how many of them lie before. */
const STENCIL = 6;
const BEFORE = 2;

/** Half a step apart. Halving the step keeps the period, and so the noise at all frequencies that both have. */
export function noisePoints({ terms }: Exponentials, step: number, duration: number): number {
  const memory = MEMORY_DECAYS / terms.reduce((least, { rate }) => Math.min(least, rate.re), Infinity);
  const points = nextPowerOfTwo(Math.max(16, (2 * (duration + memory)) / step));
  if (points <= MOST_POINTS) return points;
  const remedy =
    memory > duration
      ? 'Give the slowest bath as static "disorder" of the sites'
      : 'Use shorter times or a longer "timeStep"';
  throw new InputError(['method'], `"hops" would need ${points} points of noise for each bath. ${remedy}.`);
}

/** Wave 0, 1, 2, 3, ... makes 0, 1, −1, 2, ... turns in a period. */
const turnsOf = (wave: number) => (wave % 2 ? (wave + 1) / 2 : -wave / 2);

export class NoiseSpectrum {
  readonly points: number;
  /** ∫ |S| where S(ω) is negative, which no noise can have, over ∫ |S|. */
  readonly clipped: number;
  private readonly amplitudes: Float64Array;

  constructor(bath: Exponentials, step: number, points: number) {
    const period = (points * step) / 2;
    const variances = new Float64Array(points / 2 - 1).map(
      (_, wave) => (2 * halfTransformAt(bath, (2 * Math.PI * turnsOf(wave)) / period).re) / period,
    );
    const total = variances.reduce((sum, variance) => sum + Math.abs(variance), 0);
    this.points = points;
    this.clipped = variances.reduce((sum, variance) => sum + Math.max(0, -variance), 0) / (total || 1);
    this.amplitudes = variances.map((variance) => Math.sqrt(Math.max(0, variance)));
  }

  draw(random: Random): NoiseRecord {
    const { points, amplitudes } = this;
    const [re, im] = [new Float64Array(points), new Float64Array(points)];
    for (let wave = 0; wave < amplitudes.length; wave++) {
      const size = amplitudes[wave] * Math.sqrt(-Math.log(random.uniform()));
      const angle = 2 * Math.PI * random.uniform();
      re[turnsOf(wave) & (points - 1)] = size * Math.cos(angle);
      im[turnsOf(wave) & (points - 1)] = size * Math.sin(angle);
    }
    fft(re, im, 1);
    return { re, im };
  }
}

/** z* over one period. */
interface NoiseRecord {
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** Lagrange's weights at x, for points at 0, 1, 2, ... */
export function writeLagrangeWeights(weights: Float64Array, x: number): void {
  for (let point = 0; point < weights.length; point++) {
    let weight = 1;
    for (let other = 0; other < weights.length; other++)
      if (other !== point) weight *= (x - other) / (point - other);
    weights[point] = weight;
  }
}

/** The noise of one trajectory. A bath's is made when first needed, from the seed, the trajectory and the bath alone. */
export class Noise {
  private readonly spectrumOf: (bath: number) => NoiseSpectrum;
  private readonly step: number;
  private readonly keys: readonly [seed: number, trajectory: number];
  private readonly records = new Map<number, NoiseRecord>();

  constructor(spectrumOf: (bath: number) => NoiseSpectrum, step: number, seed: number, trajectory: number) {
    this.spectrumOf = spectrumOf;
    this.step = step;
    this.keys = [seed, trajectory];
  }

  /** A function that writes z* of these baths at a time, as (re, im) pairs from `at` on. */
  sampler(baths: readonly number[]): (out: Float64Array, at: number, time: number) => void {
    const records = baths.map((bath) =>
      entryOf(this.records, bath, () => this.spectrumOf(bath).draw(new Random(...this.keys, bath))),
    );
    let offset = NaN;
    const weights = new Float64Array(STENCIL);
    return (out, at, time) => {
      const place = (2 * time) / this.step;
      const first = Math.floor(place + 1e-7) - BEFORE;
      if (!(Math.abs(place - first - offset) < 1e-7)) writeLagrangeWeights(weights, (offset = place - first));
      for (const { re, im } of records) {
        let [sumRe, sumIm] = [0, 0];
        for (let point = 0; point < STENCIL; point++) {
          sumRe += weights[point] * re[(first + point) & (re.length - 1)];
          sumIm += weights[point] * im[(first + point) & (re.length - 1)];
        }
        out[at++] = sumRe;
        out[at++] = sumIm;
      }
    };
  }
}
