import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type MeasuredDataset, SIGNAL_QUANTITIES, withMasksAsGaps } from '../../src-core/data/measurement.ts';
import { encodeJson } from '../../src-core/formats/json.ts';
import { checkFileSize, type Reading } from '../../src-core/formats/read/contents.ts';
import { DECIMAL_MARKS, LAYOUTS, type ReadOptions, SEPARATORS } from '../../src-core/formats/read/options.ts';
import { readMeasurement } from '../../src-core/formats/read/read.ts';
import type { Prepared } from '../../src-core/preparation/prepare.ts';
import type { PreparationStep } from '../../src-core/preparation/schema.ts';
import { Refusal } from '../api/failure.ts';
import { blaming, readBytes, readStudyFile, wholeNumber } from './arguments.ts';
import { print } from './print.ts';
import { describeDataset } from './summary.ts';

interface Flags extends Omit<ReadOptions, 'sign' | 'axes'> {
  readonly json?: boolean;
  readonly out?: string;
  readonly flipSign?: boolean;
  readonly axis?: ReadOptions['axes'];
  readonly steps?: string;
  readonly pulse?: boolean;
  readonly flipTime?: boolean;
  readonly carrier?: number;
  readonly darkLevel?: number;
}

const LISTED_DATASETS = 30;

/** NAME:UNIT:ARRAY, of which any may be empty. */
function addAxis(text: string, earlier: ReadOptions['axes'] = []): ReadOptions['axes'] {
  const [name, unit, ...array] = text.split(':');
  return [
    ...earlier,
    { name: name || undefined, unit: unit || undefined, array: array.join(':') || undefined },
  ];
}

