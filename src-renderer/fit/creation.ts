/** The ways in which a fit enters the project, and in which its values go back to studies. */
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import { proposeFit } from '../../src-core/fit/propose.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { type Fit, parseFit } from '../../src-core/fit/schema.ts';
import { formatStudyText, parseStudyText } from '../../src-core/formats/study-text.ts';
import { prepareMeasurement } from '../../src-core/preparation/prepare.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { Item } from '../../src-main/api/items.ts';
import { type ItemSummary, LONGEST_NAME } from '../../src-main/api/records.ts';
import { loadPrepared } from '../measurement/stored.ts';
import type { Workbench } from '../workbench/workbench.ts';
import {
  EMPTY_FIT,
  keptData,
  type KeptFit,
  type KeptTarget,
  sourceOf,
  withFitted,
  withTargetAdded,
} from './edits.ts';

/** Under the name that the project gives it. */
export async function readStudy(workbench: Workbench, id: number): Promise<Study> {
  const { name, source } = await workbench.call('study.read', { id });
  return { ...(parseStudyText(source) as Study), name };
}

export async function createStudy(workbench: Workbench, study: Study): Promise<Study> {
  const { id } = await workbench.call('study.create', {
    source: formatStudyText(study),
    fallbackName: 'Study',
  });
  return readStudy(workbench, id);
}

function createFit(workbench: Workbench, name: string, fit: KeptFit): Promise<Item> {
  return workbench.call('fit.create', {
    name: name.trim().slice(0, LONGEST_NAME) || 'Fit',
    source: sourceOf(fit),
  });
}

/** Fits a measurement with a study of the project, or else with a proposed one, which is added to it. */
export function addFit(
  workbench: Workbench,
  name: string,
  data: MeasuredDataset,
  given?: ItemSummary,
): Promise<void> {
  const create = async () => {
    const study = await (given
      ? readStudy(workbench, given.id)
      : createStudy(workbench, { name: `Model of ${name}`, ...proposeFit(data).study }));
    return createFit(workbench, `Fit of ${name}`, withTargetAdded(EMPTY_FIT, name, data, study));
  };
  return workbench.change(create, (item) => workbench.openItem(item));
}

export function baseNameOf(path: string): string {
  return path.split(/[\\/]/).at(-1)!;
}

/** A window cannot open the files that a target names, but they may have been imported. */
async function keptTarget(
  workbench: Workbench,
  { file, read, study, ...rest }: Fit['targets'][number],
): Promise<KeptTarget> {
  if (typeof study === 'string')
    throw new Error(`It names the study file ${study}. Write that study into it instead.`);
  if (file === undefined) return { ...rest, study: study as Study };
  const { measurements = [] } = workbench.store.getState().overview ?? {};
  const summary = measurements.findLast(({ fileName }) => fileName === baseNameOf(file));
  if (!summary) throw new Error(`It fits ${file}. Import that measurement first.`);
  const { steps = [], ...settings } = rest;
  const raw = await loadPrepared(workbench, { ...summary, recipe: JSON.stringify({ read }) });
  return {
    ...settings,
    name: summary.name,
    study: study as Study,
    data: keptData(prepareMeasurement(raw, steps).dataset),
  };
}

/** Rejects if the file is faulty. */
export async function importFit(workbench: Workbench, input: unknown, fallbackName: string): Promise<Item> {
  parseFit(input);
  const { name = fallbackName, targets, ...rest } = input as Fit;
  await workbench.refresh();
  const kept = await Promise.all(targets.map((target) => keptTarget(workbench, target)));
  const item = await createFit(workbench, name, { ...rest, targets: kept });
  await workbench.refresh();
  await workbench.openItem(item);
  return item;
}

/** A study that is not in the project under its name is added. */
export function applyToStudies(workbench: Workbench, fit: KeptFit, result: FitResult): Promise<void> {
  const copies = new Map(
    fit.targets.map(({ study }, index) => [study.name ?? `Fitted study ${index + 1}`, study]),
  );
  const apply = async () => {
    for (const [name, copy] of copies) {
      const { id } = workbench.store.getState().overview?.studies.find((study) => study.name === name) ?? {};
      const study = withFitted(id ? await readStudy(workbench, id) : { ...copy, name }, fit, result);
      if (id) await workbench.call('study.save', { id, source: formatStudyText(study) });
      else await createStudy(workbench, study);
    }
  };
  const names = Array.from(copies.keys(), (name) => `“${name}”`).join(' and ');
  return workbench.change(apply, () =>
    workbench.tell(`The fitted values are now in ${names}.`, { offersUndo: copies.size === 1 }),
  );
}
