import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import {
  correlationError,
  datasetOf,
  deviation,
  DIMER_ABSORPTION,
  dimerStudy,
  errorOf,
  ISING,
  isingStudy,
} from '../many-body/support.ts';

const qite = (fields) => ({ kind: 'qite', step: 0.01, ...fields });
const emitterError = async (fields) =>
  errorOf(
    await runStudy(isingStudy('kamakari_tls', qite(fields))),
    'populations',
    ISING.expected.kamakari_tls.population_0,
  );

test.each(['vectorized', 'weighted'])(
  'the %s algorithm follows QuTiP, with an error of first order',
  async (algorithm) => {
    const error = await emitterError({ algorithm });
    expect(error).toBeLessThan(0.005);
    expect((await emitterError({ algorithm, step: 0.05 })) / error).toBeCloseTo(5, 0);
    expect(await emitterError({ algorithm, shots: 8192, readoutError: 0.02 })).toBeLessThan(0.05);
    const name = 'kamakari_ising_gamma_0.1';
    expect(
      errorOf(await runStudy(isingStudy(name, qite({ algorithm }), 9)), 'sz', ISING.expected[name].sz),
    ).toBeLessThan(0.01);
  },
);

test('the weights keep their sum', async () => {
  const { re } = datasetOf(
    await runStudy(isingStudy('kamakari_ising_gamma_1', qite({ algorithm: 'weighted' }), 5)),
    'trace',
  );
  expect(deviation(re, [1, 1, 1, 1, 1])).toBeLessThan(1e-12);
});

test('fewer strings are solved for, and a list of the wrong length is refused', async () => {
  expect(await emitterError({ strings: 'local' })).toBeCloseTo(await emitterError({}), 6);
  const error = await emitterError({ strings: ['XZ', 'YX', 'YZ', 'ZX'] });
  expect([error > 0.01, error < 0.03]).toEqual([true, true]);
  await expect(emitterError({ strings: ['XZ', 'Y'] })).rejects.toThrow(/strings\[#2\]: needs 2 letters/);
});

test("a dimer's absorption has its closed form", async () => {
  expect(
    correlationError(await runStudy(dimerStudy(DIMER_ABSORPTION, qite({ algorithm: 'weighted', step: 1 })))),
  ).toBeLessThan(0.01);
});