function realNumber(text: string): number {
  if (text.trim() !== '' && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number.');
}

/** A file's own text must not steer the terminal. */
function printable(text: string): string {
  return text.replace(/(?!\n)\p{Cc}/gu, '\uFFFD');
}

function summarize({ format, datasets, guesses, main }: Reading, prepared?: Prepared): string {
  const shown = prepared ? [prepared.dataset] : datasets.slice(0, LISTED_DATASETS);
  const describe = (dataset: MeasuredDataset) => {
    const [heading, ...axes] = describeDataset(dataset);
    return [`${heading}: ${dataset.quantity}`, ...axes];
  };
  const own = guesses.filter(({ dataset = main }) => dataset === main);
  const optionText = (option: string) =>
    option.replace(/^axes\.(\d+)\./, (_, index: string) => `axis ${+index + 1} `);
  const lines = [
    format,
    '',
    ...shown.flatMap(describe),
    ...(!prepared && datasets.length > shown.length ? [`… and ${datasets.length - shown.length} more`] : []),
    ...(prepared?.analyses.flatMap(describeDataset) ?? []),
    ...(prepared?.notes.flatMap((notes, index) => notes.map((note) => `Step ${index + 1}: ${note}`)) ?? []),
    '',
    ...own.map(({ option, value, reason }) => `Guessed ${optionText(option)}: ${value || 'none'}. ${reason}`),
    'Add --out FILE or --json to keep the numbers. --help lists how to override a guess.',
  ];
  return printable(`${lines.join('\n')}\n`);
}

async function prepare(dataset: MeasuredDataset, source: string): Promise<Prepared> {
  const { prepareMeasurement } = await import('../../src-core/preparation/prepare.ts');
  const { parseStudyText } = await import('../../src-core/formats/study-text.ts');
  const isInline = source.trimStart().startsWith('[');
  const steps = await (isInline ? blaming('--steps', () => parseStudyText(source)) : readStudyFile(source));
  return blaming(isInline ? '--steps' : source, () =>
    prepareMeasurement(dataset, steps as PreparationStep[]),
  );
}

async function read(path: string, flags: Flags): Promise<void> {
  const { json, out, flipSign, axis, steps, pulse, flipTime, carrier, darkLevel, ...options } = flags;
  if (!pulse && (flipTime || carrier !== undefined || darkLevel !== undefined))
    throw new Refusal('invalid-input', '--flip-time, --carrier and --dark-level need --pulse.');
  await blaming(path, () => checkFileSize(statSync(path, { throwIfNoEntry: false })?.size ?? 0));
  const bytes = readBytes(path);
  const write = out === undefined ? undefined : (await import('./output-file.ts')).prepareOutput(out, path);
  const chosen: ReadOptions = { ...options, axes: axis, sign: flipSign ? -1 : undefined };
  const reading = await blaming(path, () => readMeasurement(bytes, basename(path), chosen));
  const main = reading.datasets.find(({ name }) => name === reading.main)!;
  const prepared = steps === undefined ? undefined : await prepare(main, steps);
  const warnings = [...reading.warnings, ...(prepared?.warnings ?? [])];
  for (const warning of warnings) console.error(printable(`warning: ${warning}`));

  if (pulse) {
    const { pulseFromMeasurement } = await import('../../src-core/preparation/pulse.ts');
    if (prepared && reading.datasets.some(({ quantity }) => quantity === 'phase'))
      throw new Refusal(
        'invalid-input',
        '--steps would part the spectrum from its phase. Leave it out, or add --dataset.',
      );
    const datasets = prepared ? [prepared.dataset] : [main, ...reading.datasets];
    const made = await blaming(path, () => pulseFromMeasurement(datasets, { flipTime, carrier, darkLevel }));
    console.error([`The pulse lasts ${made.duration.toFixed(1)} fs (FWHM).`, ...made.notes].join(' '));
    return print([`${JSON.stringify(made.pulse)}\n`]);
  }
  const { datasets, ...rest } = reading;
  const about = { ...rest, warnings, stepNotes: prepared?.notes };
  const listed = (first?: MeasuredDataset) => (prepared && first ? [first, ...prepared.analyses] : datasets);
  // Only JSON keeps weights.
  const keepsWeights = out?.toLowerCase().endsWith('.json');
  write?.({
    datasets: listed(prepared && (keepsWeights ? prepared.dataset : withMasksAsGaps(prepared.dataset))),
    ...about,
  });
  if (json) await print(encodeJson({ datasets: listed(prepared?.dataset), ...about }));
  else if (!write) await print([summarize(reading, prepared)]);
}

export function define(command: Command): void {
  const choice = (flag: string, help: string, choices: readonly string[]) =>
    new Option(flag, help).choices(choices);
  command
    .argument('<file>', 'an instrument’s file, or a result of ours')
    .option('--json', 'print it as datasets, in the file’s order and units')
    .option('--out <file>', 'write it as .json, .csv, .npz or .svg')
    .option('--dataset <name>', 'keep only this dataset')
    .addOption(choice('--quantity <kind>', 'what was measured', SIGNAL_QUANTITIES))
    .option('--unit <unit>', 'the unit of the values')
    .option(
      '--axis <name:unit:array>',
      'what an axis is; once for each, the rows’ first; parts may be empty',
      addAxis,
    )
    .option('--flip-sign', 'multiply the signal by −1')
    .option('--errors <name>', 'the dataset that holds the standard errors')
    .option('--imaginary <name>', 'the dataset that holds the imaginary part')
    .addOption(choice('--layout <layout>', 'where a table has its axes', LAYOUTS))
    .option('--axis-column <number>', 'the column that is the axis of the others', wholeNumber(1, 1e6))
    .addOption(choice('--separator <name>', 'what stands between cells', SEPARATORS))
    .addOption(choice('--decimal <mark>', 'the decimal mark', DECIMAL_MARKS))
    .option('--encoding <name>', 'of a text file, such as windows-1252 or shift_jis')
    .option('--steps <file>', 'prepare the data by a JSON list of steps, in a file or written out')
    .addOption(
      new Option('--pulse', 'print a laser spectrum or FROG retrieval as a study’s pulse').conflicts('out'),
    )
    .option('--carrier <wavenumber>', 'the pulse’s carrier in cm⁻¹', realNumber)
    .option('--dark-level <value>', 'the spectrum’s level without light', realNumber)
    .option('--flip-time', 'reverse the pulse in time')
    .action(read);
}
