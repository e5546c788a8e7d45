import type { Item } from '../api/items.ts';
import { copyItems } from '../project/copy.ts';
import type { Context, Handlers } from './context.ts';

/** Stops the jobs of runs and fits that have gone, and tells the windows. Returns the first of the changed items. */
function settle({ project, jobs, announce, announceChange }: Context, changed: readonly Item[]): Item | null {
  const { runs, fits } = project.contents();
  const runIds = new Set(runs.map(({ id }) => id));
  for (const { runId } of jobs.list()) if (!runIds.has(runId)) jobs.cancel(runId);
  for (const { fitId } of jobs.fits.list()) if (!fits.some(({ id }) => id === fitId)) jobs.fits.stop(fitId);
  announceChange();
  for (const item of changed) announce({ kind: 'edited', item });
  return changed[0] ?? null;
}

export const itemHandlers: Handlers<'item' | 'history'> = {
  'item.rename'(context, { item, name }) {
    context.project.history.rename(item, name);
    settle(context, [item]);
    return null;
  },

  'item.duplicate'({ project, announceChange }, { item }) {
    const [copy] = project.history.add(() => copyItems(project, project, [item], false));
    announceChange();
    return copy;
  },

  'item.delete'(context, { item }) {
    context.project.history.delete(item);
    settle(context, []);
    return null;
  },

  'history.undo': (context) => settle(context, context.project.history.undo()),

  'history.redo': (context) => settle(context, context.project.history.redo()),
};
