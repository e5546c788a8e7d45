import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { Device } from '../../src-core/methods/circuits/device.ts';
import { LayeredMixture } from '../../src-core/methods/circuits/low-rank.ts';
import { mixtureEquations } from '../../src-core/methods/circuits/mixture-equations.ts';
import { pauliFrom, stringOn, sumOn } from '../../src-core/methods/circuits/pauli.ts';
import { complex } from '../../src-core/numerics/complex.ts';
import { addKet, dot } from '../../src-core/numerics/ket.ts';
import { Random } from '../../src-core/numerics/random.ts';
import {
  correlationError,
  datasetOf,
  DIMER_ABSORPTION,
  dimerStudy,
  errorOf,
  ISING,
  isingStudy,
  studyOf,
} from '../many-body/support.ts';
import { IDEAL, randomKet, stateOfText } from './support.ts';

const circuit = (fields = {}) => ({ kind: 'low-rank-circuit', ...fields });
const PAPER = {
  generators: 'hamiltonian',
  layers: 2,
  rank: 4,
  step: 0.01,
  regularizer: 'smooth',
  regularization: 1e-4,
};
const worstOf = (result, name) =>
  Math.max(...['sx', 'sz'].map((key) => errorOf(result, key, ISING.expected[name][key])));

test('two spins follow QuTiP with the settings of the paper, and the exported circuits hold the result', async () => {
  const result = await runStudy(isingStudy('santos_2', circuit(PAPER)));
  expect(worstOf(result, 'santos_2')).toBeLessThan(0.03);
  expect(datasetOf(result, 'trace').re.at(-1)).toBeCloseTo(1, 5);
  const parts = result.circuits.slice(0, 4).map((own) => {
    const ket = stateOfText(own);
    return Number(/is (\S+)\.$/.exec(own.description)[1]) * dot(ket, stringOn(pauliFrom('XI'), ket));
  });
  expect(parts.reduce((a, b) => a + b)).toBeCloseTo(datasetOf(result, 'X0').re.at(-1), 3);
});

test('the defaults serve both ansatzes', async () => {
  expect(worstOf(await runStudy(isingStudy('santos_2x2', circuit(), 9)), 'santos_2x2')).toBeLessThan(0.01);
  expect(
    worstOf(await runStudy(isingStudy('santos_2', circuit({ ansatz: 'separate' }))), 'santos_2'),
  ).toBeLessThan(1e-3);
});

test.each(['shared', 'separate'])(
  'measured M and V equal those from finite differences, for the %s ansatz',
  (ansatz) => {
    const random = new Random(2);
    const sumOf = (...strings) =>
      strings.map((letters) => ({
        ...pauliFrom(letters),
        factor: complex(random.normal(), random.normal()),
      }));
    const drift = sumOf('XI', 'ZZ', 'IY', 'II');
    const register = {
      qubits: 2,
      hamiltonian: drift,
      drift,
      jumps: [sumOf('XI', 'YZ')],
      start: [{ weight: 1, ket: randomKet(4, random) }],
    };
    const mixture = new LayeredMixture(register, { rank: 3, layers: 1, ansatz, generators: 'model' });
    const parameters = mixture.first.map(() => random.uniform());
    const outer = (ket, bra) =>
      Float64Array.from(
        [0, 2, 4, 6].flatMap((at) => [...addKet(new Float64Array(8), ket, complex(bra[at], -bra[at + 1]))]),
      );
    const summed = (own, termsOf) =>
      mixture
        .at(own)
        .states.reduce(
          (total, { weight, ket }) =>
            termsOf(ket).reduce((sum, term) => addKet(sum, term, complex(weight)), total),
          new Float64Array(32),
        );
    const densityAt = (index, change) =>
      summed(parameters.with(index, parameters[index] + change), (ket) => [outer(ket, ket)]);
    const slopes = Array.from(parameters.subarray(1), (_, index) =>
      addKet(densityAt(index, 1e-5), densityAt(index, -1e-5), complex(-1)).map((value) => value / 2e-5),
    );
    const flow = summed(parameters, (ket) => [
      outer(sumOn(drift, ket), ket),
      outer(ket, sumOn(drift, ket)),
      outer(...[0, 1].map(() => sumOn(register.jumps[0], ket))),
    ]);
    // The second device measures string by string.
    for (const settings of [IDEAL, { ...IDEAL, gateError: 1e-15 }]) {
      const { matrix, forces } = mixtureEquations(new Device(settings), mixture.at(parameters), register);
      slopes.forEach((slope, row) => {
        expect(forces[row]).toBeCloseTo(dot(slope, flow), 7);
        slopes.forEach((other, column) =>
          expect(matrix[row * slopes.length + column]).toBeCloseTo(dot(slope, other), 7),
        );
      });
    }
  },
);

test('at full rank the error bound stays above the true distance', async () => {
  const study = isingStudy('santos_2', circuit(PAPER));
  const strings = ['', 'X1', 'Y1', 'Z1']
    .flatMap((first) => ['', 'X2', 'Y2', 'Z2'].map((second) => `${first} ${second}`.trim()))
    .slice(1);
  const observables = Object.fromEntries(strings.map((string) => [string, string]));
  const result = await runStudy({ ...study, experiment: { ...study.experiment, observables } });
  const ratios = datasetOf(result, 'errorBound')
    .re.slice(1)
    .map((bound, before) => {
      const misses = strings.map(
        (name) => datasetOf(result, name).re[before + 1] - datasetOf(result, `${name}Exact`).re[before + 1],
      );
      return Math.hypot(...misses) / 2 / bound;
    });
  expect(Math.max(...ratios)).toBeLessThanOrEqual(1);
  expect(Math.max(...ratios)).toBeGreaterThan(0.3);
});

test('shots give error bars and a bill, and faulty gates a bias that is warned of', async () => {
  const fields = { shots: 20_000 };
  const sampled = await runStudy(isingStudy('santos_2', circuit(fields), 13));
  expect(worstOf(sampled, 'santos_2')).toBeLessThan(0.1);
  expect(datasetOf(sampled, 'sx').standardError[1]).toBeCloseTo(Math.sqrt(1 / 40_000), 3);
  expect(sampled.settings.totalShots).toBe(20_000 * sampled.settings.circuitsRun);
  const faulty = await runStudy(isingStudy('santos_2', circuit({ ...fields, gateError: 0.05 }), 13));
  expect(faulty.warnings.join()).toMatch(/no faulty gate.*differs from the exact one/);
});

test('a mixed start and absorption are served', async () => {
  const state = [
    [0.5, 0.1, 0, 0],
    [0.1, 0.3, 0, 0],
    [0, 0, 0.2, 0],
    [0, 0, 0, 0],
  ];
  const { system, experiment } = isingStudy('santos_2', {}, 5);
  const mixed = await runStudy(
    studyOf(system, { ...experiment, initial: { state } }, circuit({ ansatz: 'separate' })),
  );
  expect(mixed.settings.differenceFromExact).toBeLessThan(2e-3);
  expect(correlationError(await runStudy(dimerStudy(DIMER_ABSORPTION, circuit({ layers: 2 }))))).toBeLessThan(
    1e-3,
  );
});
