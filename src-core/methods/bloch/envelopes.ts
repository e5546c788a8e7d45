/** The amplitudes of fields in time. */
import { spline } from '../../fields/tabulated-envelope.ts';
import { type Complex, complex, ONE, scaled } from '../../numerics/complex.ts';
import type { FieldPulse } from '../../systems/driving-schema.ts';
import type { DrivingField } from '../../systems/driving.ts';

export interface Waveform {
  at(time: number): Complex;
  /** Times at which an integrator must stop, so that it cannot step over the pulse or across an edge. */
  readonly landmarks: readonly number[];
}

/** In durations from the centre. At the last, a hyperbolic secant has fallen to 1e-12. */
const BELL_LANDMARKS = [0, 0.5, 1, 2, 3, 5, 8, 12, 16].flatMap((distance) => [-distance, distance]);
const SECH_WIDTH = 2 * Math.acosh(Math.SQRT2);

function pulseWaveform(pulse: FieldPulse): Waveform {
  if (pulse.shape === 'sampled') {
    const [re, im] = (['re', 'im'] as const).map((part) =>
      spline(
        pulse.t,
        pulse.envelope.map((value) => value[part]),
      ),
    );
    const at = (time: number) => {
      const within = Math.min(Math.max(time, pulse.t[0]), pulse.t.at(-1)!);
      return complex(re(within), im(within));
    };
    return { at, landmarks: pulse.t };
  }
  if (pulse.shape === 'square') {
    const { start, stop = Infinity, rise } = pulse;
    const edge = (since: number) =>
      since >= rise ? 1 : since <= 0 ? 0 : Math.sin((Math.PI * since) / (2 * rise)) ** 2;
    return {
      at: (time) => complex(edge(time - start) - edge(time - stop)),
      landmarks: [start, start + rise, stop, stop + rise],
    };
  }
  const { centre, fwhm } = pulse;
  const bell =
    pulse.shape === 'gaussian'
      ? (x: number) => Math.exp(-2 * Math.LN2 * x * x)
      : (x: number) => 1 / Math.cosh(SECH_WIDTH * x);
  return {
    at: (time) => complex(bell((time - centre) / fwhm)),
    landmarks: BELL_LANDMARKS.map((distance) => centre + distance * fwhm),
  };
}

/** The pulse times the modulation. The beat is left out, since it depends on the atom's velocity. */
export function waveformOf({ pulse, modulation }: DrivingField): Waveform {
  const waveform = pulse ? pulseWaveform(pulse) : { at: () => ONE, landmarks: [] };
  if (!modulation) return waveform;
  const { mean, depth, frequency } = modulation;
  return { ...waveform, at: (time) => scaled(waveform.at(time), mean + depth * Math.cos(frequency * time)) };
}
