/** Convolution and transforms, against the Lindblad engine on models for which cumulant theory is exact too. */
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { datasetOf, relativeError } from '../support/measures.ts';
import {
  acting,
  dimer,
  gaussian,
  impulsive,
  natural,
  NONREPHASING,
  range,
  REPHASING,
} from '../support/models.ts';

const dephased = {
  ...dimer,
  biexcitonShifts: [{ sites: [1, 2], value: -0.3 }],
  relaxation: { opticalDephasingTime: 4 },
};
const frequencies = range(18, 22, 9);
const chirped = gaussian({ sigma: 0.6, carrier: 20.3, chirp: 0.4, polarization: [1, 1, 0], phase: 0.3 });
const sech = { shape: 'sech', width: 0.4, carrier: 19.8, amplitude: 2 };
const square = { shape: 'sampled', t: [-1, 0, 1, 1.5], envelope: [1, 1, 1, 1], carrier: 20 };
const short = gaussian({ sigma: 0.5 });
const circular = impulsive({ polarization: [1, { re: 0, im: 1 }, 0] });
const map = { waitingTimes: [0, 1.5, 12], excitation: frequencies, detection: frequencies };
const times = {
  delays: [
    [-1, 0, 0.7, 5],
    [-0.5, 0, 2],
  ],
  t: [-1, 0, 0.4, 3],
};
const probing = { kind: 'pump-probe', delays: [-3, -0.5, 0, 1, 30] };

const EXPERIMENTS = {
  'impulsive 2D, by pathway': { kind: '2d', ...map, split: 'pathway' },
  '2D with overlapping pulses, by diagram': {
    kind: '2d',
    ...map,
    waitingTimes: [0.5],
    pulses: short,
    split: 'diagram',
  },
  '2D with three kinds of pulse and broadening': {
    kind: '2d',
    ...map,
    waitingTimes: [0, 12],
    pulses: [chirped, short, impulsive()],
    broadening: 0.1,
  },
  'double-quantum': {
    kind: '2d-double-quantum',
    coherenceTimes: [0, 1],
    excitation: range(38, 42, 7),
    detection: frequencies,
  },
  'double-quantum with pulses': {
    kind: '2d-double-quantum',
    coherenceTimes: [0],
    excitation: range(38, 42, 7),
    detection: frequencies,
    pulses: short,
  },
  'fluorescence-detected 2D': { kind: '2d-fluorescence', ...map, yields: [1, 1.3], split: 'pathway' },
  'action detection with pulses': {
    kind: 'polarization',
    pulses: acting(short, [...REPHASING, [0, 1]]),
    delays: [[0, 3], [1], [-0.5, 0, 4]],
    detector: { kind: 'action', yields: [1, 1.3] },
  },
  'impulses in every order': {
    kind: 'polarization',
    pulses: acting([circular, impulsive(), circular], REPHASING),
    ...times,
  },
  'polarization under pulses, oriented': {
    kind: 'polarization',
    pulses: acting([chirped, sech, short], NONREPHASING),
    ...times,
    average: 'none',
  },
  'an impulse between pulses': {
    kind: 'polarization',
    pulses: acting([short, impulsive(), chirped], REPHASING),
    ...times,
  },
  'the conjugate signal': {
    kind: 'polarization',
    pulses: acting(short, [
      [1, 0],
      [0, 1],
      [0, 1],
    ]),
    ...times,
  },
  'two interactions with the last pulse': {
    kind: 'polarization',
    pulses: acting(short, [
      [0, 1],
      [2, 0],
    ]),
    delays: [[-1, 0, 4]],
    t: [0, 4],
  },
  'first order': { kind: 'polarization', pulses: acting(chirped, [[1, 0]]), delays: [], t: range(-2, 9, 12) },
  'impulsive pump-probe': { ...probing, detection: frequencies, split: 'pathway' },
  'impulsive pump-probe, forwards': { ...probing, delays: [0, 3], detection: frequencies },
  'impulsive pump-probe, integrated': { ...probing, integrated: true },
  'a pump pulse and an impulsive probe': { ...probing, detection: frequencies, pump: chirped },
  'integrated pump-probe': { ...probing, integrated: true, pump: sech, probe: chirped },
  'a pump with sharp edges': { ...probing, detection: frequencies, pump: square, probe: short },
  'time-resolved fluorescence': {
    kind: 'time-resolved-fluorescence',
    delays: [0, 4],
    detection: frequencies,
  },
};

