import { type Complex, complex } from '../numerics/complex.ts';

/** A(t) in ε(t) = A(t) exp(−iωt), with t counted from the centre of the pulse. */
export interface Envelope {
  at(time: number): Complex;
  /** ∫ A(t) exp(iΔt) dt. */
  spectrum(detuning: number): Complex;
  /** The times outside which lies about the given fraction of the pulse's area. */
  window(fraction: number): readonly [number, number];
  /** The detuning beyond which the spectrum stays below the given fraction of its peak. */
  bandEdge(fraction: number): number;
  /** The times at which A jumps. */
  readonly edges: readonly number[];
}

/** The band edge by which time steps and frequency ranges are chosen. */
export function bandwidthOf(envelope: Envelope): number {
  return envelope.bandEdge(1e-3);
}

/** exp(−t²/2σ²) / (√(2π) σ). */
export function gaussianEnvelope(sigma: number): Envelope {
  const sigmas = (fraction: number) => Math.sqrt(-2 * Math.log(fraction));
  return {
    at: (time) => complex(Math.exp(-0.5 * (time / sigma) ** 2) / (Math.sqrt(2 * Math.PI) * sigma)),
    spectrum: (detuning) => complex(Math.exp(-0.5 * (detuning * sigma) ** 2)),
    window(fraction) {
      // Both tails together hold √(2/π) exp(−x²/2)/x; one step of iteration solves that for x.
      const half = sigma * sigmas(fraction * sigmas(fraction) * Math.sqrt(Math.PI / 2));
      return [-half, half];
    },
    bandEdge: (fraction) => sigmas(fraction) / sigma,
    edges: [],
  };
}

/** sech(t/τ) / (πτ), whose spectrum is sech(πΔτ/2). */
export function sechEnvelope(width: number): Envelope {
  return {
    at: (time) => complex(1 / (Math.PI * width * Math.cosh(time / width))),
    spectrum: (detuning) => complex(1 / Math.cosh((Math.PI * detuning * width) / 2)),
    window(fraction) {
      const half = width * Math.log(4 / (Math.PI * fraction));
      return [-half, half];
    },
    bandEdge: (fraction) => (2 * Math.acosh(1 / fraction)) / (Math.PI * width),
    edges: [],
  };
}
