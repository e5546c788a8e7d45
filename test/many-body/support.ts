import { readFileSync } from 'node:fs';

const referenceOf = (name) =>
  JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8'));

export const XYZ = referenceOf('xyz-lattice');
export const ISING = referenceOf('dissipative-ising');
export const BATHS = referenceOf('spin-boson-nonmarkovian');

export const datasetOf = (result, name) => result.datasets.find((dataset) => dataset.name === name);

/** The largest absolute difference, over as many values as were computed. */
export function deviation(values, expected) {
  return Math.max(...Array.from(values, (value, at) => Math.abs(value - expected[at])));
}

export const errorOf = (result, name, expected) => deviation(datasetOf(result, name).re, expected);

const numbersTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
export const meanOf = (letter, count) =>
  `(${numbersTo(count)
    .map((spin) => letter + spin)
    .join(' + ')}) / ${count}`;

export function structureFactor(count) {
  const pairs = numbersTo(count).flatMap((a) => numbersTo(a - 1).map((b) => `X${a} X${b}`));
  return `(${pairs.join(' + ')}) / ${pairs.length}`;
}

export const studyOf = (system, experiment, method) => ({
  format: 1,
  units: 'natural',
  system,
  experiment,
  method,
});

export function xyzLattice(columns, rows, Jy) {
  const bond = `0.9 X1 X2 + ${Jy} Y1 Y2 + Z1 Z2`;
  return {
    kind: 'spins',
    lattice: { columns, rows, periodic: true, bond, jumps: [{ operator: 'sm1', rate: 1 }] },
  };
}

export function xyzDynamics(columns, rows, method, Jy = 1, t = XYZ.expected.t) {
  const count = columns * rows;
  const experiment = {
    kind: 'dynamics',
    initial: { state: '1'.repeat(count) },
    t,
    observables: { Mz: meanOf('Z', count) },
  };
  return studyOf(xyzLattice(columns, rows, Jy), experiment, method);
}

export function xyzSteady(columns, rows, Jy, method) {
  const observables = { Mz: meanOf('Z', columns * rows), Sxx0: structureFactor(columns * rows) };
  return studyOf(xyzLattice(columns, rows, Jy), { kind: 'steady-state', observables }, method);
}

const productOf = (pauli) =>
  [...pauli].flatMap((letter, at) => (letter === 'I' ? [] : letter + (at + 1))).join(' ');

/** One of the models of the Ising reference, over its first `points` times. */
export function isingStudy(name, method, points = Infinity) {
  const { qubits: count, hamiltonian, jump_operators: jumps, initial_state: state } = ISING.model[name];
  const system = {
    kind: 'spins',
    count,
    hamiltonian: hamiltonian
      .map(({ pauli, coefficient }) => `(${coefficient}) ${productOf(pauli)}`)
      .join(' + '),
    jumps: jumps.map((terms) => ({
      operator: terms.map(({ pauli, re, im }) => `((${re}) + (${im}) i) ${productOf(pauli)}`).join(' + '),
      rate: 1,
    })),
  };
  const observables = { sx: meanOf('X', count), sz: meanOf('Z', count), X0: 'X1', Y0: 'Y1', Z0: 'Z1' };
  const t = ISING.expected[name].t.slice(0, points);
  return studyOf(system, { kind: 'dynamics', initial: { state }, t, observables }, method);
}

const ringOf = (field) =>
  numbersTo(6)
    .map((spin) => `- Z${spin} Z${(spin % 6) + 1} - ${field} X${spin}`)
    .join(' ');

export const isingRing = (field) => ({ kind: 'spins', count: 6, hamiltonian: ringOf(field) });
export const RING_ENERGY = ringOf(0.5);

export function quenchStudy(method, points = Infinity) {
  const t = ISING.expected.lee_quench_6.t.slice(0, points);
  const experiment = { kind: 'dynamics', initial: { state: 'ground' }, t, observables: { X0: 'X1' } };
  return studyOf({ ...isingRing(1), preparation: ringOf(0.5) }, experiment, method);
}
