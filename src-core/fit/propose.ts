/** A starting model for an absorption or emission spectrum: a site for each band, and one vibration for a shoulder. */
import { quantile } from 'd3-array';
import { refuse, sortAxis } from '../data/analysis/axes.ts';
import { isSpectralAxis, type MeasuredDataset, weightAt } from '../data/measurement.ts';
import { UNITS } from '../data/units.ts';
import { toWavenumbers } from '../preparation/conversion.ts';
import type { Study } from '../study/schema.ts';
import type { Fit } from './schema.ts';

const FEWEST_POINTS = 12;
const MOST_BANDS = 4;
/** Of the highest band: how far another must rise above the valleys beside it, and how high a shoulder must be. */
const PROMINENCE = 0.12;
const SHOULDER = 0.04;
/** Molecular vibrations, in cm⁻¹. */
const HIGHEST_VIBRATION = 1800;
const TEMPERATURE = 295;
const HALF_WIDTH_PER_SIGMA = Math.sqrt(2 * Math.LN2);

/** Ascending wavenumbers, with heights from 0 at the baseline to 1. */
interface Curve {
  readonly x: number[];
  readonly y: number[];
}

function curveOf(measured: MeasuredDataset): Curve {
  const { dataset } = toWavenumbers(measured);
  const [{ values }] = dataset.axes;
  const order = sortAxis({ values }).order.filter((index) => weightAt(dataset, index) > 0);
  if (order.length < FEWEST_POINTS)
    refuse(`A model can be proposed only from ${FEWEST_POINTS} points or more.`);
  const reach = Math.round(order.length / 200);
  const smooth = order.map((_, at) => {
    const near = order.slice(Math.max(0, at - reach), at + reach + 1);
    return near.reduce((sum, index) => sum + dataset.re[index], 0) / near.length;
  });
  const [base, top] = [0.05, 1].map((share) => quantile(smooth, share)!);
  if (!(top > base)) refuse('The spectrum has no band from which to propose a model.');
  return { x: order.map((index) => values[index]), y: smooth.map((value) => (value - base) / (top - base)) };
}

/** The lowest point between a peak and the next higher one, or the end. */
function valleyOf({ y }: Curve, peak: number, side: 1 | -1): number {
  let lowest = y[peak];
  for (let at = peak + side; y[at] < y[peak] || (side > 0 && y[at] === y[peak]); at += side)
    lowest = Math.min(lowest, y[at]);
  return lowest;
}

/** The highest first. */
function peaksOf(curve: Curve): number[] {
  const { y } = curve;
  const stands = (at: number) =>
    y[at] > Math.max(y[at - 1], PROMINENCE) &&
    y[at] >= y[at + 1] &&
    y[at] - Math.max(valleyOf(curve, at, 1), valleyOf(curve, at, -1)) > PROMINENCE;
  const peaks = [...y.keys()].filter(stands).sort((a, b) => y[b] - y[a]);
  return peaks.length > 0
    ? peaks
    : refuse('The spectrum has no peak within its range. Crop it to one band, or start from a study.');
}

/** The standard deviation of a Gaussian that falls as the band's steeper side does. */
function sigmaOf({ x, y }: Curve, peak: number): number {
  const halfWidths = [-1, 1].map((side) => {
    let at = peak + side;
    while (y[at] > y[peak] / 2) at += side;
    return Math.abs(x[at] - x[peak]) || Infinity;
  });
  return Math.min(...halfWidths, (x.at(-1)! - x[0]) / 4) / HALF_WIDTH_PER_SIGMA;
}

/** Where most is left over, on the side of its vibrations, once the line itself is taken away. */
function shoulderOf({ x, y }: Curve, peak: number, sigma: number, side: number) {
  const gapAt = (at: number) => side * (x[at] - x[peak]);
  const excessAt = (at: number) => y[at] / y[peak] - Math.exp(-0.5 * (gapAt(at) / sigma) ** 2);
  const beside = [...x.keys()].filter((at) => gapAt(at) > 2 * sigma && gapAt(at) < HIGHEST_VIBRATION);
  const best = beside.sort((a, b) => excessAt(b) - excessAt(a)).at(0);
  if (best === undefined || excessAt(best) < SHOULDER) return undefined;
  return { frequency: gapAt(best), huangRhys: excessAt(best) };
}

const rounded = (value: number, digits = 2) => Number(value.toPrecision(digits));

