import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { drude, fmoDynamics, largestMiss } from '../support/bath-studies.ts';
import {
  chain,
  dimerMisses,
  fiveSiteStudy,
  inStandardErrors,
  vibronicDimer,
} from '../support/hops-studies.ts';
import { datasetOf, named, relativeError } from '../support/measures.ts';
import { gaussian, natural, range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

describe('the references, at their own tolerances', () => {
  const dimer = reference('hops-dimer-response');
  const five = reference('hops-chain-populations');

  test('absorption with 10 000 trajectories', async () => {
    const experiment = {
      kind: 'absorption',
      t: dimer.expected.t_absorption,
      frequencies: [0],
      average: 'none',
    };
    const method = { kind: 'hops', depth: 10, window: 20, trajectories: 10_000 };
    const correlation = await datasetOf(natural(vibronicDimer(0.5), experiment, method), 'correlation');
    expect(largestMiss(correlation, dimer.expected['p=0.5'].absorption)).toBeLessThan(0.04);
  });

  test.each([
    [0.5, 'full', { depth: 10, trajectories: 1000 }],
    [1.8, 'full', { depth: 15, trajectories: 200 }],
    [0.5, 'adaptive', { depth: 10, trajectories: 200 }],
  ])('six pathways at p = %d in the %s basis', async (p, basis, method) => {
    const misses = await dimerMisses(dimer, p, { kind: 'hops', basis, ...method }, [
      [0, 2, 6],
      [0, 1, 2],
    ]);
    for (const miss of Object.values(misses)) expect(miss).toBeLessThan(8 / Math.sqrt(method.trajectories));
  });

  test.each([
    ['full', { basis: 'full', trajectories: 400 }, 0.01],
    ['adaptive', { auxiliaryError: 1e-3, trajectories: 1600 }, 0.02],
  ])('five sites in the %s basis', async (_basis, method, bias) => {
    const populations = await datasetOf(fiveSiteStudy(five, { depth: 10, timeStep: 5, ...method }));
    expect(largestMiss(populations, { re: five.expected.populations })).toBeLessThan(
      1.5 / Math.sqrt(method.trajectories) + bias,
    );
  });
});

describe('automatic settings', () => {
  test('FMO populations at 77 K', async () => {
    const { hamiltonian, cases } = reference('heom-fmo-populations').model;
    const study = fmoDynamics(hamiltonian, cases.kramer_77K_depth3, range(0, 400, 21));
    const exact = await datasetOf({ ...study, method: { kind: 'heom', tolerance: 0.005 } });
    const result = await runStudy({ ...study, method: { kind: 'hops', tolerance: 0.03 } });
    expect(relativeError(result.datasets[0], exact)).toBeLessThan(0.06);
    expect(result.warnings).toEqual([]);
  });

  test('the narrowed line of a J-aggregate, by adaptive clusters', async () => {
    const system = { ...chain(6, -300, []), temperature: 300, baths: [drude(35, 50)] };
    const experiment = { kind: 'absorption', frequencies: range(-1000, 200, 61), t: [0], average: 'none' };
    const exact = await datasetOf(
      { system, experiment, method: { kind: 'heom', depth: 4, padeTerms: 0 } },
      'lineshape',
    );
    const result = await runStudy({
      system,
      experiment,
      method: { kind: 'hops', basis: 'adaptive', trajectories: 128 },
    });
    expect(inStandardErrors(named(result, 'lineshape'), exact)).toBeLessThan(2);
  });
});

describe('2D spectra', () => {
  const grid = range(-2, 2, 9);
  const terms = [{ g: 0.6, w: { re: 1, im: 0.5 } }];
  const experiment = {
    kind: '2d',
    waitingTimes: [1.5],
    excitation: grid,
    detection: grid,
    broadening: 0.4,
    average: 'none',
  };
  const method = { kind: 'hops', depth: 4, timeStep: 0.25 };

  test('uncoupled sites give twice the signal of one', async () => {
    const pair = await datasetOf(natural(chain(2, 0, terms), experiment, { ...method, trajectories: 400 }));
    const single = await datasetOf(natural(chain(1, 0, terms), experiment, { kind: 'cumulant' }));
    expect(inStandardErrors(pair, { re: single.re.map((value) => 2 * value) })).toBeLessThan(2);
  });

  test('finite pulses and disorder', async () => {
    const system = chain(1, 0, terms, { energy: 20, disorder: 0.4 });
    const around = grid.map((value) => 20 + value);
    const pulsed = {
      ...experiment,
      excitation: around,
      detection: around,
      pulses: gaussian({ sigma: 0.25 }),
    };
    const sampled = await datasetOf(natural(system, pulsed, { ...method, trajectories: 96 }));
    const exact = await datasetOf(natural(system, pulsed, { kind: 'cumulant', samples: 32 }));
    expect(inStandardErrors(sampled, exact)).toBeLessThan(2);
  });
});
