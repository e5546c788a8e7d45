import { existsSync } from 'node:fs';
import { InputError } from '../../src-core/data/input-error.ts';
import { decodePart, encodePart } from '../../src-core/formats/parts.ts';
import { canContinue, type Ledger } from '../../src-core/study/ledger.ts';
import { toFailure } from '../api/failure.ts';
import { blaming, readBytes } from './arguments.ts';
import type { Keeping } from './compute.ts';
import { prepareFile } from './output-file.ts';
import { plain } from './print.ts';

function readLedger(path: string, study: unknown): Ledger {
  const kept = decodePart(readBytes(path));
  if (canContinue(kept.study, study)) return kept.ledger;
  throw new InputError(
    [],
    'It belongs to another study: only the number of draws may change. Name another file.',
  );
}

/** The work in a checkpoint file, if there is one yet. A file that holds anything else is refused and left alone. */
export async function openCheckpoint(path: string, study: unknown, studyPath: string): Promise<Keeping> {
  const write = prepareFile(path, studyPath);
  const ledger: Ledger = existsSync(path) ? await blaming(path, () => readLedger(path, study)) : new Map();
  const save = () => {
    try {
      if (ledger.size > 0) write([encodePart({ study, ledger })]);
    } catch (error) {
      console.error(plain(`warning: ${toFailure(error).message}`));
    }
  };
  return { ledger, save };
}
