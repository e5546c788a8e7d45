import { toFailure } from '../../src-main/api/failure.ts';
import { PROJECT_EXTENSION } from '../../src-main/api/records.ts';
import { addPdbStudy, PDB_EXTENSIONS } from '../aggregate/pdb-file.ts';
import { takeCoombeJobs } from '../atom/coombe-files.ts';
import { holdsDatasets, importMeasurement, MEASUREMENT_EXTENSIONS } from '../measurement/file-kind.ts';
import { importStudy } from '../workbench/study-files.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { openProjectFile } from './project-actions.tsx';

export interface FileHandler {
  /** What becomes of such a file, as the user is told while dragging one. */
  readonly description: string;
  /** In lower case, with the dot. */
  readonly extensions: readonly string[];
  /** What this throws is shown after the file's name. */
  take(file: File, workbench: Workbench): Promise<void>;
}

/** What is done with a file that is dropped on the window or chosen under "Import file…". The first that fits counts. */
export const FILE_HANDLERS: readonly FileHandler[] = [
  { description: 'A study or a fit is added to the project', extensions: ['.json'], take: importStudy },
  {
    description: 'The chlorophylls of a structure become a study',
    extensions: PDB_EXTENSIONS,
    take: addPdbStudy,
  },
  { description: 'A project is opened', extensions: [PROJECT_EXTENSION], take: openProjectFile },
  {
    description: 'Any other file is read as a measurement',
    extensions: MEASUREMENT_EXTENSIONS,
    take: importMeasurement,
  },
];

async function takeFile(file: File, workbench: Workbench): Promise<void> {
  const name = file.name.toLowerCase();
  const handler = FILE_HANDLERS.find(({ extensions }) => extensions.some((ending) => name.endsWith(ending)));
  const isResult = name.endsWith('.json') && (await holdsDatasets(file));
  await (handler && !isResult ? handler.take : importMeasurement)(file, workbench);
}

/** The files of a CoOMBE job are taken together. A file that fails does not keep the others out. */
export async function takeFiles(
  files: readonly File[],
  workbench: Workbench,
  take = takeFile,
): Promise<void> {
  const { rest, problems } = await takeCoombeJobs(files, workbench);
  for (const file of rest) {
    await take(file, workbench).catch((error: unknown) => {
      const { message } = toFailure(error);
      problems.push(message.includes(file.name) ? message : `${file.name}: ${message}`);
    });
  }
  if (problems.length > 0) workbench.notify(problems.join(' '));
}
