import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { datasetOf, normOf, relativeError, tabulated } from '../support/measures.ts';
import { range } from '../support/models.ts';
import { add, c, cis, mul } from '../support/oracle.ts';
import { reference, studyOf } from '../support/reference-studies.ts';

const signals = ['uf2-smallwood', 'uf2-dimer-2d', 'uf2-vibronic-ta'].flatMap((file) => {
  const { model, expected } = reference(file);
  return Object.entries(model.signals).map(([name, signal]) => ({
    name,
    model,
    signal,
    expected: expected[name],
  }));
});

describe.each(['uf2', 'direct'])('signals computed with UFSS, by %s', (propagator) => {
  test.each(signals)('$name converges to 1e-5', async ({ model, signal, expected }) => {
    const P = await datasetOf(studyOf(model, signal, { propagator, tolerance: 1e-6 }), 'P');
    expect(relativeError(P, expected)).toBeLessThan(1e-6);
  });

  test.each(signals)(
    '$name meets the default tolerance, and knows its error',
    async ({ model, signal, expected }) => {
      const result = await runStudy(studyOf(model, signal, { propagator }));
      const error = relativeError(result.datasets[0], expected);
      expect(error).toBeLessThan(1e-3);
      expect(result.errorEstimate).toBeLessThan(1e-3);
      expect(result.errorEstimate).toBeGreaterThan(error / 3);
      expect(result.warnings).toEqual([]);
    },
  );

  test("Smallwood's closed-form spectrum comes to 1 % with at most 25 points per pulse", async () => {
    const { model, expected } = reference('uf2-smallwood');
    const { w_tau: excitation, T: waits, w_t: detection } = model.spectrum_axes;
    const times = range(-7.5, 70, 156);
    const signal = { ...model.signals.rephasing_pulse_order_only, delays: [times, waits], t: times };
    const { datasets, settings } = await runStudy(studyOf(model, signal, { propagator, pulsePoints: 25 }));
    const at = (index) => c(datasets[0].re[index], datasets[0].im[index]);
    const spectrum = tabulated([excitation, [0, 1], detection], (first, wait, second) => {
      const terms = times.flatMap((tau, i) =>
        times.map((t, k) => mul(at((2 * i + wait) * 156 + k), cis(second * t - first * tau))),
      );
      return mul(terms.reduce(add), c(0.25 / (2 * Math.PI)));
    });
    expect(settings.pulsePoints).toBeLessThanOrEqual(25);
    expect(relativeError(spectrum, expected.spectrum_pulse_order_only)).toBeLessThan(1e-3);
  });
});

test.each(signals.filter(({ name }) => /all_diagrams|decay_to_ground|displaced/.test(name)))(
  'RKE reproduces $name',
  async ({ model, signal, expected }) => {
    expect(
      relativeError(await datasetOf(studyOf(model, signal, { propagator: 'rke' })), expected),
    ).toBeLessThan(1e-3);
  },
);

test("RKE's error falls as the square of its step", async () => {
  const { model, signal, expected } = signals[0];
  const errorWith = async (pulsePoints) =>
    relativeError(
      await datasetOf(studyOf(model, signal, { propagator: 'rke', pulsePoints, tolerance: 1e-5 })),
      expected,
    );
  expect((await errorWith(80)) / (await errorWith(160))).toBeCloseTo(4, 0);
});

test('dephasing 400 times quicker than the pulse stays finite, and the propagators agree', async () => {
  const { model } = reference('uf2-dimer-2d');
  const lindblad = model.lindblad.map((jump) => (jump.family === 'd1' ? { ...jump, rate: 400 } : jump));
  const run = (method) =>
    datasetOf(studyOf(model, { ...model.signals.rephasing_fixed_xxxx, lindblad }, method));
  const exact = await run({ propagator: 'direct', tolerance: 1e-6 });
  expect(normOf(exact)).toBeGreaterThan(0);
  expect(relativeError(await run({ propagator: 'uf2' }), exact)).toBeLessThan(1e-3);
  expect(relativeError(await run({ propagator: 'uf2', tolerance: 1e-6 }), exact)).toBeLessThan(2e-6);
});

describe.each(Object.keys(reference('uf2-workloads').model))('the workload %s', (name) => {
  const { model: models, expected } = reference('uf2-workloads');
  const [model, { sample, l2_norm_of_whole_array: norm }] = [models[name], expected[name]];

  test('converges to its sample and norm, and meets the default tolerance over the whole array', async () => {
    const converged = await datasetOf(studyOf(model, model.signal, { tolerance: 1e-6 }));
    const sampled = await datasetOf(
      studyOf(model, { ...model.signal, delays: sample.delays, t: sample.t }, { tolerance: 1e-6 }),
    );
    expect(relativeError(sampled, sample.P)).toBeLessThan(1e-5);
    expect(normOf(converged) / norm).toBeCloseTo(1, 5);
    expect(relativeError(await datasetOf(studyOf(model, model.signal)), converged)).toBeLessThan(1e-3);
  });
});
