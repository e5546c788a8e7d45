/** The models with baths of test/reference, as studies. */
import { UNITS } from '../../src-core/data/units.ts';
import { impulsive, NONREPHASING, REPHASING } from './models.ts';

export const ANGULAR = UNITS.spectroscopic.angular;

export const drude = (reorganization, correlationTime, more = {}) => ({
  kind: 'drude',
  reorganization,
  correlationTime,
  ...more,
});

export function aggregateWith(hamiltonian, more, siteAt = (_index) => ({})) {
  return {
    kind: 'aggregate',
    sites: hamiltonian.map((row, index) => ({ energy: row[index], ...siteAt(index) })),
    couplings: hamiltonian.flatMap((row, i) =>
      row.map((value, j) => ({ sites: [i + 1, j + 1], value })).slice(i + 1),
    ),
    ...more,
  };
}

/** The heterodimer of the HEOM and Redfield references. */
export function heterodimer({ hamiltonian, T_K, baths, dipoles, positions_nm }) {
  return aggregateWith(
    hamiltonian,
    {
      temperature: T_K,
      baths: baths.map((bath) => drude(bath.lambda_cm, bath.tau_fs, { sites: [bath.site] })),
    },
    (site) => (dipoles ? { dipole: dipoles[site], position: positions_nm[site].map((x) => 10 * x) } : {}),
  );
}

/** The method of a reference's `expansion` and `depth`. */
export function heomAt({ expansion, depth }, more = {}) {
  const terms =
    expansion === 'high_temperature'
      ? { expansion: 'high-temperature' }
      : { padeTerms: Number(/\d+/.exec(expansion)[0]) };
  return { kind: 'heom', depth, ...terms, ...more };
}

export function fmoDynamics(hamiltonian, bathCase, t, siteAt?) {
  const system = aggregateWith(
    hamiltonian,
    { temperature: bathCase.T_K, baths: [drude(bathCase.lambda_cm, bathCase.tau_fs)] },
    siteAt,
  );
  return { system, experiment: { kind: 'dynamics', initial: { site: 1 }, t }, method: heomAt(bathCase) };
}

/** Multiplies by exp(i × the angle at each index). */
export function turned({ re, im }, angleAt) {
  return {
    re: Array.from(re, (value, at) => value * Math.cos(angleAt(at)) - im[at] * Math.sin(angleAt(at))),
    im: Array.from(re, (value, at) => value * Math.sin(angleAt(at)) + im[at] * Math.cos(angleAt(at))),
  };
}

export function largestMiss(actual, expected) {
  const misses = (key) => {
    const values = [...(expected[key] ?? [])].flat(Infinity);
    if (values.length > 0 && values.length !== actual[key].length)
      throw new Error(`${actual[key].length} values, not ${values.length}`);
    return values.map((value, at) => Math.abs(value - actual[key][at]));
  };
  return [...misses('re'), ...misses('im')].reduce((a, b) => Math.max(a, b));
}

export const SIDES = {
  RP: { interactions: REPHASING, sign: -1 },
  NR: { interactions: NONREPHASING, sign: 1 },
};

/** The impulsive response of one side, by pathway. */
export function responseExperiment(side, [t1, t2, t3], polarizations) {
  const pump = polarizations === 'iso_crossed' ? 'y' : 'x';
  return {
    kind: 'polarization',
    pulses: SIDES[side].interactions.map((interactions, pulse) =>
      impulsive({ interactions, polarization: pulse < 2 ? pump : 'x' }),
    ),
    delays: [t1, t2],
    t: t3,
    average: polarizations === 'fixed' ? 'none' : 'isotropic',
    split: 'pathway',
  };
}

/** i P, in the reference's rotating frame, as a function of the indices of (pathway, t2, t1, t3). */
export function inReferenceFrame(dataset, side, [t1, t2, t3], frame) {
  return (pathway, second, first, third) => {
    const at = ((pathway * t1.length + first) * t2.length + second) * t3.length + third;
    const angle = Math.PI / 2 + frame * ANGULAR * (t3[third] + SIDES[side].sign * t1[first]);
    const { re, im } = turned({ re: [dataset.re[at]], im: [dataset.im[at]] }, () => angle);
    return { re: re[0], im: im[0] };
  };
}
