/** Two ways to g(t) = ∫₀ᵗ ds ∫₀ˢ du C(u): over the exponentials of C, and over frequency. */
import { type Complex, complex, reciprocal, times } from '../../numerics/complex.ts';
import {
  addFourierIntegrals,
  legendreCoefficients,
  nodesOf,
  PANEL_NODES,
  weightsOf,
} from '../../numerics/panels.ts';
import { type Bath, panelEdges } from './bath.ts';
import type { Exponentials } from './exponentials.ts';

export type LineshapeFunction = (time: number) => Complex;

/** exp(−z) + z − 1, by its series where the terms cancel. */
function ramp(re: number, im: number): Complex {
  if (re * re + im * im > 1e-2) {
    const size = re > 40 ? 0 : Math.exp(-re);
    return im === 0
      ? complex(size + re - 1)
      : complex(size * Math.cos(im) + re - 1, im - size * Math.sin(im));
  }
  let [sumRe, sumIm] = [1, 0];
  for (let n = 10; n > 2; n--) {
    const next = 1 - (re * sumRe - im * sumIm) / n;
    sumIm = -(re * sumIm + im * sumRe) / n;
    sumRe = next;
  }
  return times(complex((re * re - im * im) / 2, re * im), complex(sumRe, sumIm));
}

/** g = Σ (b/ν²)(exp(−νt) + νt − 1) + remainder × t. Source: Mukamel 1995, chapter 8. */
export function lineshapeByTerms({ terms, remainder }: Exponentials): LineshapeFunction {
  const heights = terms.map(({ amplitude, rate }) => times(amplitude, reciprocal(times(rate, rate))));
  return (time) => {
    let [re, im] = [remainder * time, 0];
    for (let index = 0; index < terms.length; index++) {
      const { rate } = terms[index];
      const value = times(heights[index], ramp(rate.re * time, rate.im * time));
      re += value.re;
      im += value.im;
    }
    return complex(re, im);
  };
}

/** The integral reaches this factor beyond the outermost features of the spectrum. */
const MARGIN = 1e8;
/** Up to this ωt, where 1 − cos ωt would cancel, the whole integrand is sampled. */
const SLOW_PHASE = 1;

/** J coth/πω² and J/πω² on one panel of frequencies. */
function frequencyPanel(bath: Bath, range: [number, number]) {
  const [nodes, weights] = [nodesOf(range), weightsOf(range)];
  const even = nodes.map((frequency) => bath.symmetricSpectrum(frequency) / (Math.PI * frequency ** 2));
  const odd = nodes.map((frequency) => bath.spectralDensity(frequency) / (Math.PI * frequency ** 2));
  /** The integrals of ωⁿ times each, over n!. */
  const momentsOf = (values: Float64Array) => {
    const terms = values.map((value, node) => value * weights[node]);
    return Float64Array.from({ length: 2 * PANEL_NODES }, (_, n) => {
      const moment = terms.reduce((a, b) => a + b);
      for (let node = 0; node < PANEL_NODES; node++) terms[node] *= nodes[node] / range[1] / (n + 1);
      return moment;
    });
  };
  return {
    range,
    polynomials: [legendreCoefficients(even), legendreCoefficients(odd)],
    evenMoments: momentsOf(even),
    oddMoments: momentsOf(odd),
  };
}

/**
 * g = (1/π) ∫₀^∞ (J/ω²) [coth(ω/2kT) (1 − cos ωt) + i (sin ωt − ωt)] dω. J is a polynomial between its landmarks, which
 * for a table are its points, and that is integrated exactly at any t.
 */
export function lineshapeByQuadrature(bath: Bath): LineshapeFunction {
  const edges = panelEdges(
    [...bath.landmarks, ...(bath.thermalEnergy > 0 ? [bath.thermalEnergy] : [])],
    MARGIN,
  );
  const panels = edges
    .slice(1)
    .map((end, index) => frequencyPanel(bath, [edges[index], end]))
    .filter(({ evenMoments }) => evenMoments[0] > 0);
  const sums = new Float64Array(4);
  return (time) => {
    let [re, im] = [0, 0];
    sums.fill(0);
    for (const { range, polynomials, evenMoments, oddMoments } of panels) {
      const phase = range[1] * time;
      if (phase > SLOW_PHASE) {
        addFourierIntegrals(sums, polynomials, range, time);
        re += evenMoments[0];
        im -= oddMoments[1] * phase;
        continue;
      }
      for (let n = 2, power = phase * phase; n < evenMoments.length; n += 2, power *= -phase * phase) {
        re += evenMoments[n] * power;
        im -= oddMoments[n + 1] * power * phase;
        if (Math.abs(power) < 1e-14 * phase * phase) break;
      }
    }
    return complex(re - sums[0], im + sums[3]);
  };
}
