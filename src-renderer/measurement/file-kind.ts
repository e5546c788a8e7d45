import type { Workbench } from '../workbench/workbench.ts';

/** The usual ones. Formats are recognised by content, so any other name is tried too. */
export const MEASUREMENT_EXTENSIONS = [
  '.csv',
  '.txt',
  '.spc',
  '.xlsx',
  '.mat',
  '.dat',
  '.jdx',
  '.npz',
  '.h5',
];

const SNIFFED_BYTES = 4096;

/** Whether a JSON file is a result of ours rather than a study. */
export async function holdsDatasets(file: File): Promise<boolean> {
  const start = await file.slice(0, SNIFFED_BYTES).text();
  return /"datasets"\s*:/.test(start) && !/"system"\s*:/.test(start);
}

export async function importMeasurement(file: File, workbench: Workbench): Promise<void> {
  await (await import('./ImportDialog.tsx')).previewAndImport(file, workbench);
}
