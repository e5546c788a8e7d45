import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { UNITS } from '../../src-core/data/units.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { runStudy } from '../../src-core/index.ts';
import { listDiagrams } from '../../src-core/study/diagram-list.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { valueAt, withValue } from '../../src-renderer/forms/places.ts';
import { withDelayMoved } from '../../src-renderer/pulses/delay-edits.ts';
import {
  angleOf,
  fieldCount,
  polarizationAt,
  schemeOf,
  SCHEMES,
  withScheme,
} from '../../src-renderer/pulses/polarizations.ts';
import { PRESETS, withPreset } from '../../src-renderer/pulses/presets.ts';
import { fullWidthAtHalfMaximum, spectralProfile, timeProfile } from '../../src-renderer/pulses/profiles.ts';
import { withoutPulse, withPulseAdded, withShapeShared } from '../../src-renderer/pulses/pulse-edits.ts';
import { leverOf, scheduleOf } from '../../src-renderer/pulses/schedule.ts';
import { absorptionStudyOf } from '../../src-renderer/pulses/side-study.ts';
import { trainOf } from '../../src-renderer/pulses/train.ts';
import { readExample } from './examples.ts';

const PULSE = { shape: 'gaussian', fwhm: 15, carrier: 12500 };
const MONOMER: Study = {
  system: {
    kind: 'aggregate',
    sites: [{ energy: 12500, dipole: [1, 2, 2] }],
    relaxation: { opticalDephasingTime: 100 },
  },
  experiment: { kind: 'absorption' },
};

const withExperiment = (experiment: object) => withValue(MONOMER, ['experiment'], experiment);
const waitingFor = (waitingTimes: unknown) => withExperiment({ kind: '2d', waitingTimes, pulses: PULSE });
const preset = (name: string, study = MONOMER) =>
  withPreset(
    study,
    PRESETS.find((other) => other.name === name)!,
  );
const scheme = (name: string) => SCHEMES.find((other) => other.name === name)!;

function moved(study: Study, index: number, time: number) {
  const outcome = withDelayMoved(study, trainOf(study)!.gaps[1], index, time);
  return outcome && { ...outcome, grid: valueAt(outcome.study, ['experiment', 'waitingTimes']) };
}

describe('dragging', () => {
  test('keeps a list ascending, distinct and not negative, and follows the value that moves', () => {
    const lists = fc.uniqueArray(fc.nat(20), { minLength: 1 }).map((list) => list.sort((a, b) => a - b));
    const property = fc.property(lists, fc.nat(), fc.integer({ min: -5, max: 25 }), (list, draw, time) => {
      const others = list.filter((_value, index) => index !== draw % list.length);
      const wanted = Math.max(0, time);
      const outcome = moved(waitingFor(list), draw % list.length, time);
      const sorted = [...others, wanted].sort((a, b) => a - b);
      const expected = others.includes(wanted) ? [undefined, undefined] : [sorted, sorted.indexOf(wanted)];
      expect([outcome?.grid, outcome?.index]).toEqual(expected);
    });
    fc.assert(property, { seed: 1 });
  });

  test('stretches a range, and never turns it round', () => {
    const study = waitingFor({ start: 100, stop: 500, count: 5 });
    expect(moved(study, 0, 20)?.grid).toEqual({ start: 20, stop: 500, count: 5 });
    expect(moved(study, 2, 200)?.grid).toEqual({ start: 100, stop: 300, count: 5 });
    expect(moved(study, 4, 100)).toBeUndefined();
    expect(moved(study, 0, 600)).toBeUndefined();
  });

  test('moves a parameter in place of its field, and leaves a formula alone', () => {
    const study = {
      ...waitingFor(['wait', '2 * wait', '1 ps']),
      parameters: { wait: { value: 100, max: 500 } },
    };
    expect(moved(study, 0, 40)?.study).toEqual({ ...study, parameters: { wait: { value: 40, max: 500 } } });
    expect(moved(study, 1, 40)).toBeUndefined();
    expect(moved(study, 2, 900)?.grid).toEqual(['wait', '2 * wait', 900]);
  });

  test('any pulse of a 2D experiment changes the waiting time', () => {
    const train = trainOf(waitingFor([100]))!;
    expect([0, 1, 2].map((beam) => leverOf(train, beam))).toEqual(
      [-1, -1, 1].map((sign) => ({ gap: 1, sign })),
    );
  });

  test('where overlap is shaded, the engine has diagrams that need it', () => {
    const at = (delay: number) => {
      const study = withExperiment({ kind: 'pump-probe', pump: PULSE, probe: PULSE, delays: [delay] });
      const { overlaps } = scheduleOf(trainOf(study)!, [0], 100);
      return [overlaps.length > 0, listDiagrams(study).diagrams.some(({ needsOverlap }) => needsOverlap)];
    };
    expect([-50, 0, 50, 200].map(at)).toEqual([
      [true, true],
      [true, true],
      [true, true],
      [false, false],
    ]);
  });
});

