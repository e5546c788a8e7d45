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
