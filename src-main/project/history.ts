import { isSameItem, type Item } from '../api/items.ts';
import { itemSummarySchema } from '../api/records.ts';
import type { Connection } from './connection.ts';
import { type Items, renamed, type Row } from './items.ts';

/** The oldest steps are forgotten beyond either limit. */
const MOST_STEPS = 500;
const MOST_CHARACTERS = 2 ** 27;

const PRESENT = { deleted: 0 };
const DELETED = { deleted: 1 };

/** The same columns of some items, before and after. Adding and deleting are changes of `deleted`. */
interface Step {
  readonly label: string;
  readonly items: readonly Item[];
  readonly before: Row;
  readonly after: Row;
  readonly gesture?: string;
}

function charactersIn({ before, after }: Step): number {
  const values = [...Object.values(before), ...Object.values(after)];
  return values.reduce<number>((sum, value) => sum + (typeof value === 'string' ? value.length : 0), 0);
}

function isUnchanged(before: Row, after: Row): boolean {
  return Object.keys(after).every((key) => before[key] === after[key]);
}

/** Makes the changes that can be undone. Each is one transaction, and becomes a step only once it is on disk. */
export class History {
  readonly #sql: Connection;
  readonly #items: Items;
  #done: Step[] = [];
  #undone: Step[] = [];

  constructor(sql: Connection, items: Items) {
    this.#sql = sql;
    this.#items = items;
  }

  get labels(): { undo?: string; redo?: string } {
    return { undo: this.#done.at(-1)?.label, redo: this.#undone.at(-1)?.label };
  }

  /** `insert` writes new items with their attachments, and returns those that stand on their own. */
  add(insert: () => Item[]): Item[] {
    const items = this.#sql.transact(insert);
    const what = items.length === 1 ? this.#quote(items[0]) : `${items.length} items`;
    this.#record({ label: `adding ${what}`, items, before: DELETED, after: PRESENT });
    return items;
  }

  /** Successive edits of an item with the same `gesture`, such as one drag of a slider, are one step. */
  edit(
    item: Item,
    after: Row,
    { verb = 'editing', gesture }: { verb?: string; gesture?: string } = {},
  ): void {
    const row = this.#items.readRow(item);
    if (isUnchanged(row, after)) return;
    const label = `${verb} “${row.name}”`;
    this.#items.update(item, after);
    const last = this.#done.at(-1);
    const continues = gesture !== undefined && last?.gesture === gesture && isSameItem(last.items[0], item);
    const earlier = continues ? this.#done.pop() : undefined;
    const before = {
      ...Object.fromEntries(Object.keys(after).map((key) => [key, row[key]])),
      ...earlier?.before,
    };
    const step = { label, items: [item], before, after: { ...earlier?.after, ...after }, gesture };
    if (!isUnchanged(step.before, step.after)) this.#record(step);
  }

  rename(item: Item, name: string): void {
    this.edit(item, renamed(item.kind, this.#items.readRow(item), name), { verb: 'renaming' });
  }

  delete(item: Item): void {
    this.edit(item, DELETED, { verb: 'deleting' });
  }

  /** Puts the adding of an item beyond Undo, so that one keystroke too many cannot take away dear work. */
  keep(item: Item): void {
    const adds = (step: Step) =>
      step.before === DELETED && step.items.some((added) => isSameItem(added, item));
    this.#done = this.#done.filter((step) => !adds(step));
  }

  /** Returns the items that changed. */
  undo(): readonly Item[] {
    return this.#move(this.#done, this.#undone, 'before');
  }

  redo(): readonly Item[] {
    return this.#move(this.#undone, this.#done, 'after');
  }

  #quote(item: Item): string {
    return `“${this.#items.read(item, itemSummarySchema).name}”`;
  }

  #record(step: Step): void {
    this.#undone = [];
    this.#done.push(step);
    let characters = this.#done.reduce((sum, each) => sum + charactersIn(each), 0);
    while (this.#done.length > MOST_STEPS || (this.#done.length > 1 && characters > MOST_CHARACTERS)) {
      characters -= charactersIn(this.#done[0]);
      this.#done.shift();
    }
  }

  #move(from: Step[], to: Step[], side: 'before' | 'after'): readonly Item[] {
    const step = from.at(-1);
    if (!step) return [];
    this.#sql.transact(() => {
      for (const item of step.items) this.#items.update(item, step[side]);
    });
    from.pop();
    to.push({ ...step, gesture: undefined });
    return step.items;
  }
}
