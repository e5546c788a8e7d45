/**
 * The file of one shard's work, or of a checkpoint: a line that names the format, the CRC-32 of the rest, then the
 * study, the shard, the engine's version and the ledger, packed.
 */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import { thisThread } from '../study/dispatcher.ts';
import type { Ledger } from '../study/ledger.ts';
import type { WorkOptions } from '../study/session.ts';
import { computeShard, type Shard } from '../study/shards.ts';
import { ENGINE_VERSION } from '../study/version.ts';
import { crc32 } from './crc.ts';
import { ledgerSchema } from './ledger-schema.ts';
import { pack, unpack } from './packed.ts';

/** With the checksum it fills 24 bytes, which keeps the doubles aligned. */
const SIGNATURE = new TextEncoder().encode('Rephase partial run\n');
const BODY_START = SIGNATURE.length + 4;

export interface Part {
  readonly study: unknown;
  /** Absent from a checkpoint. */
  readonly shard?: Shard;
  readonly ledger: Ledger;
}

const versionSchema = z.object({ engineVersion: z.string() });
const partSchema = z.object({
  /** As text, so that a user's names cannot be taken for the marks of packed data. */
  study: z.string(),
  shard: z
    .object({ index: z.int().min(1), count: z.int() })
    .refine(({ index, count }) => index <= count)
    .optional(),
  ledger: ledgerSchema,
});

/** A part that is whole, but from another version of the engine. */
export class VersionError extends InputError {}

export function encodePart({ study, shard, ledger }: Part, engineVersion = ENGINE_VERSION): Uint8Array {
  const body = pack({
    engineVersion,
    shard,
    study: JSON.stringify(study),
    ledger: ledgerSchema.encode(ledger),
  });
  const bytes = new Uint8Array(BODY_START + body.length);
  bytes.set(SIGNATURE);
  new DataView(bytes.buffer).setUint32(SIGNATURE.length, crc32(body), true);
  bytes.set(body, BODY_START);
  return bytes;
}

/** The ledger has memory of its own, since merging adds to its sums in place. */
export function decodePart(given: Uint8Array): Part {
  const bytes = new Uint8Array(given);
  const damaged = new InputError([], 'It is damaged or cut off. Compute it again.');
  if (!bytes.subarray(0, SIGNATURE.length).every((byte, index) => byte === SIGNATURE[index]))
    throw new InputError(
      [],
      'It is damaged, or was not written by "rephase run" with --shard or --checkpoint.',
    );
  const body = bytes.subarray(BODY_START);
  if (body.length === 0 || new DataView(bytes.buffer).getUint32(SIGNATURE.length, true) !== crc32(body))
    throw damaged;
  try {
    const contents = unpack(body);
    const { engineVersion } = versionSchema.parse(contents);
    const remedy = 'Use that version, or compute it again.';
    if (engineVersion !== ENGINE_VERSION)
      throw new VersionError(
        [],
        `It comes from engine version ${engineVersion}, and this is ${ENGINE_VERSION}. ${remedy}`,
      );
    const part = partSchema.parse(contents);
    return { ...part, study: JSON.parse(part.study) };
  } catch (error) {
    throw error instanceof VersionError ? error : damaged;
  }
}

/** Computes shard `index` of `count` (from 1) in the calling thread, and gives the bytes of its part. */
export async function runShard(
  study: unknown,
  shard: Shard,
  { signal, onProgress }: WorkOptions = {},
): Promise<Uint8Array> {
  const ledger: Ledger = new Map();
  await computeShard(study, shard, { signal, onProgress, ledger, executor: thisThread() });
  return encodePart({ study, shard: { index: shard.index, count: shard.count }, ledger });
}
