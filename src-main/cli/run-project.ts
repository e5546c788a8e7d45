import type { Result } from '../../src-core/data/result.ts';
import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { Refusal, toFailure } from '../api/failure.ts';
import type { Computed } from '../jobs/job-runner.ts';
import { endingFor, Project } from '../project/project.ts';
import { endWithSums, saveSums, type Sequel, sequelOf, startSequel } from '../project/sums.ts';
import { blaming } from './arguments.ts';
import { chooseItem } from './choose.ts';
import { type Compute, stoppedEarly } from './compute.ts';
import { type DeliveryOptions, prepareDelivery } from './delivery.ts';
import { plain } from './print.ts';

export interface ProjectRunOptions extends DeliveryOptions {
  readonly study?: string;
  readonly all?: boolean;
  /** A run's name, or true for the newest. */
  readonly continue?: string | true;
  readonly draws?: number;
}

/** Computes a study as a run of the project. The result is delivered even if the project cannot take it. */
async function record(
  project: Project,
  studyId: number,
  compute: Compute,
  deliver: (result: Result) => unknown,
  sequel?: Sequel,
): Promise<void> {
  const { name, source } = project.readStudy(studyId);
  const study = await blaming(name, () => parseStudyText(sequel?.source ?? source));
  // As in the window, a faulty study leaves no run behind.
  await blaming(name, () => estimateStudy(study));
  const run = sequel ? startSequel(project, sequel) : project.startRun(studyId, ENGINE_VERSION);
  const ledger = sequel?.ledger ?? new Map();
  let computed: Computed | undefined;
  try {
    computed = await blaming(name, () =>
      compute(study, { ledger, save: () => saveSums(project, run.id, ledger) }),
    );
    endWithSums(project, run.id, { status: 'finished', ...computed }, ledger);
    console.error(plain(`${name}: kept as ${run.name}.`));
  } catch (error) {
    endWithSums(project, run.id, endingFor(error), ledger);
    throw error;
  } finally {
    if (computed) await deliver(computed.result);
  }
  if (computed.isPartial) throw stoppedEarly('--continue carries on.');
}

function chooseSequel(project: Project, studyId: number, options: ProjectRunOptions): Sequel | undefined {
  const { continue: wanted, draws } = options;
  if (!wanted && draws) throw new Refusal('invalid-input', 'In a project, --draws goes with --continue.');
  if (!wanted) return undefined;
  const runs = project.contents().runs.filter((run) => run.studyId === studyId);
  if (runs.length === 0) throw new Refusal('invalid-input', '--continue: this study has no run yet.');
  const { id, name, status, message } = wanted === true ? runs[0] : chooseItem(runs, '--continue', wanted);
  if (status === 'finished' && !message && !draws)
    throw new Refusal('invalid-input', `--continue: ${name} is complete. Add --draws to extend an ensemble.`);
  return sequelOf(project, id, draws);
}

/** A study that fails does not hold up the others. */
async function recordAll(project: Project, compute: Compute): Promise<void> {
  const failures = [];
  const warn = ({ warnings }: Result) =>
    warnings.forEach((warning) => console.error(plain(`warning: ${warning}`)));
  for (const { id } of project.contents().studies) {
    try {
      await record(project, id, compute, warn);
    } catch (error) {
      if (toFailure(error).code === 'cancelled') throw error;
      failures.push(toFailure(error));
    }
  }
  if (failures.length > 0)
    throw new Refusal(failures[0].code, failures.map(({ message }) => message).join('\n'));
}

export async function runProject(path: string, options: ProjectRunOptions, compute: Compute): Promise<void> {
  const project = new Project(path);
  try {
    if (options.all) return await recordAll(project, compute);
    const { id } = chooseItem(project.contents().studies, '--study', options.study);
    await record(project, id, compute, prepareDelivery(path, options), chooseSequel(project, id, options));
  } finally {
    project.close();
  }
}
