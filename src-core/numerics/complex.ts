export interface Complex {
  readonly re: number;
  readonly im: number;
}

export function complex(re: number, im = 0): Complex {
  return { re, im };
}

export const ZERO = complex(0);
export const ONE = complex(1);
export const I = complex(0, 1);

export function plus(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im };
}

export function times(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re };
}

export function scaled(a: Complex, factor: number): Complex {
  return { re: a.re * factor, im: a.im * factor };
}

export function conjugate(a: Complex): Complex {
  return { re: a.re, im: -a.im };
}

export function magnitude(a: Complex): number {
  return Math.hypot(a.re, a.im);
}

export function isZero(a: Complex): boolean {
  return a.re === 0 && a.im === 0;
}

/** exp(i angle). */
export function phaseFactor(angle: number): Complex {
  return { re: Math.cos(angle), im: Math.sin(angle) };
}

export function minus(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im };
}

/** 1/a, scaled so that |a|² neither overflows nor underflows. */
export function reciprocal(a: Complex): Complex {
  const size = Math.abs(a.re) + Math.abs(a.im);
  const re = a.re / size;
  const im = a.im / size;
  const denominator = (re * re + im * im) * size;
  return { re: re / denominator, im: -im / denominator };
}

/** a/|a|, or 1 where a is too small to have an accurate phase. */
export function phaseOf(a: Complex): Complex {
  const size = magnitude(a);
  return size < 1e-290 ? ONE : { re: a.re / size, im: a.im / size };
}

/** The root whose real part is not negative. */
export function squareRoot(a: Complex): Complex {
  if (isZero(a)) return ZERO;
  const larger = Math.sqrt((magnitude(a) + Math.abs(a.re)) / 2);
  const smaller = Math.abs(a.im) / (2 * larger);
  const sign = a.im < 0 ? -1 : 1;
  return a.re >= 0 ? { re: larger, im: sign * smaller } : { re: smaller, im: sign * larger };
}
