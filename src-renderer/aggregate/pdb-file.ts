/** PDB files that the user has chosen or dropped. */
import { InputError } from '../../src-core/data/input-error.ts';
import { LARGEST_PDB_BYTES, readPdb, type Structure } from '../../src-core/formats/structure/pdb.ts';
import { studyFromPdb } from '../../src-core/formats/structure/pigment-sites.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import type { Workbench } from '../workbench/workbench.ts';

export const PDB_EXTENSIONS = ['.pdb', '.ent', '.pdb1', '.pdb.gz', '.ent.gz'];

export interface PdbFile {
  readonly name: string;
  readonly structure: Structure;
}

async function reading<Value>(file: File, read: (bytes: Uint8Array) => Value): Promise<Value> {
  try {
    if (file.size > LARGEST_PDB_BYTES)
      throw new InputError([], 'This file is over 200 MB. Keep one model of it.');
    return read(new Uint8Array(await file.arrayBuffer()));
  } catch (error) {
    throw error instanceof InputError ? new InputError([], `${file.name}: ${error.message}`) : error;
  }
}

export function readPdbFile(file: File): Promise<PdbFile> {
  return reading(file, (bytes) => ({ name: file.name, structure: readPdb(bytes) }));
}

/** Adds a study of the file's first assembly. */
export async function addPdbStudy(file: File, workbench: Workbench): Promise<void> {
  const { study } = await reading(file, (bytes) => studyFromPdb(file.name, bytes));
  await workbench.addStudy(formatStudyText(study), file.name);
}
