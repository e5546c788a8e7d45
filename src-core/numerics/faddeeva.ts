import { type Complex, complex, plus, reciprocal, scaled, times } from './complex.ts';

const TERMS = 40;
const LENGTH = Math.sqrt(TERMS / Math.SQRT2);

/** The Fourier coefficients of (L² + t²) exp(−t²) in θ, with t = L tan(θ/2), the highest first. */
function expansion(): Float64Array {
  const angles = Array.from(
    { length: 4 * TERMS - 1 },
    (_, k) => (Math.PI * (k + 1 - 2 * TERMS)) / (2 * TERMS),
  );
  const samples = angles
    .map((angle) => (LENGTH * Math.tan(angle / 2)) ** 2)
    .map((t2) => Math.exp(-t2) * (LENGTH ** 2 + t2));
  return Float64Array.from(
    { length: TERMS },
    (_, index) =>
      samples.reduce((sum, sample, k) => sum + sample * Math.cos((TERMS - index) * angles[k]), 0) /
      (4 * TERMS),
  );
}

let coefficients: Float64Array | undefined;

/** w(z) = exp(−z²) erfc(−iz) for Im z ≥ 0, to about 1e-14. Source: Weideman, SIAM J. Numer. Anal. 31, 1497, 1994. */
export function faddeeva(z: Complex): Complex {
  coefficients ??= expansion();
  const inverse = reciprocal(complex(LENGTH + z.im, -z.re));
  const ratio = times(complex(LENGTH - z.im, z.re), inverse);
  let re = 0;
  let im = 0;
  for (let index = 0; index < TERMS; index++) {
    const next = re * ratio.re - im * ratio.im + coefficients[index];
    im = re * ratio.im + im * ratio.re;
    re = next;
  }
  return times(inverse, plus(scaled(times(complex(re, im), inverse), 2), complex(1 / Math.sqrt(Math.PI))));
}
