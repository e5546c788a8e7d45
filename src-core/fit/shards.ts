/** A search's starts, dealt out to shards that cannot talk to each other. A part is the JSON of where its starts ended. */
import * as z from 'zod';
import { refuse } from '../data/analysis/axes.ts';
import { InputError } from '../data/input-error.ts';
import { crc32 } from '../formats/crc.ts';
import type { Executor } from '../study/dispatcher.ts';
import type { Shard } from '../study/shards.ts';
import { ENGINE_VERSION } from '../study/version.ts';
import type { Earlier } from './fitter.ts';
import type { OpenFit } from './open.ts';
import { minimumSchema } from './result-schema.ts';
import { type FitOptions, withFitter } from './run.ts';
import { startCountOf } from './search.ts';

const MOST_LISTED = 20;

const contentsSchema = z.object({
  fingerprint: z.string(),
  engineVersion: z.string(),
  minima: z.array(minimumSchema),
});

function checksumOf({ fingerprint, engineVersion, minima }: z.infer<typeof contentsSchema>): number {
  return crc32(new TextEncoder().encode(JSON.stringify([fingerprint, engineVersion, minima])));
}

export async function computeFitPart(
  fit: OpenFit,
  { index, count }: Shard,
  executor: Executor,
  options: FitOptions,
) {
  if (startCountOf(fit) === 0)
    throw new InputError(
      ['search', 'kind'],
      'is local, which has no starts to share out. Use multistart or evolution.',
    );
  const minima = await withFitter(fit, executor, options, (fitter) =>
    fitter.search((start) => (start - 1) % count === index - 1),
  );
  const contents = { fingerprint: fit.fingerprint, engineVersion: ENGINE_VERSION, minima: [...minima] };
  return `${JSON.stringify({ ...contents, checksum: checksumOf(contents) })}\n`;
}

function decodePart(name: string, text: string) {
  try {
    const part = contentsSchema.extend({ checksum: z.number() }).parse(JSON.parse(text));
    if (part.checksum === checksumOf(part)) return part;
  } catch {
    // Refused below.
  }
  return refuse(`${name} is damaged, or was not written by "rephase fit --shard". Compute it again.`);
}

/** What a fit needs to go on from all its parts, in any order. */
export function joinFitParts(fit: OpenFit, parts: readonly { name: string; text: string }[]): Earlier {
  const owners = new Map<number, string>();
  const minima = parts.flatMap(({ name, text }) => {
    const part = decodePart(name, text);
    if (part.engineVersion !== ENGINE_VERSION)
      refuse(
        `${name} comes from engine version ${part.engineVersion}, and this is ${ENGINE_VERSION}. Compute it again.`,
      );
    if (part.fingerprint !== fit.fingerprint) refuse(`${name} belongs to another fit, or to other data.`);
    for (const { start } of part.minima) {
      if (owners.has(start))
        refuse(`Start ${start} is repeated: it is in ${owners.get(start)} and in ${name}.`);
      owners.set(start, name);
    }
    return part.minima;
  });
  const missing = Array.from({ length: startCountOf(fit) }, (_, index) => index + 1).filter(
    (start) => !owners.has(start),
  );
  if (missing.length > 0) {
    const listed = missing.slice(0, MOST_LISTED).join(', ') + (missing.length > MOST_LISTED ? ', …' : '');
    refuse(`The parts lack these starts: ${listed}. Compute the missing shards.`);
  }
  return { fingerprint: fit.fingerprint, minima };
}
