import { describe, expect, test } from 'vitest';
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import { type FitResult, prepareMeasurement, proposeFit, runFit } from '../../src-core/index.ts';
import { HAS_LAB_FILES, labBytes, readLabFile } from '../formats/read/lab-files.ts';
import { DIMER_START, DIMER_TRUTH, dimerStudies, noisy, pullsOf, simulated, VIBRONIC } from './support.ts';

describe.skipIf(!HAS_LAB_FILES)('the absorption of the TDBC monomer', () => {
  const file = 'tdbc-monomer-absorption.dat';
  /** From SciPy's least squares, with a Poisson progression of Gaussians. */
  const EXPECTED = {
    origin: [19462.7, 3.4],
    omega: [1133.6, 11.0],
    S: [0.4702, 0.0074],
    sigma: [437.8, 3.6],
  };

  test.each([
    { origin: 19400, omega: 1200, S: 0.5, sigma: 400 },
    { origin: 19000, omega: 800, S: 1, sigma: 600 },
    { origin: 19800, omega: 1500, S: 0.2, sigma: 300 },
  ])('gives the reference fit from %o', async (parameters) => {
    const targets = [{ study: VIBRONIC, dataset: 'lineshape', file }];
    const result = await runFit({ parameters, targets }, { readFile: labBytes });
    for (const [name, [value, error]] of Object.entries(EXPECTED)) {
      expect(Math.abs(result.parameters[name].value - value)).toBeLessThan(0.05 * error);
      expect(Math.abs(result.parameters[name].standardError! / error - 1)).toBeLessThan(0.015);
    }
    const [{ scale, offset, rms }] = result.targets;
    // A Gaussian line shape of unit dipole peaks at √(π/2) ħ/3σ.
    const peak = Math.sqrt(Math.PI / 2) / (3 * result.parameters.sigma.value * 1.883652e-4);
    expect(scale * peak).toBeCloseTo(1.346, 3);
    expect(offset).toBeCloseTo(0.0383, 3);
    expect(Math.abs(rms - 0.01541)).toBeLessThan(1e-5);
    expect(result.warnings.join()).toMatch(/taken as eV.*Neighbouring residuals are alike/);
  });

  test('is fitted at least as well by the model that is proposed for it', async () => {
    const [data] = (await readLabFile(file)).datasets;
    const { study, parameters } = proposeFit(data);
    const result = await runFit({ parameters, targets: [{ study, data }] });
    expect(result.targets[0].rms).toBeLessThan(0.01541);
    expect(Math.abs(result.parameters.omega.value - 1134)).toBeLessThan(50);
  });
});

describe('a joint fit of a dimer’s absorption and 2D spectra', async () => {
  const studies = dimerStudies(12, [200]);
  const exact = await Promise.all(studies.map((study) => simulated(study)));
  const drawn = (seed: number) =>
    exact.map((dataset, index) => noisy(dataset, [0.01, 0.03][index], seed, index));
  const fitTo = (data: MeasuredDataset[], parameters: object = DIMER_START) =>
    runFit({ parameters, targets: studies.map((study, index) => ({ study, data: data[index] })) });

  test('recovers exact data', async () => {
    const { parameters, status } = await fitTo(exact as MeasuredDataset[]);
    expect(status).toBe('converged');
    for (const [name, truth] of Object.entries(DIMER_TRUTH))
      expect(parameters[name].value / truth).toBeCloseTo(1, 5);
  });

  test('has error bars that cover the truth about two times in three', { timeout: 120_000 }, async () => {
    const pulls: number[] = [];
    for (let seed = 1; seed <= 60; seed++)
      pulls.push(...pullsOf(await fitTo(drawn(seed), DIMER_TRUTH), DIMER_TRUTH));
    const covered = pulls.filter((pull) => Math.abs(pull) < 1).length / pulls.length;
    // The five parameters of a draw are correlated, so this share scatters by about 0.05.
    expect(Math.abs(covered - 0.683)).toBeLessThan(0.12);
    expect(Math.abs(Math.hypot(...pulls) / Math.sqrt(pulls.length) - 1)).toBeLessThan(0.25);
  });

  test('is not changed by descending axes, overlapping masks or a factor of 1000', async () => {
    const masked = (data: MeasuredDataset, ...ranges: [number, number][]) =>
      prepareMeasurement(
        data,
        ranges.map((frequency) => ({ kind: 'mask', ranges: { frequency } })),
      ).dataset;
    const reversed = (data: MeasuredDataset) => ({
      ...data,
      axes: data.axes.map((axis) => ({ ...axis, values: axis.values.toReversed() })),
      re: data.re.toReversed(),
    });
    const [absorption, map] = drawn(99);
    const plain = await fitTo([masked(absorption, [12500, 12600]), map]);
    const figures = ({ parameters }: FitResult) =>
      Object.values(parameters).flatMap((own) => [own.value, own.standardError!]);
    const changed = await fitTo([
      masked(reversed(absorption), [12580, 12500], [12540, 12600]),
      reversed({ ...map, re: map.re.map((value) => 1000 * value) }),
    ]);
    figures(changed).forEach((figure, index) => expect(figure / figures(plain)[index]).toBeCloseTo(1, 6));
    expect(changed.targets.map(({ count }) => count)).toEqual([100, 144]);
    expect(changed.targets[1].scale / plain.targets[1].scale).toBeCloseTo(1000, 3);
    expect(Math.max(...pullsOf(plain, DIMER_TRUTH).map(Math.abs))).toBeLessThan(3);
    expect(plain.warnings).toEqual([]);
  });
});
