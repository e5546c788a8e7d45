import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { bondsOf } from '../../src-core/systems/spins/lattice.ts';
import {
  datasetOf,
  errorOf,
  ISING,
  isingStudy,
  quenchStudy,
  studyOf,
  XYZ,
  xyzDynamics,
  xyzSteady,
} from './support.ts';

const EXACT = { kind: 'lindblad', tolerance: 1e-7 };
const dynamics = (state, more = {}) => ({ kind: 'dynamics', initial: { state }, t: [0, 1, 2], ...more });

test('lattices have the bonds of the reference', () => {
  for (const [name, bonds] of Object.entries(XYZ.model.bonds)) {
    const [columns, rows] = name.split('x').map(Number);
    const own = bondsOf({ columns, rows, periodic: true }).map((bond) => bond.toSorted().join());
    expect(own.toSorted()).toEqual(bonds.map(String).toSorted());
  }
  expect(bondsOf({ columns: 3, rows: 3 })).toHaveLength(12);
  expect(bondsOf({ columns: 4, rows: 3, periodic: true, triangular: true })).toHaveLength(36);
});

test('Lindblad dynamics and steady states of spins agree with QuTiP', async () => {
  const emitter = await runStudy(isingStudy('kamakari_tls', EXACT));
  expect(errorOf(emitter, 'populations', ISING.expected.kamakari_tls.population_0)).toBeLessThan(1e-6);
  expect(errorOf(emitter, 'Y0', ISING.expected.kamakari_tls.Y)).toBeLessThan(1e-6);
  expect(
    errorOf(await runStudy(isingStudy('lee_open_3', EXACT)), 'Z0', ISING.expected.lee_open_3.Z0),
  ).toBeLessThan(1e-6);
  expect(errorOf(await runStudy(quenchStudy(EXACT)), 'X0', ISING.expected.lee_quench_6.X0)).toBeLessThan(
    1e-6,
  );
  const { dynamics_Jy_1: motion, steady } = XYZ.expected['2x2'];
  expect(errorOf(await runStudy(xyzDynamics(2, 2, EXACT)), 'Mz', motion.Mz)).toBeLessThan(1e-6);
  expect(errorOf(await runStudy(xyzSteady(2, 2, 1.2, EXACT)), 'Sxx0', [steady.Sxx0[7]])).toBeLessThan(1e-6);
});

test('a spin and a mode exchange one quantum at the vacuum Rabi frequency', async () => {
  const system = { kind: 'spins', count: 1, modes: [{ levels: 4 }], hamiltonian: '0.3 (sp1 b1 + sm1 bd1)' };
  const { re } = datasetOf(await runStudy(studyOf(system, dynamics('01'), EXACT)), 'populations');
  expect(re[4]).toBeCloseTo(Math.cos(0.6 * Math.SQRT2) ** 2, 6);
  expect(re[5]).toBeCloseTo(2 - re[4], 6);
});

test.each([
  [{ hamiltonian: 'X3' }, dynamics('00'), /spin 3 does not exist/],
  [{ hamiltonian: 'sp1' }, dynamics('00'), /not Hermitian/],
  [{ hamiltonian: 'a1' }, dynamics('00'), /spins have X1/],
  [{ lattice: { columns: 2, site: 'X2' } }, dynamics('00'), /site 1 alone/],
  [{}, dynamics('0'), /needs 2/],
  [{}, dynamics('02'), /letter 2/],
  [{}, dynamics('00', { excitons: true }), /not given for spins/],
  [
    { baths: [{ kind: 'drude', reorganization: 1, correlationTime: 1, operator: 'sp1' }] },
    dynamics('00'),
    /not Hermitian/,
  ],
])('a fault in %j is named', async (fields, experiment, message) => {
  await expect(runStudy(studyOf({ kind: 'spins', count: 2, ...fields }, experiment))).rejects.toThrow(
    message,
  );
});
