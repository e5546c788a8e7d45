/** Complex Gaussian noise with a given spectrum, as a sum of equally spaced frequencies. */
import { type Complex, complex, phaseFactor, times } from '../../numerics/complex.ts';
import type { Random } from '../../numerics/random.ts';

export interface NoiseBand {
  /** S(ω), with ⟨z(t) z*(s)⟩ = ∫ S(ω) exp(−iω(t − s)) dω/2π. Where it is negative it counts as 0. */
  spectrum(frequency: number): number;
  /** Frequencies beyond ± this are left out. */
  readonly highest: number;
  /** The noise repeats after this time. */
  readonly period: number;
}

/** z*(t) of one trajectory. */
export function conjugateNoise(
  { spectrum, highest, period }: NoiseBand,
  random: Random,
): (time: number) => Complex {
  const spacing = (2 * Math.PI) / period;
  const half = Math.ceil(highest / spacing);
  const amplitudes = Array.from({ length: 2 * half + 1 }, (_, at) => {
    const size = Math.sqrt(Math.max(0, spectrum((half - at) * spacing)) / (2 * period));
    return complex(size * random.normal(), size * random.normal());
  });
  return (time) => {
    const turn = phaseFactor(spacing * time);
    let [re, im] = [0, 0];
    for (const amplitude of amplitudes) {
      const next = re * turn.re - im * turn.im + amplitude.re;
      im = re * turn.im + im * turn.re + amplitude.im;
      re = next;
    }
    return times(complex(re, im), phaseFactor(-half * spacing * time));
  };
}
