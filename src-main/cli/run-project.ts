import type { Result } from '../../src-core/data/result.ts';
import { parseStudyText } from '../../src-core/formats/study-text.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { ENGINE_VERSION } from '../../src-core/study/version.ts';
import { Refusal, toFailure } from '../api/failure.ts';
import { endingFor, Project } from '../project/project.ts';
import { blaming } from './arguments.ts';
import { chooseItem } from './choose.ts';
import { type DeliveryOptions, prepareDelivery } from './delivery.ts';
import { plain } from './print.ts';

type Compute = (study: unknown) => Promise<Result>;

export interface ProjectRunOptions extends DeliveryOptions {
  readonly study?: string;
  readonly all?: boolean;
}

/** Computes a study as a run of the project. The result is delivered even if the project cannot take it. */
async function record(
  project: Project,
  studyId: number,
  compute: Compute,
  deliver: (result: Result) => unknown,
): Promise<void> {
  const { name, source } = project.readStudy(studyId);
  const study = await blaming(name, () => parseStudyText(source));
  // As in the window, a faulty study leaves no run behind.
  await blaming(name, () => estimateStudy(study));
  const run = project.startRun(studyId, ENGINE_VERSION);
  let result: Result | undefined;
  try {
    result = await blaming(name, () => compute(study));
    project.endRun(run.id, { status: 'finished', result });
    console.error(plain(`${name}: kept as ${run.name}.`));
  } catch (error) {
    project.endRun(run.id, endingFor(error));
    throw error;
  } finally {
    if (result) await deliver(result);
  }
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
    await record(project, id, compute, prepareDelivery(path, options));
  } finally {
    project.close();
  }
}
