/** Measurements as the project keeps them. */
import { useMemo, useState } from 'react';
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import { parseRecipe, type Recipe } from '../../src-core/preparation/recipe.ts';
import type { MeasurementSummary } from '../../src-main/api/records.ts';
import { useWorkbench } from '../workbench/context.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { FileWorker, type MeasuredFile } from './use-examination.ts';

function recipeOf({ recipe }: Pick<MeasurementSummary, 'recipe'>): Recipe {
  return parseRecipe(JSON.parse(recipe));
}

export async function fileOf(workbench: Workbench, id: number, name: string): Promise<MeasuredFile> {
  return { name, bytes: await workbench.call('measurement.file', { id }) };
}

/** A measurement's recipe, and the function that replaces it as one step of Undo. An edit shows before it is saved. */
export function useRecipe({ id, recipe: saved }: MeasurementSummary): [Recipe, (edited: unknown) => void] {
  const workbench = useWorkbench();
  const [unsaved, setUnsaved] = useState<string>();
  const text = unsaved ?? saved;
  const save = async (edited: unknown) => {
    const recipe = JSON.stringify(parseRecipe(edited));
    setUnsaved(recipe);
    await workbench.change(() => workbench.call('measurement.save', { id, recipe }));
    setUnsaved((latest) => (latest === recipe ? undefined : latest));
  };
  return [
    useMemo(() => recipeOf({ recipe: text }), [text]),
    (edited) => void workbench.attempt(() => save(edited)),
  ];
}

/** Rejects if the file cannot be read or a step fails. */
export async function loadPrepared(
  workbench: Workbench,
  summary: MeasurementSummary,
): Promise<MeasuredDataset> {
  const worker = new FileWorker(await fileOf(workbench, summary.id, summary.fileName));
  const { problem, prepared, reports } = (await worker.examine(recipeOf(summary)))!;
  worker.stop();
  const fault = problem ?? reports?.at(-1)?.problem;
  if (fault) throw new Error(fault);
  return prepared!.dataset;
}
