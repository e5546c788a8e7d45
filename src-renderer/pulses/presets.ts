/** The usual experiments, set up to suit the study's system. */
import type { Study } from '../../src-core/study/schema.ts';
import { membersIn, placeAt, valueAt, withValue } from '../forms/places.ts';
import { rounded } from '../forms/readings.ts';
import { scalesOf } from '../forms/scales.ts';
import { shapeOf } from './pulse-edits.ts';
import { trainOf } from './train.ts';

interface Materials {
  readonly pulse: object;
  /** A multiple of a round delay at which the pulses are well apart. */
  delay(multiple: number): number;
  /** Evenly spaced, in such multiples. */
  scan(start: number, stop: number, count: number): object;
}

export interface Preset {
  readonly name: string;
  readonly kind: string;
  readonly summary: string;
  fields(materials: Materials): object;
}

/** Three pulses that emit along −k₁ + k₂ + k₃. */
function rephasing(pulse: object): object[] {
  return [0, 1, 1].map((fields) => ({ ...pulse, interactions: [fields, 1 - fields] }));
}

/** Choosing a kind of experiment gives the first preset of that kind. */
export const PRESETS: readonly Preset[] = [
  {
    name: '2D spectrum',
    kind: '2d',
    summary: 'Correlates the frequency that is excited with the one that is detected a time T later.',
    fields: ({ pulse, delay }) => ({ waitingTimes: [2, 4, 10].map(delay), pulses: pulse }),
  },
  {
    name: 'Pump-probe',
    kind: 'pump-probe',
    summary: 'How the pump changes the absorption that the probe sees. Bleach is negative.',
    fields: ({ pulse, scan }) => ({ pump: pulse, probe: pulse, delays: scan(-1, 5, 61) }),
  },
  {
    name: 'Pump-probe anisotropy',
    kind: 'pump-probe',
    summary: 'How far the signal remembers the polarization of the pump. One dipole gives 0.4.',
    fields: ({ pulse, scan }) => ({
      pump: pulse,
      probe: pulse,
      delays: scan(1, 6, 51),
      integrated: true,
      anisotropy: true,
      average: 'isotropic',
    }),
  },
  {
    name: 'Strong pump',
    kind: 'strong-pump-probe',
    summary: 'Pump-probe without perturbation theory: saturation and Rabi flopping.',
    fields: ({ pulse, scan }) => ({ pump: { ...pulse, area: 1 }, delays: scan(-1, 5, 25) }),
  },
  {
    name: 'Double-quantum 2D',
    kind: '2d-double-quantum',
    summary: 'Two pulses reach the doubly excited states. Only coupled or anharmonic systems give a signal.',
    fields: ({ pulse }) => ({ pulses: pulse }),
  },
  {
    name: 'Fluorescence-detected 2D',
    kind: '2d-fluorescence',
    summary: 'Four pulses leave a population, whose fluorescence or photocurrent is the signal.',
    fields: ({ pulse, delay }) => ({ waitingTimes: [2, 4, 10].map(delay), pulses: pulse }),
  },
  {
    name: 'Photon echo',
    kind: 'polarization',
    summary: 'The field emitted along −k₁ + k₂ + k₃, in time. With static disorder it peaks at t = τ.',
    fields: ({ pulse, delay, scan }) => ({
      pulses: rephasing(pulse),
      delays: [[1, 2, 3].map(delay), [delay(2)]],
      t: scan(-0.5, 4.5, 1001),
    }),
  },
  {
    name: 'Transient grating',
    kind: 'polarization',
    summary: 'Two pulses arrive together (τ = 0) and write a grating, from which the third is scattered.',
    fields: ({ pulse, scan }) => ({
      pulses: rephasing(pulse),
      delays: [[0], scan(0, 5, 51)],
      detector: { kind: 'heterodyne' },
    }),
  },
  {
    name: 'Absorption',
    kind: 'absorption',
    summary: 'The linear spectrum: the Fourier transform of the coherence that one short pulse leaves.',
    fields: () => ({}),
  },
  {
    name: 'Fluorescence',
    kind: 'fluorescence',
    summary: 'The stationary emission, once the excitation has relaxed to thermal equilibrium.',
    fields: () => ({}),
  },
  {
    name: 'Time-resolved fluorescence',
    kind: 'time-resolved-fluorescence',
    summary: 'The emission at each time T after a pump, while the excitation relaxes.',
    fields: ({ scan }) => ({ delays: scan(0, 10, 41) }),
  },
  {
    name: 'Dynamics',
    kind: 'dynamics',
    summary: 'Populations and other observables after a chosen start, without any light.',
    fields: ({ scan }) => ({ initial: { site: 1 }, t: scan(0, 10, 201) }),
  },
];

/** Settings that mean the same in every experiment that has them. They last unless a preset gives its own. */
const LASTING_KEYS = ['average'];

function materialsOf(study: Study): Materials {
  const { carrier, duration, delay: unit } = scalesOf(study);
  const beam = trainOf(study)?.beams[0];
  const delay = (multiple: number) => rounded(multiple * unit);
  return {
    pulse: beam?.pulse ? shapeOf(study, beam) : { shape: 'gaussian', fwhm: duration, carrier },
    delay,
    scan: (start, stop, count) => ({ start: delay(start), stop: delay(stop), count }),
  };
}

/** Replaces the experiment. The pulses keep the shape that the first one had. */
export function withPreset(study: Study, { kind, fields }: Preset): Study {
  const changed = withValue(study, ['experiment'], { kind, ...fields(materialsOf(study)) });
  const { field, value } = placeAt(changed, ['experiment']);
  return LASTING_KEYS.filter((key) => membersIn(field, value)?.[key] && valueAt(value, [key]) === undefined)
    .map((key) => ['experiment', key])
    .reduce((rest, path) => withValue(rest, path, valueAt(study, path)), changed);
}
