import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { bytesInUse } from '../../src-core/numerics/memory.ts';
import {
  correlationError,
  datasetOf,
  deviation,
  DIMER_ABSORPTION,
  dimerStudy,
  errorOf,
  fieldIsing,
  studyOf,
  XYZ,
  xyzDynamics,
  xyzSteady,
} from './support.ts';

const lowRank = (fields = {}) => ({ kind: 'low-rank', ...fields });

test('the 3 × 2 XYZ lattice follows QuTiP, and a rank that is too low says so', async () => {
  const { Mz } = XYZ.expected['3x2'].dynamics_Jy_1;
  const [adaptive, narrow, wide] = await Promise.all(
    [{}, { rank: 7 }, { rank: 22 }].map((fields) => runStudy(xyzDynamics(3, 2, lowRank(fields)))),
  );
  expect(errorOf(adaptive, 'Mz', Mz)).toBeLessThan(1e-3);
  expect(adaptive.settings.highestRank).toBeLessThan(32);
  expect(adaptive.warnings).toEqual([]);
  expect(errorOf(wide, 'Mz', Mz)).toBeLessThan(1e-3);
  expect(errorOf(narrow, 'Mz', Mz)).toBeGreaterThan(3e-3);
  expect(narrow.warnings.join()).toMatch(/At rank 7 a weight/);
  expect(Math.max(...datasetOf(narrow, 'lostWeight').re)).toBeGreaterThan(errorOf(narrow, 'Mz', Mz));
});

test('the rank of the Ising lattice rises and falls with its entropy', async () => {
  const { Mz, entropy, purity } = XYZ.expected.ising_3x2.dynamics;
  const result = await runStudy(fieldIsing(3, 2, lowRank()));
  expect(errorOf(result, 'Mz', Mz)).toBeLessThan(1e-3);
  expect(errorOf(result, 'entropy', entropy)).toBeLessThan(5e-3);
  expect(errorOf(result, 'purity', purity)).toBeLessThan(1e-3);
  expect(datasetOf(result, 'rank').re.at(-1)).toBeLessThan(result.settings.highestRank / 3);
  expect(errorOf(await runStudy(fieldIsing(3, 2, lowRank({ rank: 7 }))), 'Mz', Mz)).toBeLessThan(1e-2);
});

test('rank 3 gives the phase-flip error of a cat qubit, with unit trace', async () => {
  const levels = [...Array(24).keys()];
  const factorial = (count) => (count < 2 ? 1 : count * factorial(count - 1));
  const cat = levels.map((level) =>
    level % 2 ? 0 : 2 ** level / Math.sqrt(factorial(level) * Math.cosh(4)),
  );
  const diagonal = (entryOf) =>
    levels.map((row) => levels.map((column) => (row === column ? entryOf(row) : 0)));
  const system = {
    kind: 'spins',
    count: 0,
    modes: [{ levels: 24 }],
    hamiltonian: '0.05 (b1 + bd1)',
    jumps: [
      { operator: 'b1 b1 - 4', rate: 1 },
      { operator: 'b1', rate: 1e-3 },
    ],
  };
  const observables = { even: diagonal((level) => 1 - (level % 2)), trace: diagonal(() => 1) };
  const result = await runStudy(
    studyOf(
      system,
      { kind: 'dynamics', initial: { state: cat }, t: [7.854], observables },
      lowRank({ rank: 3 }),
    ),
  );
  expect(Math.abs(datasetOf(result, 'even').re[0] / 0.03528 - 1)).toBeLessThan(0.05);
  expect(datasetOf(result, 'trace').re[0]).toBeCloseTo(1, 8);
});

test("a dimer's dipole correlation has its closed form", async () => {
  const result = await runStudy(dimerStudy(DIMER_ABSORPTION, lowRank({ tolerance: 1e-4 })));
  expect(correlationError(result)).toBeLessThan(1e-4);
  expect(result.settings.differenceFromExact).toBeLessThan(1e-3);
});

test('a coherence between manifolds keeps its optical phase, at times in any order', async () => {
  const experiment = {
    kind: 'dynamics',
    initial: { state: [0.6, 0.8] },
    t: [3, 0, 1],
    observables: {
      x: [
        [0, 1],
        [1, 0],
      ],
    },
  };
  const system = {
    kind: 'levels',
    hamiltonian: [
      {
        operator: [
          [0, 0],
          [0, 50],
        ],
      },
    ],
    dipole: {
      x: [
        [0, 1],
        [1, 0],
      ],
    },
    jumps: [
      {
        operator: [
          [0, 1],
          [0, 0],
        ],
        rate: 0.4,
      },
    ],
  };
  const { re } = datasetOf(await runStudy(studyOf(system, experiment, lowRank())), 'x');
  expect(
    deviation(
      re,
      experiment.t.map((time) => 0.96 * Math.cos(50 * time) * Math.exp(-0.2 * time)),
    ),
  ).toBeLessThan(1e-3);
});

test('steady states agree with QuTiP, and nothing is left in memory', async () => {
  const { Mz, Sxx0 } = XYZ.expected['2x2'].steady;
  const result = await runStudy(xyzSteady(2, 2, 1.2, lowRank()));
  expect(errorOf(result, 'Mz', [Mz[7]])).toBeLessThan(1e-3);
  expect(errorOf(result, 'Sxx0', [Sxx0[7]])).toBeLessThan(1e-3);
  const held = bytesInUse();
  await runStudy(xyzSteady(2, 2, 1.2, lowRank()));
  expect(bytesInUse()).toBe(held);
  expect(errorOf(await runStudy(xyzSteady(2, 2, 0.9, lowRank())), 'Mz', [-1])).toBeLessThan(1e-9);
});

test('what it cannot give is refused', async () => {
  await expect(runStudy(dimerStudy({ kind: '2d', waitingTimes: [0] }, lowRank()))).rejects.toThrow(
    /gives only dynamics/,
  );
  const study = dimerStudy(DIMER_ABSORPTION, lowRank());
  const baths = [{ kind: 'drude', reorganization: 30, correlationTime: 50 }];
  await expect(runStudy({ ...study, system: { ...study.system, baths } })).rejects.toThrow(
    /ignore the system's baths/,
  );
});
