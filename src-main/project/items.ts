import * as z from 'zod';
import { Refusal } from '../api/failure.ts';
import { type Contents, describeKind, type Item, type ItemKind, KINDS } from '../api/items.ts';
import { itemSummarySchema } from '../api/records.ts';
import type { Connection } from './connection.ts';
import { columnOf } from './inspection.ts';
import { unusedName, withName } from './names.ts';

/** Some of an item's columns, by keys such as `startedAt`. */
export type Row = Readonly<Record<string, unknown>>;
export type NamedRow = Row & { readonly name: string };

const rowSchema = z.record(z.string(), z.unknown());

function keyOf(column: string): string {
  return column.replace(/_([a-z])/g, (_match, letter: string) => letter.toUpperCase());
}

function selection(keys: readonly string[]): string {
  return keys.map((key) => `${columnOf(key)} AS "${key}"`).join(', ');
}

/** The table and the condition for the items that are not deleted, and whose owners are not. */
function present(kind: ItemKind): string {
  const { table, owner } = describeKind(kind);
  const owned = owner
    ? ` AND ${columnOf(owner.key)} IN (SELECT id FROM ${present(owner.kind as ItemKind)})`
    : '';
  return `${table} WHERE NOT deleted${owned}`;
}

/** The columns to change to give an item another name. */
export function renamed(kind: ItemKind, { source }: Row, name: string): NamedRow {
  return describeKind(kind).isNamedInSource ? { name, source: withName(String(source), name) } : { name };
}

/** The rows of every kind of item. The names of tables and columns come from our code, never from a user. */
export class Items {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  contents(): Contents {
    const lists = KINDS.map((kind) => {
      const { table, summary, isResult } = describeKind(kind);
      return [table, this.#select(kind, summary, isResult ? 'ORDER BY id DESC' : 'ORDER BY id')];
    });
    return Object.fromEntries(lists) as Contents;
  }

  /** Reads the columns that the schema names. */
  read<Schema extends z.ZodObject>({ kind, id }: Item, schema: Schema): z.infer<Schema> {
    const [row] = this.#select(kind, schema, 'AND id = ?', id);
    if (!row) throw new Refusal('not-found', `This ${kind} is no longer in the project.`);
    return row;
  }

  /** Every column but the id. */
  readRow(item: Item): NamedRow {
    const { name } = this.read(item, itemSummarySchema);
    const query = `SELECT * FROM ${describeKind(item.kind).table} WHERE id = ?`;
    const [row] = this.#sql.select(rowSchema, query, item.id);
    const entries = Object.entries(row).filter(([column]) => column !== 'id');
    return { ...Object.fromEntries(entries.map(([column, value]) => [keyOf(column), value])), name };
  }

  ownedBy(item: Item): Item[] {
    return KINDS.flatMap((kind) => {
      const { owner } = describeKind(kind);
      if (owner?.kind !== item.kind) return [];
      const rows = this.#select(
        kind,
        itemSummarySchema,
        `AND ${columnOf(owner.key)} = ? ORDER BY id`,
        item.id,
      );
      return rows.map(({ id }) => ({ kind, id }));
    });
  }

  /** An item that stands on its own gets a number after its name if that is taken. */
  insert(kind: ItemKind, given: NamedRow): Item {
    const { table, owner } = describeKind(kind);
    const name = owner ? given.name : unusedName(given.name, this.#select(kind, itemSummarySchema, ''));
    const row = { ...given, ...renamed(kind, given, name) };
    const columns = Object.keys(row).map(columnOf);
    const statement = `INSERT INTO ${table} (${columns.join(', ')}) VALUES (${columns.map(() => '?').join(', ')})`;
    return { kind, id: this.#sql.change(statement, ...Object.values(row)) };
  }

  update({ kind, id }: Item, row: Row): void {
    const assignments = Object.keys(row).map((key) => `${columnOf(key)} = ?`);
    const statement = `UPDATE ${describeKind(kind).table} SET ${assignments.join(', ')} WHERE id = ?`;
    this.#sql.change(statement, ...Object.values(row), id);
  }

  /** Removes for good what was deleted, with all that belongs to it. */
  purge(): void {
    this.#sql.transact(() => {
      for (const kind of KINDS) {
        const gone = `NOT IN (SELECT id FROM ${present(kind)})`;
        this.#sql.change(`DELETE FROM attachments WHERE kind = ? AND item_id ${gone}`, kind);
        this.#sql.change(`DELETE FROM ${describeKind(kind).table} WHERE id ${gone}`);
      }
    });
  }

  #select<Schema extends z.ZodObject>(kind: ItemKind, schema: Schema, rest: string, ...values: unknown[]) {
    const query = `SELECT ${selection(Object.keys(schema.shape))} FROM ${present(kind)} ${rest}`;
    return this.#sql.select(schema, query, ...values) as z.infer<Schema>[];
  }
}
