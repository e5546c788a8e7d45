/** The levels, fields and decays of a CoOMBE job. Its units and signs are ours, but for dipoles. */
import type { z } from 'zod';
import {
  type Complex,
  complex,
  conjugate,
  isZero,
  magnitude,
  minus,
  scaled,
  times,
} from '../../numerics/complex.ts';
import { ATOMIC_DIPOLE } from '../../systems/atom/fields.ts';
import type { atomSchema } from '../../systems/atom/schema.ts';
import type { Entry, Job } from './job.ts';
import { refuseAt } from './namelist.ts';
import { type Timing, writtenComplex } from './pulses.ts';

export type WrittenAtom = z.input<typeof atomSchema>;
type WrittenField = NonNullable<WrittenAtom['fields']>[number];

/** In a job of Rabi frequencies, a tabulated field of this many V/m has the stated ones. */
const STANDARD_AMPLITUDE = 100;

const counted = (count: number) => Array.from({ length: count }, (_, index) => index);

/** 0 − x, which is never −0. */
const photonsOf = (job: Job, state: number, field: number) =>
  0 - (job.real('detuning_fact', state, field) ?? 0);

/** Each pair of states once. `agree` says whether the two orders of a pair may both stand. */
function pairsOnce<Content>(
  entries: readonly Entry<Content>[],
  agree: (a: Content, b: Content) => boolean,
  problem: string,
) {
  const pairs = new Map<string, Entry<Content>>();
  for (const entry of entries) {
    const [i, j] = entry.indices;
    if (i === j) refuseAt(entry.place, 'this joins a state to itself. Name two different states.');
    const other = pairs.get(`${j},${i}`);
    if (!other) pairs.set(`${i},${j}`, entry);
    else if (!agree(other.value, entry.value)) refuseAt(entry.place, problem);
  }
  return [...pairs.values()];
}

/** Zeros are kept only for a field that has nothing else. */
function strengthsOf(job: Job, name: string, field: number): Entry<Complex>[] {
  const own = job.strengths(name).filter(({ indices }) => indices[2] === field);
  const acting = own.filter(({ value }) => !isZero(value));
  const kept = acting.length > 0 ? acting : own.filter(({ indices: [i, j] }) => i !== j).slice(0, 1);
  return kept.length > 0
    ? kept
    : job.refuse(name, `couples no states by field ${field + 1}. Check iRabi, icmplxfld and nfields.`);
}

function byRabi(
  job: Job,
  field: number,
  amplitude = complex(STANDARD_AMPLITUDE),
): Pick<WrittenField, 'transitions'> {
  const areConjugates = (a: Complex, b: Complex) => magnitude(minus(a, conjugate(b))) <= 1e-9 * magnitude(a);
  const pairs = pairsOnce(
    strengthsOf(job, 'rabif', field),
    areConjugates,
    'the two orders of a Rabi frequency must be conjugates. Remove one.',
  );
  const transitions = pairs.map(({ indices: [i, j], value }) => {
    const rise = photonsOf(job, i, field) - photonsOf(job, j, field) || i - j;
    const rabi = times(rise > 0 ? value : conjugate(value), scaled(amplitude, 1 / STANDARD_AMPLITUDE));
    return {
      levels: (rise > 0 ? [j + 1, i + 1] : [i + 1, j + 1]) as [number, number],
      rabi: writtenComplex(rabi),
    };
  });
  return { transitions };
}

function byDipole(
  job: Job,
  field: number,
  tabulated?: Complex,
): Pick<WrittenField, 'transitions' | 'amplitude'> {
  const amplitude =
    tabulated ?? job.strengths('amplitude').find(({ indices }) => indices[0] === field)?.value ?? complex(0);
  const pairs = pairsOnce(
    strengthsOf(job, 'dip_mom', field),
    () => false,
    'a dipole is given in both orders. Keep that with the upper state first.',
  );
  const transitions = pairs.map(({ indices: [upper, lower], value }) => ({
    levels: [lower + 1, upper + 1] as [number, number],
    dipole: writtenComplex(scaled(value, 1 / ATOMIC_DIPOLE)),
  }));
  return { transitions, amplitude: writtenComplex(amplitude) };
}

function fieldOf(job: Job, field: number, { pulse, amplitude }: Timing['shapes'][number] = {}): WrittenField {
  const [wavelength, direction] = [job.real('wavelength', field), job.real('idir', field) ?? 1];
  if (Math.abs(direction) !== 1) job.refuse('idir', 'must be 1 or -1.', field);
  return {
    ...(job.whole('irabi', 0, 1) === 1 ? byRabi : byDipole)(job, field, amplitude),
    detuning: job.real('detuning', field) ?? 0,
    ...(wavelength && { wavelength }),
    ...(direction < 0 && { direction: 'backward' }),
    ...(pulse && { pulse }),
  };
}

function relaxationOf(job: Job): Pick<WrittenAtom, 'decays' | 'dephasing' | 'jumps'> {
  const [rates, damping] = ['gamma_decay_f', 'add_dephas'].map((name) =>
    job.reals(name).filter(({ value }) => value !== 0),
  );
  const all = rates.map(({ indices: [to, from], value }) => ({ from: from + 1, to: to + 1, rate: value }));
  const jumps = all
    .filter(({ from, to }) => from === to)
    .map(({ from, rate }) => ({ operator: `n${from}`, rate }));
  const dephasing = pairsOnce(
    damping,
    (a, b) => a === b,
    'the two orders of a dephasing rate differ. Remove one.',
  ).map(({ indices: [i, j], value }) => ({ levels: [i + 1, j + 1] as [number, number], rate: value }));
  return {
    decays: all.filter(({ from, to }) => from !== to),
    ...(dephasing.length > 0 && { dephasing }),
    ...(jumps.length > 0 && { jumps }),
  };
}

export function atomOf(job: Job, shapes: Timing['shapes'], needsDensity: boolean): WrittenAtom {
  const fields = counted(job.fieldCount);
  const levels = counted(job.stateCount).map((state) => {
    const [energy, population] = [job.real('energ_f', state), job.real('popinit', state)];
    return {
      ...(job.firstState !== 1 && { name: `${job.firstState + state}` }),
      ...(energy && { energy }),
      ...(population && { population }),
      photons: fields.map((field) => photonsOf(job, state, field)),
    };
  });
  const vapour = {
    ...(job.isOn('idoppler') && { speed: job.required('urms') }),
    ...(needsDensity && { density: job.required('density') }),
  };
  return {
    kind: 'atom',
    levels,
    fields: fields.map((field) => fieldOf(job, field, shapes[field])),
    ...relaxationOf(job),
    ...(Object.keys(vapour).length > 0 && { vapour }),
  };
}
