/** Makes a study's sampled pulse from a measurement. The spectrum is |E| exp(iφ), and A(t) = ∫ E exp(−iΔt) dΔ. */
import * as z from 'zod';
import { refuse } from '../data/analysis/axes.ts';
import { trapezoidWeights } from '../data/analysis/stencils.ts';
import type { MeasuredDataset } from '../data/measurement.ts';
import { boundsOf } from '../data/series.ts';
import { UNITS } from '../data/units.ts';
import { evenlySpaced } from '../data/values.ts';
import { parseWith } from '../study/parse.ts';
import { fieldOf, type SampledField } from './pulse-field.ts';

const pulseOptionsSchema = z.strictObject({
  /** In cm⁻¹. A field in time needs it; for a spectrum it is the centre of mass by default. */
  carrier: z.number().positive().optional(),
  /** In the unit of the intensity; by default the level at the darker end. */
  darkLevel: z.number().optional(),
  flipTime: z.boolean().optional(),
});

export type PulseOptions = z.infer<typeof pulseOptionsSchema>;

export interface MeasuredPulse {
  /** As a study in spectroscopic units takes it. Its spectrum peaks at 1, as a Gaussian pulse's does. */
  readonly pulse: {
    readonly shape: 'sampled';
    readonly carrier: number;
    readonly t: number[];
    readonly envelope: { re: number; im: number }[];
  };
  /** The full width at half maximum of the intensity, in fs. */
  readonly duration: number;
  readonly notes: readonly string[];
}

type Curve = Pick<SampledField, 'places' | 're' | 'im'>;

const { angular } = UNITS.spectroscopic;
/** A cubic spline through five samples a period is good to a percent at the spectrum's faint edge, and far better within. */
const SAMPLES_PER_PERIOD = 5;
const MOST_SAMPLES = 4001;
/** As a share of the peak intensity. */
const FAINTEST_WING = 2e-4;

/** ∫ f(x) exp(i scale y x) dx by the trapezoid rule, at each y. */
function transform({ places, re, im }: Curve, scale: number, targets: Float64Array): Curve {
  const weights = trapezoidWeights(places);
  const result = {
    places: targets,
    re: new Float64Array(targets.length),
    im: new Float64Array(targets.length),
  };
  targets.forEach((target, index) => {
    for (let k = 0; k < places.length; k++) {
      const angle = scale * target * places[k];
      const [cosine, sine] = [weights[k] * Math.cos(angle), weights[k] * Math.sin(angle)];
      result.re[index] += re[k] * cosine - im[k] * sine;
      result.im[index] += re[k] * sine + im[k] * cosine;
    }
  });
  return result;
}

function intensityOf({ re, im }: Curve): Float64Array {
  return re.map((value, k) => value ** 2 + im[k] ** 2);
}

/** ∫ |f(x)|² xⁿ dx. */
function energyOf(curve: Curve, power = 0): number {
  const widths = trapezoidWeights(curve.places);
  return intensityOf(curve).reduce((sum, value, k) => sum + value * widths[k] * curve.places[k] ** power, 0);
}

function centreOf(curve: Curve): number {
  return energyOf(curve, 1) / energyOf(curve);
}

function envelopeOf(spectrum: Curve, carrier: number): Curve {
  const detunings = spectrum.places.map((wavenumber) => angular * (wavenumber - carrier));
  const [low, high] = boundsOf(detunings);
  const step = (2 * Math.PI) / (SAMPLES_PER_PERIOD * Math.max(-low, high));
  // The spectrum's own spacing limits the times that it can speak of.
  const reach = Math.min((Math.PI * (detunings.length - 1)) / (high - low), (step * (MOST_SAMPLES - 1)) / 2);
  const times = Float64Array.from(evenlySpaced(-reach, reach, 2 * Math.ceil(reach / step) + 1));
  return transform({ ...spectrum, places: detunings }, -1, times);
}

