import { describeKind, type Item, isSameItem } from '../../src-main/api/items.ts';
import { findSummary, fingerprintOf } from './state.ts';
import type { Workbench } from './workbench.ts';

// What a user can do to an item of any kind. Like the workbench's own actions, these never reject.

export function renameItem(workbench: Workbench, item: Item, name: string): Promise<void> {
  return workbench.change(() => workbench.call('item.rename', { item, name }));
}

export function duplicateItem(workbench: Workbench, item: Item): Promise<void> {
  return workbench.change(
    () => workbench.call('item.duplicate', { item }),
    (copy) => workbench.openItem(copy),
  );
}

export function deleteItem(workbench: Workbench, item: Item): Promise<void> {
  const name = findSummary(workbench.store.getState().overview, item)?.name;
  return workbench.change(
    () => workbench.call('item.delete', { item }),
    () => workbench.tell(`Deleted “${name}”.`, { offersUndo: true }),
  );
}

/** Makes a run's study what it was when it was run, and opens it with that run's result. */
export function restoreRun(workbench: Workbench, id: number): Promise<void> {
  return workbench.change(
    () => workbench.call('run.restore', { id }),
    async (study) => {
      const { name, source, status } = await workbench.call('run.read', { id });
      workbench.tell(`The study is again as it was for “${name}”.`, { offersUndo: true });
      const result =
        status === 'finished' && (await workbench.call('run.result', { id }).catch(() => undefined));
      await workbench.openStudy(
        study.id,
        result ? { result, fingerprint: fingerprintOf(source), runId: id } : undefined,
      );
    },
  );
}

/** Undoes or redoes a step, and shows what it changed. */
export function stepHistory(workbench: Workbench, direction: 'undo' | 'redo'): Promise<void> {
  if (direction === 'undo' && workbench.store.getState().hasUnsaved) return workbench.discardUnsaved();
  return workbench.change(
    () => workbench.call(`history.${direction}`, null),
    (item) => {
      const { overview, selected } = workbench.store.getState();
      const isElsewhere = item && !isSameItem(item, selected) && !describeKind(item.kind).isResult;
      if (isElsewhere && findSummary(overview, item)) void workbench.openItem(item);
    },
  );
}