test('the widths that are read out obey the time-bandwidth products, and a chirp stretches a Gaussian', () => {
  const widthsOf = (change: object) => {
    const study = withExperiment({ kind: '2d', waitingTimes: [0], pulses: { ...PULSE, ...change } });
    const envelope = trainOf(study)!.beams[0].pulse!.envelope!;
    const [time, angular] = [timeProfile(envelope, 2), spectralProfile(envelope)].map(fullWidthAtHalfMaximum);
    return {
      time,
      product: (time * angular) / (2 * Math.PI),
      wavenumbers: angular / UNITS.spectroscopic.angular,
    };
  };
  expect(widthsOf({}).time).toBeCloseTo(15, 2);
  expect(widthsOf({}).product).toBeCloseTo(0.4413, 3);
  expect(widthsOf({ shape: 'sech' }).product).toBeCloseTo(0.3148, 3);
  expect(widthsOf({ chirp: 300 }).time).toBeCloseTo(15 * Math.hypot(1, (4 * Math.LN2 * 300) / 15 ** 2), 1);
  expect(widthsOf({ chirp: 300 }).wavenumbers).toBeCloseTo(981.3, 0);
});

describe('polarizations', () => {
  const line = [12500];
  const experiments = [
    { kind: '2d', waitingTimes: [200], excitation: line, detection: line },
    { kind: '2d', waitingTimes: [200], excitation: line, detection: line, localOscillator: PULSE },
    { kind: '2d-fluorescence', waitingTimes: [200], excitation: line, detection: line },
    { kind: 'pump-probe', delays: [200], detection: line },
  ];

  // One dipole: ⟨XXXX⟩ = 1/5, ⟨XXYY⟩ = 1/15, 1/9 at the magic angle, and nothing double-crossed.
  test.each(experiments)('give the orientational factors of one dipole in $kind', async (experiment) => {
    const signalWith = async (name: string) => {
      // Each scheme must undo whatever the one before it has set.
      const study = withScheme(
        withScheme(withExperiment(experiment), scheme('Double-crossed')),
        scheme(name),
      );
      expect(schemeOf(study, trainOf(study)!)?.name).toBe(name);
      return (await runStudy(study)).datasets[0].re[0];
    };
    const parallel = await signalWith('Parallel');
    expect((await signalWith('Crossed')) / parallel).toBeCloseTo(5 / 15, 8);
    expect((await signalWith('Magic angle')) / parallel).toBeCloseTo(5 / 9, 8);
    const hasFourFields = fieldCount(trainOf(withExperiment(experiment))!) === 4;
    expect(hasFourFields ? (await signalWith('Double-crossed')) / parallel : 0).toBeCloseTo(0, 8);
  });

  test('are read back as the angles that were typed', () => {
    const angles = [0, 90, -22.5, 'theta + 10'];
    expect(angles.map(polarizationAt).map(angleOf)).toEqual(angles);
    expect([[0, 1, 0], [1, 1, 0], [0, 0, 1], 'z'].map(angleOf)).toEqual([
      90,
      undefined,
      undefined,
      undefined,
    ]);
  });

  test('stay with their pulses when all take one shape, and leave no trace once parallel again', () => {
    const crossed = withScheme(waitingFor([0]), scheme('Crossed'));
    const shared = withShapeShared(withValue(crossed, ['experiment', 'pulses', 1, 'fwhm'], 30), 1);
    const wider = { ...PULSE, fwhm: 30 };
    expect(valueAt(shared, ['experiment', 'pulses'])).toEqual([
      wider,
      wider,
      { ...wider, polarization: 'y' },
    ]);
    expect(withScheme(crossed, scheme('Parallel'))).toEqual(waitingFor([0]));
  });
});

describe('presets', () => {
  const examples = ['dimer-2d', 'carbonyl-2d-ir', 'own-levels', 'fmo-absorption', 'vibronic-pump-probe'];

  test.each(PRESETS)('$name suits systems of every kind', ({ name }) => {
    for (const study of [MONOMER, ...examples.map(readExample)])
      expect(estimateStudy(preset(name, study)).seconds).toBeGreaterThan(0);
  });

  test.each(PRESETS)('$name gives a signal for a dimer, without warnings', async ({ name }) => {
    const { system, parameters } = readExample('dimer-2d');
    const { datasets, warnings } = await runStudy(preset(name, { ...MONOMER, system, parameters }));
    expect(datasets[0].re.reduce((sum, value) => sum + Math.abs(value), 0)).toBeGreaterThan(0);
    expect(warnings).toEqual([]);
  });

  test('keep the pulse that the user has shaped', () => {
    const pump = { shape: 'sech', fwhm: 40, carrier: '790 nm', chirp: 50 };
    const study = preset('2D spectrum', withExperiment({ kind: 'pump-probe', pump, delays: [0] }));
    expect(valueAt(study, ['experiment', 'pulses'])).toEqual(pump);
  });
});

test('a pulse is added and removed with its delay', () => {
  const echo = preset('Photon echo');
  const longer = withPulseAdded(echo);
  expect(listDiagrams(longer).diagrams[0].name.split(' ')).toHaveLength(5);
  expect(withoutPulse(longer, 3)).toEqual(echo);
});

test('the absorption is computed anew only when the system changes', () => {
  const study = readExample('dimer-2d');
  const after = (name: string) => absorptionStudyOf(withValue(study, ['parameters', name, 'value'], 33));
  expect(after('pulseDuration')).toEqual(absorptionStudyOf(study));
  expect(after('angle').parameters).toMatchObject({ angle: 33 });
  const swept = { ...study, sweep: { J: ['2 * pulseDuration', 0] } };
  expect(absorptionStudyOf(swept).parameters).toMatchObject({ J: '2 * pulseDuration', pulseDuration: 15 });
});
