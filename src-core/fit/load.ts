/** Gets the study and the prepared data of each target, from the fit itself or from the files that it names. */
import { InputError, placedAt } from '../data/input-error.ts';
import type { MeasuredDataset } from '../data/measurement.ts';
import { readMeasurement } from '../formats/read/read.ts';
import { decodeStudyFile, parseStudyText } from '../formats/study-text.ts';
import { prepareMeasurement } from '../preparation/prepare.ts';
import type { Study } from '../study/schema.ts';
import type { ParsedTarget } from './schema.ts';

/** Gives the bytes of a file that a target names. */
export type ReadFile = (name: string) => Uint8Array | Promise<Uint8Array>;

export interface LoadedTarget {
  readonly settings: ParsedTarget;
  readonly study: Study;
  readonly data: MeasuredDataset;
  readonly warnings: readonly string[];
}

function givenData(data: NonNullable<ParsedTarget['data']>): MeasuredDataset {
  const count = data.axes.reduce((product, axis) => product * axis.values.length, 1);
  for (const key of ['re', 'im', 'standardError', 'weights'] as const) {
    const length = data[key]?.length ?? count;
    if (length !== count)
      throw new InputError(['data', key], `has ${length} values, but the axes make ${count}.`);
  }
  return {
    ...data,
    name: 'data',
    axes: data.axes.map((axis) => ({ ...axis, label: axis.label ?? axis.name })),
  };
}

async function fromFile<Value>(
  key: string,
  name: string,
  readFile: ReadFile | undefined,
  decode: (bytes: Uint8Array) => Value | Promise<Value>,
): Promise<Value> {
  if (!readFile) throw new InputError([key], 'names a file, so the fit needs the option "readFile".');
  try {
    return await decode(await readFile(name));
  } catch (error) {
    throw error instanceof InputError ? new InputError([key], `${name}: ${error.message}`) : error;
  }
}

async function rawDataOf({ file, data, read }: ParsedTarget, readFile?: ReadFile) {
  if (data && file === undefined && !read) return { raw: givenData(data), warnings: [] };
  if (data)
    throw new InputError([], 'has "data", and so takes neither "file" nor "read". Remove one or the other.');
  if (file === undefined) throw new InputError(['file'], 'is missing. Name the file of the measurement.');
  const reading = await fromFile('file', file, readFile, (bytes) => readMeasurement(bytes, file, read));
  const raw = reading.datasets.find(({ name }) => name === reading.main) ?? reading.datasets[0];
  const guessed = reading.guesses
    .filter(({ option, dataset }) => /^axes\.\d+\.unit$/.test(option) && (dataset ?? raw.name) === raw.name)
    .map(
      ({ value }) =>
        `${file} does not give the unit of an axis, which was taken as ${value}. Set it in "read".`,
    );
  const others = `${file} holds ${reading.datasets.length} datasets, and "${raw.name}" was taken. Choose in "read".`;
  return {
    raw,
    warnings: [...reading.warnings, ...guessed, ...(reading.datasets.length > 1 ? [others] : [])],
  };
}

export async function loadTarget(
  settings: ParsedTarget,
  index: number,
  readFile?: ReadFile,
): Promise<LoadedTarget> {
  const path = ['targets', index];
  try {
    const decode = (bytes: Uint8Array) => parseStudyText(decodeStudyFile(bytes));
    const study =
      typeof settings.study === 'string'
        ? await fromFile('study', settings.study, readFile, decode)
        : settings.study;
    const { raw, warnings } = await rawDataOf(settings, readFile);
    const prepared = prepareMeasurement(raw, settings.steps);
    return {
      settings,
      study: study as Study,
      data: prepared.dataset,
      warnings: [...warnings, ...prepared.warnings],
    };
  } catch (error) {
    throw placedAt(path, error);
  }
}