async function errorsOf(system, experiment, tolerance?) {
  const expected = await runStudy(
    natural(system, experiment, { kind: 'lindblad', tolerance: (tolerance ?? 1e-3) / 30 }),
  );
  const actual = await runStudy(natural(system, experiment, { kind: 'cumulant', tolerance }));
  expect(actual.datasets.map(({ name }) => name)).toEqual(expected.datasets.map(({ name }) => name));
  expect(actual.warnings).toEqual(expected.warnings);
  return Math.max(
    ...actual.datasets.map((dataset, index) => relativeError(dataset, expected.datasets[index])),
  );
}

describe('a dephased dimer', () => {
  test.each(Object.entries(EXPERIMENTS))('%s', async (_name, experiment) => {
    expect(await errorsOf(dephased, experiment)).toBeLessThan(1e-3);
  });

  test.each(['impulsive 2D, by pathway', 'an impulse between pulses', 'a pump pulse and an impulsive probe'])(
    '%s, converged',
    async (name) => {
      expect(await errorsOf(dephased, EXPERIMENTS[name], 1e-6)).toBeLessThan(1e-6);
    },
  );
});

test('transfer and decay during the waiting time', async () => {
  const relaxation = { opticalDephasingTime: 4, transferTime: 6, transferBasis: 'excitons', lifetime: 15 };
  const system = { ...dimer, maxExcitations: 1, relaxation };
  expect(await errorsOf(system, EXPERIMENTS['impulsive 2D, by pathway'])).toBeLessThan(1e-3);
  expect(await errorsOf(system, EXPERIMENTS['integrated pump-probe'])).toBeLessThan(1e-3);
});

test('explicit modes', async () => {
  const system = { ...dephased, modes: [{ site: 1, frequency: 1.1, huangRhys: 0.2 }], maxQuanta: 3 };
  expect(await errorsOf(system, EXPERIMENTS['impulsive 2D, by pathway'])).toBeLessThan(1e-3);
  for (const kind of ['absorption', 'fluorescence'])
    expect(await errorsOf(system, { kind, frequencies, t: [0, 1, 7] })).toBeLessThan(1e-4);
});

test('lines ten thousand times narrower than their distance need no broadening in a linear spectrum', async () => {
  const system = { ...dimer, relaxation: { opticalDephasingTime: 1e4 } };
  const experiment = {
    kind: 'absorption',
    frequencies: [...range(19.4795, 19.4805, 9), 20, 35],
    t: [0, 5000],
  };
  expect(await errorsOf(system, experiment)).toBeLessThan(1e-4);
});

test('a transient spectrum of such lines says that it fell short', async () => {
  const system = { ...dimer, relaxation: { opticalDephasingTime: 1e5 } };
  const experiment = { kind: 'pump-probe', delays: [0], detection: frequencies, diagrams: ['Bu1 Bd1 Ku2'] };
  const result = await runStudy(natural(system, experiment, { kind: 'cumulant' }));
  expect(result.errorEstimate).toBeGreaterThan(0.01);
  expect(result.warnings.join()).toMatch(/too narrow.*broadening/);
});

test.each(['cumulant', 'lindblad'])(
  'under %s an impulse that reads its own third order is a short pulse',
  async (kind) => {
    const signalOf = (pulse) =>
      datasetOf(
        natural(
          dephased,
          { kind: 'polarization', pulses: acting(pulse, [[2, 1]]), detector: { kind: 'integrated' } },
          { kind },
        ),
      );
    expect(
      relativeError(await signalOf(impulsive()), await signalOf(gaussian({ sigma: 1e-4 }))),
    ).toBeLessThan(1e-3);
  },
);