/** Fades out the faint wings, which hold mostly the spectrum's noise and would make runs slow. */
function trimmed(envelope: Curve): Curve {
  const intensity = intensityOf(envelope);
  const threshold = FAINTEST_WING * boundsOf(intensity)[1];
  const [first, last] = [
    intensity.findIndex((value) => value >= threshold),
    intensity.findLastIndex((value) => value >= threshold),
  ];
  const margin = Math.ceil((last - first) / 4) + 2;
  const fade = (k: number) => Math.cos((0.5 * Math.PI * Math.max(0, first - k, k - last)) / margin) ** 2;
  const part = (values: Float64Array) => values.slice(Math.max(0, first - margin), last + margin + 1);
  const faded = (values: Float64Array) => part(values.map((value, k) => value * fade(k)));
  return { places: part(envelope.places), re: faded(envelope.re), im: faded(envelope.im) };
}

function fullWidth(curve: Curve): number {
  const intensity = intensityOf(curve);
  const half = boundsOf(intensity)[1] / 2;
  const crossing = (inner: number, outer: number) => {
    const share = (intensity[inner] - half) / (intensity[inner] - intensity[outer]);
    return curve.places[inner] + (share * (curve.places[outer] - curve.places[inner]) || 0);
  };
  const [first, last] = [
    intensity.findIndex((value) => value >= half),
    intensity.findLastIndex((value) => value >= half),
  ];
  return crossing(last, last + 1) - crossing(first, first - 1);
}

function largestSpectralAmplitude(envelope: Curve): number {
  const { places } = envelope;
  const limit = (Math.PI * (places.length - 1)) / (places.at(-1)! - places[0]);
  const detunings = Float64Array.from(
    evenlySpaced(-limit, limit, Math.min(8 * places.length + 1, MOST_SAMPLES)),
  );
  return Math.sqrt(boundsOf(intensityOf(transform(envelope, 1, detunings)))[1]);
}

/** `datasets` starts with the intensity. A phase among the others is used, and so are a FROG retrieval's field columns. */
export function pulseFromMeasurement(
  datasets: readonly MeasuredDataset[],
  options: PulseOptions = {},
): MeasuredPulse {
  const { darkLevel, flipTime, carrier: given } = parseWith(pulseOptionsSchema, options, 'The options');
  const field = fieldOf(datasets, darkLevel);
  const carrier =
    given ??
    (field.isSpectral
      ? Number(centreOf(field).toFixed(1))
      : refuse('A field in time does not tell its carrier. Give one, in cm⁻¹.'));
  if (field.isSpectral && (carrier < field.places[0] || carrier > field.places.at(-1)!))
    refuse(
      `The carrier must lie within the spectrum, ${Math.round(field.places[0])} to ${Math.round(field.places.at(-1)!)} cm⁻¹.`,
    );
  const whole = field.isSpectral ? envelopeOf(field, carrier) : field;
  const envelope = trimmed(whole);
  const lost = 1 - energyOf(envelope) / energyOf(whole);
  const [centre, size, direction] = [
    centreOf(envelope),
    largestSpectralAmplitude(envelope),
    flipTime ? -1 : 1,
  ];
  const rounded = (value: number) => Number(value.toPrecision(6));
  // A(t) → conj A(−t) keeps the spectrum's intensity and negates its phase.
  const t = Array.from(envelope.places, (time) => Number((direction * (time - centre)).toFixed(4)));
  const values = Array.from(envelope.re, (re, k) => ({
    re: rounded(re / size),
    im: rounded((direction * envelope.im[k]) / size),
  }));
  return {
    pulse: {
      shape: 'sampled',
      carrier,
      t: flipTime ? t.toReversed() : t,
      envelope: flipTime ? values.toReversed() : values,
    },
    duration: fullWidth(envelope),
    notes: [
      ...field.notes,
      ...(lost > 0.001 ? [`Faint wings with ${(100 * lost).toFixed(1)}% of the energy were dropped.`] : []),
    ],
  };
}
