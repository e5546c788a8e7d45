import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { Result } from '../../src-core/data/result.ts';
import { pack, unpack } from '../../src-core/formats/packed.ts';
import { Refusal } from '../api/failure.ts';
import { resultSchema } from '../api/records.ts';

/** Far below SQLite's limit on one value. */
const PART_BYTES = 2 ** 24;

export const resultPartSchema = z.object({ sha256: z.string(), bytes: z.instanceof(Uint8Array) });
type ResultPart = z.infer<typeof resultPartSchema>;

function checksum(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export function splitResult(result: Result): ResultPart[] {
  const packed = pack(result);
  return Array.from({ length: Math.ceil(packed.length / PART_BYTES) }, (_empty, position) => {
    const bytes = packed.subarray(position * PART_BYTES, (position + 1) * PART_BYTES);
    return { sha256: checksum(bytes), bytes };
  });
}

export function joinResult(parts: readonly ResultPart[]): Result {
  const damaged = new Refusal('project', 'The stored result of this run is damaged. Run its study again.');
  if (parts.some((part) => checksum(part.bytes) !== part.sha256)) throw damaged;
  try {
    return resultSchema.parse(unpack(Buffer.concat(parts.map((part) => part.bytes))));
  } catch {
    throw damaged;
  }
}