function positive(value: number, label: string) {
  return { value: rounded(value), min: rounded(value / 20, 1), max: rounded(10 * value, 1), label };
}

/** A Drude bath is slow where its correlation time exceeds 1/σ, and then σ² = 2λkT. */
function bathFor(sigma: number) {
  const { boltzmann, angular } = UNITS.spectroscopic;
  return {
    reorganization: sigma ** 2 / (2 * boltzmann * TEMPERATURE),
    time: rounded(10 / (sigma * angular), 1),
  };
}

function checkKind({ axes, quantity, im }: MeasuredDataset): void {
  const isLinear = [
    'absorbance',
    'molar-absorption',
    'emission',
    'excitation',
    'intensity',
    'signal',
  ].includes(quantity);
  if (!isLinear || im || axes.length !== 1 || !isSpectralAxis(axes[0]))
    refuse(
      'A model can be proposed for one absorption or emission spectrum. For other data, fit a study of your own.',
    );
}

/** The study at its starting values, and the parameters for a fit of it. */
export function proposeFit(measured: MeasuredDataset): {
  study: Study;
  parameters: NonNullable<Fit['parameters']>;
} {
  checkKind(measured);
  const side = measured.quantity === 'emission' || measured.quantity === 'intensity' ? -1 : 1;
  const curve = curveOf(measured);
  const [main, ...others] = peaksOf(curve);
  const shoulder = shoulderOf(curve, main, sigmaOf(curve, main), side);
  const isVibronic = (peak: number, origin: number) =>
    shoulder &&
    peak !== origin &&
    Math.abs((side * (curve.x[peak] - curve.x[origin])) / shoulder.frequency - 1.5) < 1;
  const separate = others.filter(
    (peak) =>
      ![main, ...others].some((origin) => curve.y[origin] > curve.y[peak] && isVibronic(peak, origin)),
  );
  // Emission comes from the lowest state alone.
  const peaks = side > 0 ? [main, ...separate].slice(0, MOST_BANDS).sort((a, b) => a - b) : [main];
  const parameters: NonNullable<Fit['parameters']> = {};
  const vibronicShift = shoulder ? shoulder.frequency * shoulder.huangRhys : 0;
  const bands = peaks.map((peak, index) => {
    const [n, ofBand] = peaks.length > 1 ? [`${index + 1}`, ` ${index + 1}`] : ['', ''];
    const sigma = sigmaOf(curve, peak);
    const { reorganization, time } = bathFor(sigma);
    const energy = Math.round(curve.x[peak] + vibronicShift + (side < 0 ? 2 * reorganization : 0));
    const room = Math.ceil(4 * sigma + 2 * vibronicShift + (side < 0 ? 4 * reorganization : 0));
    parameters[`E${n}`] = {
      value: energy,
      min: energy - room,
      max: energy + room,
      label: `Vertical energy${ofBand}`,
    };
    parameters[`lambda${n}`] = positive(reorganization, `Reorganization energy${ofBand}`);
    const strength =
      (curve.y[peak] * sigma * curve.x[main]) / (curve.y[main] * sigmaOf(curve, main) * curve.x[peak]);
    if (peak !== main) parameters[`mu${n}`] = positive(Math.sqrt(strength), `Dipole${ofBand}`);
    return {
      site: {
        energy: `E${n}`,
        dipole: [peak === main ? 1 : `mu${n}`, 0, 0] as [number | string, number, number],
      },
      bath: {
        kind: 'drude' as const,
        reorganization: `lambda${n}`,
        correlationTime: time,
        sites: [index + 1],
      },
    };
  });
  if (shoulder) {
    const frequency = rounded(shoulder.frequency, 3);
    parameters.omega = {
      value: frequency,
      min: rounded(frequency / 3),
      max: rounded(2 * frequency),
      label: 'Vibration',
    };
    parameters.S = { value: rounded(shoulder.huangRhys), min: 0, max: 3, label: 'Huang-Rhys factor' };
  }
  const vibration = { kind: 'brownian' as const, frequency: 'omega', huangRhys: 'S', damping: 20 };
  const study: Study = {
    format: 1,
    parameters,
    system: {
      kind: 'aggregate',
      sites: bands.map(({ site }) => site),
      temperature: TEMPERATURE,
      baths: [...bands.map(({ bath }) => bath), ...(shoulder ? [vibration] : [])],
    },
    experiment: { kind: side > 0 ? 'absorption' : 'fluorescence' },
    method: { kind: 'cumulant' },
  };
  return { study, parameters };
}
