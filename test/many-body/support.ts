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

function structureFactor(count) {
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

function xyzLattice(columns, rows, Jy) {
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

const isingRing = (field) => ({ kind: 'spins', count: 6, hamiltonian: ringOf(field) });

export function quenchStudy(method, points = Infinity) {
  const t = ISING.expected.lee_quench_6.t.slice(0, points);
  const experiment = { kind: 'dynamics', initial: { state: 'ground' }, t, observables: { X0: 'X1' } };
  return studyOf({ ...isingRing(1), preparation: ringOf(0.5) }, experiment, method);
}

export function fieldIsing(columns, rows, method, t = XYZ.expected.t) {
  const lattice = { ...xyzLattice(columns, rows, 1).lattice, bond: 'Z1 Z2', site: '0.75 X1' };
  return { ...xyzDynamics(columns, rows, method, 1, t), system: { kind: 'spins', lattice } };
}

const DIMER = {
  energies: [12_400, 12_600],
  coupling: -80,
  dipoles: [
    [1, 0, 0],
    [0.6, 0.8, 0],
  ],
  decay: 0.01,
  dephasing: 0.04,
};

export function dimerStudy(experiment, method) {
  const system = {
    kind: 'aggregate',
    sites: DIMER.energies.map((energy, site) => ({ energy, dipole: DIMER.dipoles[site] })),
    couplings: [{ sites: [1, 2], value: DIMER.coupling }],
    jumps: [1, 2].flatMap((site) => [
      { operator: `a${site}`, rate: DIMER.decay },
      { operator: `n${site}`, rate: DIMER.dephasing },
    ]),
  };
  return { format: 1, system, experiment, method };
}

export const DIMER_ABSORPTION = { kind: 'absorption', t: { start: 0, stop: 150, count: 31 } };

/** The largest distance of the dimer's correlation from ⅓ Σ |μ_k|² exp(−iE_k t − (decay + dephasing) t/2), over its excitons k. */
export function correlationError(result) {
  const {
    energies: [first, second],
    coupling,
    dipoles: [a, b],
    decay,
    dephasing,
  } = DIMER;
  const angle = Math.atan2(2 * coupling, first - second) / 2;
  const lines = [0, 1].map((exciton) => {
    const [u, v] = [Math.cos(angle + (exciton * Math.PI) / 2), Math.sin(angle + (exciton * Math.PI) / 2)];
    const frequency = 2 * Math.PI * 2.99792458e-5 * (u * u * first + v * v * second + 2 * u * v * coupling);
    return { frequency, strength: Math.hypot(...a.map((part, axis) => u * part + v * b[axis])) ** 2 / 3 };
  });
  const { axes, re, im } = datasetOf(result, 'correlation');
  const misses = [...axes[0].values].map((time, at) => {
    const sumOf = (part) =>
      lines.reduce((sum, { frequency, strength }) => sum + strength * part(-frequency * time), 0) *
      Math.exp((-(decay + dephasing) * time) / 2);
    return Math.hypot(re[at] - sumOf(Math.cos), im[at] - sumOf(Math.sin));
  });
  return Math.max(...misses);
}

/** The Ising pair of Guo and Gao, whose bath forgets at the rate `gamma`. `overlap` projects on the initial state. */
export function isingPair(gamma, method, t = BATHS.expected.guo_ising_pair.t) {
  const system = {
    kind: 'spins',
    count: 2,
    hamiltonian: `-2 X1 X2 - ${BATHS.model.guo_ising_pair.B} (Z1 + Z2)`,
    baths: [{ kind: 'exponentials', terms: [{ g: gamma / 2, w: gamma }], operator: 'sp1 + sp2' }],
  };
  return studyOf(
    system,
    { kind: 'dynamics', initial: { state: '++' }, t, observables: { overlap: '(1 + X1 + X2 + X1 X2) / 4' } },
    method,
  );
}

export function fmoStudy(method, t) {
  const { H } = BATHS.model.dan_fmo;
  const system = {
    kind: 'aggregate',
    sites: H.map((row, site) => ({ energy: 12_000 + row[site], dipole: [1, 0, 0] })),
    couplings: H.flatMap((row, site) =>
      row.slice(0, site).map((value, other) => ({ sites: [other + 1, site + 1], value })),
    ),
    temperature: 300,
    baths: [{ kind: 'drude', reorganization: 35, correlationTime: 50 }],
  };
  return { format: 1, system, experiment: { kind: 'dynamics', initial: { site: 1 }, t }, method };
}

export function triadStudy(shape, method) {
  const { V, E0, eta } = BATHS.model.dan_triad[shape];
  const system = {
    kind: 'spins',
    count: 1,
    hamiltonian: `8065.543937 (${V} X1 + ${E0} Z1)`,
    temperature: 300,
    baths: [
      {
        kind: 'drude',
        reorganization: `${eta / 2} eV`,
        correlationTime: 1 / (25 * 2 * Math.PI * 2.99792458e-5),
        operator: 'Z1',
      },
    ],
  };
  return {
    format: 1,
    system,
    experiment: { kind: 'dynamics', initial: { state: '0' }, t: { start: 3000, stop: 4000, count: 11 } },
    method,
  };
}

/** Minus the least-squares slope of the logarithm of the donor's population, per second. */
export function transferRate(result) {
  const {
    axes: [{ values: times }],
    re,
  } = datasetOf(result, 'populations');
  const offsets = [...times].map((time) => time - 3500);
  const sumOf = (termOf) => offsets.reduce((sum, offset, at) => sum + offset * termOf(at), 0);
  return (-1e15 * sumOf((at) => Math.log(re[at]))) / sumOf((at) => offsets[at]);
}
