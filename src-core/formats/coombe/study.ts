/** A CoOMBE job as a study. Its choices of integrator, mesh and quadrature give way to automatic ones. */
import type { Study } from '../../study/schema.ts';
import { atomOf, type WrittenAtom } from './atom.ts';
import { Job, type JobFiles } from './job.ts';
import { timingOf, writtenGrid } from './pulses.ts';

const MOST_DETUNINGS = 10_000;
const STARTS = ['initial', 'adiabatic', 'steady'] as const;

type Parts = Pick<Study, 'parameters' | 'sweep' | 'system' | 'experiment'>;

/** The elements of ρ that the job writes to files, named by the job's own numbers. */
function observablesOf(job: Job) {
  const observables = job
    .entries('filename_rho_out')
    .map(({ indices: [i, j] }) => [
      `rho_${job.firstState + i}_${job.firstState + j}`,
      `|${j + 1}><${i + 1}|`,
    ]);
  return observables.length > 0
    ? { observables: Object.fromEntries(observables) as Record<string, string> }
    : {};
}

function sharedOf(job: Job) {
  return { ...observablesOf(job), ...(job.isOn('iweakprb') && { approximation: 'weak-probe' as const }) };
}

function detuningsOf(job: Job): number[] {
  const [least, most, step] = ['detuning_min', 'detuning_max', 'detuning_step'].map((name) =>
    job.required(name),
  );
  const count = Math.trunc((most - least) / step + 1);
  if (!(count >= 1 && count <= MOST_DETUNINGS))
    job.refuse('detuning_step', `must give from 1 to ${MOST_DETUNINGS} detunings.`);
  return Array.from({ length: count }, (_, index) => (index === count - 1 ? most : least + index * step));
}

/** Whether the starting populations stay as they are without the probe. */
function startsAtRest({ levels, fields = [], decays = [] }: WrittenAtom): boolean {
  const coupled = fields
    .slice(1)
    .flatMap(({ transitions }) => transitions.flatMap((transition) => transition.levels));
  return ![...coupled, ...decays.map(({ from }) => from)].some((level) => levels[level - 1].population);
}

function steadyState(job: Job, warnings: string[]): Parts {
  const system = atomOf(job, [], job.isOn('isuscept'));
  const closedForm = job.whole('iladder_wkprb', 0, 3, 0);
  if (closedForm > 0 && !job.isOn('iweakprb')) job.refuse('iladder_wkprb', 'needs iweakprb = 1.');
  if (job.isOn('isuscept') && job.isOn('irabi')) job.refuse('isuscept', 'needs dipoles, with iRabi = 0.');
  if ([1, 2].includes(closedForm) && !startsAtRest(system))
    warnings.push(
      'CoOMBE holds the populations at popinit. Here they first settle under the decays and the other fields.',
    );
  const experiment = {
    kind: 'steady-state' as const,
    ...sharedOf(job),
    ...(closedForm === 3 && { approximation: 'power-broadened' as const }),
  };
  if (job.whole('ivarydetuning', 0, 2, 0) === 0) return { system, experiment };
  system.fields![job.whole('index_field', 1, job.fieldCount, 1) - 1].detuning = 'detuning';
  const parameters = { detuning: { value: 0, label: 'Detuning' } };
  return { parameters, sweep: { detuning: writtenGrid(detuningsOf(job)) }, system, experiment };
}

function evolution(job: Job, warnings: string[]): Parts {
  const isPulsed = job.isOn('inoncw');
  const { times, shapes } = timingOf(job, isPulsed, warnings);
  const start = STARTS[isPulsed ? job.whole('istart', 0, 2, 0) : 0];
  return {
    system: atomOf(job, shapes, false),
    experiment: {
      kind: 'bloch',
      t: writtenGrid(times),
      start,
      ...(job.isOn('irate') && { rateEquations: true }),
      ...sharedOf(job),
    },
  };
}

function propagation(job: Job, warnings: string[]): Parts {
  if (job.isOn('irabi')) job.refuse('irabi', 'must be 0 for propagation.');
  const { times, shapes } = timingOf(job, true, warnings);
  const [length, steps] = [job.required('zmax'), job.whole('n_z_steps', 1, 1e9)];
  const [depthStride, timeStride] = ['nz_writeout', 'nt_writeout'].map((name) => job.whole(name, 1, 1e9, 1));
  const intervals = Math.max(1, Math.floor(steps / depthStride));
  const z = { start: 0, stop: length * Math.min(1, (intervals * depthStride) / steps), count: intervals + 1 };
  const t = writtenGrid(times.filter((_, index) => index % timeStride === 0));
  return {
    system: atomOf(job, shapes, true),
    experiment: {
      kind: 'maxwell-bloch',
      z,
      t,
      start: STARTS[job.whole('istart', 0, 2, 0)],
      ...sharedOf(job),
    },
  };
}

/** `keyFile` names the keyparams file, and `files` gives the text of each file by name. Faults throw an InputError. */
export function studyFromCoombe(keyFile: string, files: JobFiles): { study: Study; warnings: string[] } {
  const job = new Job(keyFile, files);
  const warnings: string[] = [];
  const parts = [evolution, steadyState, propagation][job.whole('icalc', 1, 3) - 1](job, warnings);
  const name = keyFile.replace(/(_k)?\.\w+$/, '') || keyFile;
  const description = [`Imported from the CoOMBE job ${keyFile}.`, ...warnings].join(' ');
  return { study: { format: 1, name, description, ...parts }, warnings };
}
