/** The models of the reference files, as studies. */
import { reference } from './support.ts';

const TWO_PI = 2 * Math.PI;
export const line = (lower: number, upper: number, strength: object) => [
  { levels: [lower, upper], ...strength },
];
export const plainLevels = (count: number) => Array.from({ length: count }, () => ({}));
export const coulombMetres = (dipole: number) => ({ dipole: `${dipole} C m` });

export function ladder(vapour: object, direction = 'backward') {
  return {
    kind: 'atom',
    levels: plainLevels(3),
    fields: [
      {
        transitions: line(1, 2, coulombMetres(2.06937e-29)),
        amplitude: 160.09872922532173,
        wavelength: 780.241,
        detuning: 'D',
      },
      { transitions: line(2, 3, { rabi: 10 }), wavelength: 480, direction },
    ],
    decays: [
      { from: 2, to: 1, rate: 5 },
      { from: 3, to: 2, rate: 1 },
    ],
    vapour: { density: 1e16, ...vapour },
  };
}

export function fourLevelScan(start: number, step: number, count: number, vapour?: object) {
  const wavelengths = [852, 1470, 843];
  return {
    sweep: { D: { start, stop: start + (count - 1) * step, count } },
    system: {
      kind: 'atom',
      levels: plainLevels(4),
      fields: [5, 20, 10].map((rabi, k) => ({
        transitions: line(k + 1, k + 2, { rabi }),
        wavelength: wavelengths[k],
        ...(k === 0 ? { detuning: 'D' } : { direction: 'backward' }),
      })),
      decays: [10, 1, 1].map((rate, k) => ({ from: k + 2, to: k + 1, rate })),
      vapour,
    },
    experiment: { kind: 'steady-state' },
  };
}

export function optomechanics(photons: number, phonons: number) {
  const size = photons * phonons;
  const matrix = (element: (a: number, b: number, fromA: number, fromB: number) => number) =>
    Array.from({ length: size }, (_row, to) =>
      Array.from({ length: size }, (_column, from) =>
        element(Math.floor(to / phonons), to % phonons, Math.floor(from / phonons), from % phonons),
      ),
    );
  const lower = (to: number, from: number) => (from === to + 1 ? Math.sqrt(from) : 0);
  const position = (to: number, from: number) => lower(to, from) + lower(from, to);
  const photonNumber = matrix((a, b, c, d) => (a === c && b === d ? a : 0));
  const phononNumber = matrix((a, b, c, d) => (a === c && b === d ? b : 0));
  return {
    units: 'natural',
    system: {
      kind: 'levels',
      hamiltonian: [
        { operator: photonNumber, coefficient: '10 - delta' },
        { operator: phononNumber, coefficient: 10 },
        { operator: matrix((a, b, c, d) => (a === c ? -a * position(b, d) : 0)) },
        { operator: matrix((a, b, c, d) => (b === d ? position(a, c) : 0)), coefficient: 2 },
      ],
      jumps: [
        { operator: matrix((a, b, c, d) => (b === d ? lower(a, c) : 0)), rate: 1 },
        { operator: matrix((a, b, c, d) => (a === c ? lower(d, b) : 0)), rate: 0.03 },
        { operator: matrix((a, b, c, d) => (a === c ? lower(b, d) : 0)), rate: 0.045 },
      ],
    },
    experiment: { kind: 'steady-state', observables: { phonons: phononNumber, photons: photonNumber } },
  };
}

const [K1, K2] = [8.055365778435366, -5.034603611522105];

/** The Rydberg sensor in rad/µs, with the velocity v as a parameter. */
export const sensorLevels = {
  kind: 'levels',
  count: 4,
  hamiltonian: [
    { operator: 'n2', coefficient: `${K1} v` },
    { operator: 'n3 + n4', coefficient: `${K2} v - 2 pi d` },
    { operator: '2 (|1><2| + |2><1|) + |2><3| + |3><2| + |3><4| + |4><3|', coefficient: 'pi' },
  ],
  jumps: [{ operator: '|1><2|', rate: 6 * TWO_PI }],
};

/** The same as an atom whose coupling beam is modulated. The reference's couplings have the other sign. */
export function modulatedSensor(vapour?: object) {
  const modulation = { frequency: 1, mean: 0, depth: 1 };
  return {
    kind: 'atom',
    levels: plainLevels(4),
    fields: [
      { transitions: line(1, 2, { rabi: -2 }), wavelength: (1000 * TWO_PI) / K1 },
      {
        transitions: line(2, 3, { rabi: -1 }),
        wavelength: (1000 * TWO_PI) / (K1 - K2),
        direction: 'backward',
        detuning: 'd',
        modulation,
      },
      { transitions: line(3, 4, { rabi: -1 }), direction: 'across' },
    ],
    decays: [{ from: 2, to: 1, rate: 6 }],
    vapour,
  };
}

export interface Propagated {
  readonly t_us: number[];
  readonly z_um: number[];
  readonly E: number[][] & { re: number[][]; im: number[][] };
  readonly E_probe: number[][];
  readonly E_coupling: number[][];
}

export const propagated = reference<{
  expected: Record<'soliton' | 'doppler_pulse' | 'simulton', Propagated>;
}>('maxwell-bloch-pulse').expected;

export const simultons = {
  system: {
    kind: 'atom',
    levels: plainLevels(3),
    fields: [
      { transitions: line(1, 2, coulombMetres(1.465e-29)), amplitude: 8.68021, wavelength: 794.979 },
      {
        transitions: line(1, 3, coulombMetres(2.06937e-29)),
        amplitude: 86802.1,
        wavelength: 780.241,
        pulse: { shape: 'gaussian', fwhm: 0.001131 / Math.SQRT2 },
      },
    ],
    decays: [
      { from: 2, to: 1, rate: 5.746 },
      { from: 3, to: 1, rate: 6.0666 },
    ],
    vapour: { density: 1.96e21 },
  },
  experiment: {
    kind: 'maxwell-bloch',
    start: 'steady',
    t: propagated.simulton.t_us,
    z: propagated.simulton.z_um,
  },
};
