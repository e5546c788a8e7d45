/** How a bath shapes an optical line, roughly: enough to choose an axis. */
import { entryOf } from '../../data/collections.ts';
import type { Bath } from './bath.ts';

/** The side band may have this much of the line's area beyond the extent. */
const LEFT_OUT = 0.01;
const DEVIATIONS = 3;
/** A zero-phonon line of weight exp(−this) no longer shows. */
const INVISIBLE_EXPONENT = 9;

/** How far absorption reaches below and above the vertical transition. */
export interface LineExtent {
  readonly below: number;
  readonly above: number;
}

/** S(ω)/2πω² is the density of quanta given to the bath. Rare ones add their frequency, and the rest their variance. */
function reachOf(bath: Bath, sign: 1 | -1): number {
  const { nodes, weights } = bath.quadrature;
  const variances = nodes.map(
    (frequency, node) => (weights[node] * Math.abs(bath.spectrum(sign * frequency))) / (2 * Math.PI),
  );
  let last = nodes.length - 1;
  for (let beyond = 0; last > 0; last--) {
    beyond += variances[last] / nodes[last] ** 2;
    if (beyond >= LEFT_OUT) break;
  }
  const variance = variances.subarray(0, last + 1).reduce((a, b) => a + b);
  return nodes[last] + DEVIATIONS * Math.sqrt(variance);
}

const extents = new WeakMap<Bath, LineExtent>();

export function lineExtent(bath: Bath): LineExtent {
  if (!extents.has(bath))
    extents.set(bath, { below: Math.abs(bath.reorganization) + reachOf(bath, -1), above: reachOf(bath, 1) });
  return extents.get(bath)!;
}

const widths = new WeakMap<Bath, Map<number, number>>();

/** The half width of a line's narrowest feature, for a coupling strength Q². That is its zero-phonon line, if it shows. */
export function narrowestWidth(bath: Bath, exactStrength: number): number {
  if (!(exactStrength > 1e-12)) return 0;
  const strength = 2 ** (Math.round(2 * Math.log2(exactStrength)) / 2);
  if (!widths.has(bath)) widths.set(bath, new Map());
  return entryOf(widths.get(bath)!, strength, () => {
    const zeroPhonon = (strength * Math.max(0, bath.spectrum(0))) / 2;
    const width = bath.lineWidth(strength);
    const exponent =
      strength *
      bath.integral((frequency) => bath.symmetricSpectrum(frequency) / (frequency ** 2 + zeroPhonon ** 2));
    return exponent < INVISIBLE_EXPONENT ? Math.min(width, zeroPhonon) : width;
  });
}

/** The same for an exciton that is spread over a few sites, in the weakest of their baths. */
export function narrowestBathWidth(baths: readonly Bath[]): number {
  const strength = 1 / Math.min(3, baths.length);
  return baths.length > 0
    ? [...new Set(baths)].reduce((least, bath) => Math.min(least, narrowestWidth(bath, strength)), Infinity)
    : 0;
}
