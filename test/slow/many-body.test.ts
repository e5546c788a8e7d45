/** The checks of the papers on many spins and on circuits that take too long for every run. */
import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import {
  BATHS,
  datasetOf,
  errorOf,
  ISING,
  isingPair,
  isingStudy,
  quenchStudy,
  transferRate,
  triadStudy,
  XYZ,
  xyzDynamics,
  xyzSteady,
} from '../many-body/support.ts';

test('low-rank follows the 3 × 3 XYZ lattice', async () => {
  expect(
    errorOf(
      await runStudy(xyzDynamics(3, 3, { kind: 'low-rank' })),
      'Mz',
      XYZ.expected['3x3'].dynamics_Jy_1.Mz,
    ),
  ).toBeLessThan(1e-3);
});

test('the neural steady state of the 2 × 2 lattice is right, summed or sampled, and gains from hidden units', async () => {
  const { Mz, Sxx0 } = XYZ.expected['2x2'].steady;
  const [summed, sampled, small] = await Promise.all(
    [{}, { sampling: 'metropolis', configurations: 500 }, { hiddenDensity: 1 }].map((fields) =>
      runStudy(xyzSteady(2, 2, 1.2, { kind: 'neural', ...fields })),
    ),
  );
  for (const result of [summed, sampled]) {
    expect(errorOf(result, 'Mz', [Mz[7]])).toBeLessThan(0.03);
    expect(errorOf(result, 'Sxx0', [Sxx0[7]])).toBeLessThan(0.02);
  }
  expect(summed.errorEstimate).toBeLessThan(small.errorEstimate);
  expect(errorOf(await runStudy(xyzSteady(2, 2, 1, { kind: 'neural' })), 'Sxx0', [0])).toBeLessThan(1e-3);
});

test('the low-rank circuit follows the 2 × 2 Ising lattice', async () => {
  const result = await runStudy(
    isingStudy('santos_2x2', {
      kind: 'low-rank-circuit',
      generators: 'hamiltonian',
      rank: 5,
      layers: 4,
      step: 0.005,
    }),
  );
  for (const name of ['sx', 'sz'])
    expect(errorOf(result, name, ISING.expected.santos_2x2[name])).toBeLessThan(0.03);
  expect(datasetOf(result, 'trace').re.at(-1)).toBeCloseTo(0.97, 2);
});

test('the neural circuit follows a quench of six spins, and the jumps of three', async () => {
  expect(
    errorOf(
      await runStudy(quenchStudy({ kind: 'neural-circuit', hiddenDensity: 8 })),
      'X0',
      ISING.expected.lee_quench_6.X0,
    ),
  ).toBeLessThan(0.03);
  const open = await runStudy(isingStudy('lee_open_3', { kind: 'neural-circuit' }, 17));
  for (const name of ['X0', 'Z0']) {
    const { re, standardError } = datasetOf(open, name);
    re.forEach((value, at) =>
      expect(Math.abs(value - ISING.expected.lee_open_3[name][at])).toBeLessThan(
        0.05 + 3 * standardError[at],
      ),
    );
  }
});

test.each(['vectorized', 'weighted'])('the %s QITE follows the Ising pair to its end', async (algorithm) => {
  const name = 'kamakari_ising_gamma_0.1';
  expect(
    errorOf(
      await runStudy(isingStudy(name, { kind: 'qite', algorithm, step: 0.01 })),
      'sz',
      ISING.expected[name].sz,
    ),
  ).toBeLessThan(0.01);
});

test.each([5, 0.5])(
  '2000 trajectories give the Ising pair whose bath forgets at the rate %d',
  async (gamma) => {
    const result = await runStudy(
      isingPair(gamma, {
        kind: 'diffusion-circuit',
        integration: 'direct',
        levels: 3,
        trajectories: 2000,
        tolerance: 0.01,
      }),
    );
    expect(
      errorOf(result, 'overlap', BATHS.expected.guo_ising_pair[`gamma_${gamma}`].overlap_0),
    ).toBeLessThan(0.05);
  },
);

test.each(['bent', 'linear'])(
  'the dilated secular equation gives the transfer rate of the %s triad',
  async (shape) => {
    const result = await runStudy(
      triadStudy(shape, { kind: 'svd-dilation', source: { kind: 'redfield', lambShift: true } }),
    );
    expect(
      Math.abs(transferRate(result) / BATHS.expected.dan_triad[shape].paper_table_2_per_s.lindblad - 1),
    ).toBeLessThan(0.005);
  },
);
