/** The complex field in a measured laser spectrum or a FROG retrieval, on its own axis. */
import { refuse, sortAxis } from '../data/analysis/axes.ts';
import {
  isSpectralAxis,
  isTimeAxis,
  type MeasuredDataset,
  unitConverter,
  weightAt,
} from '../data/measurement.ts';
import { boundsOf, quantileOf } from '../data/series.ts';
import { toWavenumbers } from './conversion.ts';

export interface SampledField {
  readonly isSpectral: boolean;
  /** Ascending, in cm⁻¹ or fs. */
  readonly places: Float64Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
  readonly notes: readonly string[];
}

/** The share of the points at each end that shows the dark level and its noise. */
const END_SHARE = 0.1;
const FAINTEST_INTENSITY = 1e-5;
const SMOOTHING_POINTS = 5;
const FEWEST_POINTS = 8;

function darkLevelOf(values: Float64Array): { level: number; noise: number } {
  const count = Math.ceil(END_SHARE * values.length);
  const ends = [values.subarray(0, count), values.subarray(-count)];
  const [darker] = ends.sort((first, second) => quantileOf(first, 0.5) - quantileOf(second, 0.5));
  const level = quantileOf(darker, 0.5);
  // For normal noise, the standard deviation is 1.48 median deviations.
  return {
    level,
    noise:
      1.48 *
      quantileOf(
        darker.map((value) => Math.abs(value - level)),
        0.5,
      ),
  };
}

/**
 * The range that holds the pulse. Outside it, the square root of the noise would be a broad pedestal, and so a
 * spike in time. It reaches from the outermost clear signal on to where that sinks into the noise.
 */
function supportOf(intensity: Float64Array, noise: number): [first: number, end: number] {
  const smooth = intensity.map((_, k) =>
    quantileOf(intensity.subarray(Math.max(0, k - 2), k + SMOOTHING_POINTS - 2), 0.5),
  );
  const [, peak] = boundsOf(smooth);
  if (!(peak > 10 * noise))
    refuse('No pulse stands out of the noise. Check the quantity, or crop to the pulse.');
  const isClear = (value: number) => value > Math.max(5 * noise, 0.01 * peak);
  const floor = Math.max(noise, FAINTEST_INTENSITY * peak);
  let [first, last] = [smooth.findIndex(isClear), smooth.findLastIndex(isClear)];
  while (smooth[first - 1] > floor) first--;
  while (smooth[last + 1] > floor) last++;
  return [first, last + 1];
}

export function fieldOf(datasets: readonly MeasuredDataset[], darkLevel?: number): SampledField {
  const [measured] = datasets;
  const axis = measured?.axes.length === 1 ? measured.axes[0] : undefined;
  if (!axis || !(isSpectralAxis(axis) || isTimeAxis(axis)))
    refuse('A pulse needs a curve of intensity over wavelength, frequency or time, with its unit.');
  const isSpectral = isSpectralAxis(axis);
  const sibling = (isMeant: (other: MeasuredDataset) => boolean) =>
    datasets.find((other) => isMeant(other) && other.re.length === measured.re.length)?.re;
  const phase = sibling(({ quantity }) => quantity === 'phase');
  const [re, im] = ['real', 'imaginary'].map((part) => sibling(({ name }) => name === `field, ${part} part`));
  if (!isSpectral && !phase) refuse('A pulse in time needs its phase too, as a FROG retrieval has.');

  const allPlaces = axis.values.map(unitConverter(axis.unit, isSpectral ? 'cm⁻¹' : 'fs')!);
  const order = sortAxis({ values: allPlaces }).order.filter((k) => weightAt(measured, k) > 0);
  if (order.length < FEWEST_POINTS) refuse(`A pulse needs at least ${FEWEST_POINTS} points.`);
  const found = darkLevelOf(Float64Array.from(order, (k) => measured.re[k]));
  const dark = darkLevel ?? (phase ? 0 : found.level);
  const light = measured.re.map((value) => Math.max(0, value - dark));
  const kept = order.slice(
    ...supportOf(
      Float64Array.from(order, (k) => light[k]),
      found.noise,
    ),
  );
  if (kept.length < FEWEST_POINTS)
    refuse(`The pulse spans only ${kept.length} points; it needs ${FEWEST_POINTS}.`);
  const pick = (valueAt: (k: number) => number) => Float64Array.from(kept, (k) => valueAt(k) || 0);
  const places = pick((k) => allPlaces[k]);

  if (re && im && phase) {
    // These columns are the field per frequency already. Programs differ in their sign, so the phase column decides.
    const agreement = (sign: number) => {
      const sum = (part: (angle: number) => number) =>
        kept.reduce((total, k) => total + light[k] * part(sign * Math.atan2(im[k], re[k]) - phase[k]), 0);
      return Math.hypot(sum(Math.cos), sum(Math.sin));
    };
    const sign = agreement(1) >= agreement(-1) ? 1 : -1;
    const notes = [
      'The field is the retrieval’s own. SHG FROG cannot tell the direction of time; flip it if need be.',
    ];
    return { isSpectral, places, re: pick((k) => re[k]), im: pick((k) => sign * im[k]), notes };
  }
  const density = isSpectral
    ? toWavenumbers({ ...measured, quantity: 'intensity', re: light }).dataset.re
    : light;
  const part = (ofAngle: (angle: number) => number) =>
    pick((k) => Math.sqrt(density[k]) * ofAngle(phase?.[k] ?? 0));
  const notes = [
    ...(dark === 0 ? [] : [`A dark level of ${Number(dark.toPrecision(4))} was subtracted.`]),
    ...(phase
      ? []
      : ['The spectrum has no phase, so the pulse is transform-limited until it is given a chirp.']),
  ];
  return { isSpectral, places, re: part(Math.cos), im: part(Math.sin), notes };
}
