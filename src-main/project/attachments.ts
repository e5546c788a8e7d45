import { createHash } from 'node:crypto';
import * as z from 'zod';
import { pack, unpack } from '../../src-core/formats/packed.ts';
import { formatBytes } from '../../src-core/formats/quantities.ts';
import { Refusal } from '../api/failure.ts';
import type { Item } from '../api/items.ts';
import type { Connection } from './connection.ts';

/** Far below SQLite's limit on one value. */
const PART_BYTES = 2 ** 24;
/** An attachment is read into one buffer. */
const LARGEST_BYTES = 2 ** 31 - PART_BYTES;
/** Parsing JSON takes many times its size, and the arrays lie outside it. */
const LARGEST_JSON_BYTES = 2 ** 26;

/** The role of what was computed. A copy without results leaves it out. */
export const RESULT_ROLE = 'result';

/** The role of the work from which a run can be continued. */
export const SUMS_ROLE = 'checkpoint';

const OF_ITEM = 'kind = ? AND item_id = ?';
const sizeSchema = z.object({ position: z.int(), size: z.int() });
const partSchema = z.object({ sha256: z.string(), bytes: z.instanceof(Uint8Array) });

function checksum(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

function damaged({ kind }: Item, role: string): Refusal {
  const remedy = role === RESULT_ROLE || role === SUMS_ROLE ? 'Compute it again' : 'Import it again';
  return new Refusal('project', `The stored ${role} of this ${kind} is damaged. ${remedy}, or delete it.`);
}

/** The large data of items, each under a role such as "result", in parts with checksums. */
export class Attachments {
  readonly #sql: Connection;

  constructor(sql: Connection) {
    this.#sql = sql;
  }

  rolesOf({ kind, id }: Item): string[] {
    const query = `SELECT DISTINCT role FROM attachments WHERE ${OF_ITEM}`;
    return this.#sql.select(z.object({ role: z.string() }), query, kind, id).map(({ role }) => role);
  }

  remove({ kind, id }: Item, role: string): void {
    this.#sql.change(`DELETE FROM attachments WHERE ${OF_ITEM} AND role = ?`, kind, id, role);
  }

  /** Replaces what the item had in this role. */
  writeBytes({ kind, id }: Item, role: string, bytes: Uint8Array): void {
    if (bytes.length > LARGEST_BYTES) {
      const sizes = `${formatBytes(bytes.length)}, and a project keeps at most ${formatBytes(LARGEST_BYTES)} in one`;
      throw new Refusal('project', `The ${role} takes ${sizes}. Use fewer points.`);
    }
    const insert = 'INSERT INTO attachments VALUES (?, ?, ?, ?, ?, ?)';
    this.#sql.transact(() => {
      this.remove({ kind, id }, role);
      for (let position = 0; position * PART_BYTES < Math.max(1, bytes.length); position++) {
        const part = bytes.subarray(position * PART_BYTES, (position + 1) * PART_BYTES);
        this.#sql.change(insert, kind, id, role, position, checksum(part), part);
      }
    });
  }

  /** The sizes are checked before anything is loaded. */
  readBytes(item: Item, role: string): Uint8Array<ArrayBuffer> {
    const from = `FROM attachments WHERE ${OF_ITEM} AND role = ?`;
    const place = [item.kind, item.id, role];
    const sizeQuery = `SELECT position, octet_length(bytes) AS size ${from} ORDER BY position`;
    const sizes = this.#sql.select(sizeSchema, sizeQuery, ...place);
    const total = sizes.reduce((sum, { size }) => sum + size, 0);
    const isRegular = sizes.every(
      ({ position, size }, index) =>
        position === index && size === Math.min(PART_BYTES, total - index * PART_BYTES),
    );
    if (sizes.length === 0 || !isRegular || total > LARGEST_BYTES) throw damaged(item, role);
    const whole = new Uint8Array(total);
    for (const { position } of sizes) {
      const partQuery = `SELECT sha256, bytes ${from} AND position = ? AND octet_length(sha256) = 64`;
      const [part] = this.#sql.select(partSchema, partQuery, ...place, position);
      if (!part || checksum(part.bytes) !== part.sha256) throw damaged(item, role);
      whole.set(part.bytes, position * PART_BYTES);
    }
    return whole;
  }

  /** Keeps JSON with typed arrays in it. */
  writeValue(item: Item, role: string, value: unknown): void {
    this.writeBytes(item, role, pack(value));
  }

  readValue<Value>(item: Item, role: string, schema: z.ZodType<Value>): Value {
    const bytes = this.readBytes(item, role);
    try {
      if (new DataView(bytes.buffer).getUint32(0, true) <= LARGEST_JSON_BYTES)
        return schema.parse(unpack(bytes));
    } catch {
      // Refused below.
    }
    throw damaged(item, role);
  }
}
