import { type Command, InvalidArgumentError, Option } from 'commander';
import { beatingMap, MOST_EXPONENTIALS } from '../../src-core/data/analysis/beating.ts';
import { centreLineSlope } from '../../src-core/data/analysis/centre-line.ts';
import { differenceOf } from '../../src-core/data/analysis/compare.ts';
import { cutAt, diagonalEnds, lineCut } from '../../src-core/data/analysis/cuts.ts';
import { type Part, partOf, PARTS } from '../../src-core/data/analysis/parts.ts';
import { inSpectralUnit, type SpectralUnit } from '../../src-core/data/analysis/spectral-units.ts';
import type { Dataset, Result } from '../../src-core/data/result.ts';
import { encodeCsv } from '../../src-core/formats/csv.ts';
import { encodeJson } from '../../src-core/formats/json.ts';
import { Refusal } from '../api/failure.ts';
import { blaming, wholeNumber } from './arguments.ts';
import { prepareOutput } from './output-file.ts';
import { print } from './print.ts';
import { readResultFile } from './result-file.ts';

type Coordinate = readonly [axis: string, value: string];

interface Options {
  readonly dataset?: string;
  readonly minus?: string;
  readonly at?: readonly Coordinate[];
  readonly width?: readonly number[];
  readonly diagonal?: boolean;
  readonly line?: readonly number[];
  readonly slope?: true | readonly number[];
  readonly threshold?: readonly number[];
  readonly beating?: true | readonly number[];
  readonly times?: readonly number[];
  readonly exponentials?: number;
  readonly taper?: boolean;
  readonly part?: Part;
  readonly unit?: SpectralUnit;
  readonly out?: string;
  readonly json?: boolean;
}

/** Options that only adjust another one. */
const ADJUSTS = {
  width: 'at',
  threshold: 'slope',
  times: 'beating',
  exponentials: 'beating',
  taper: 'beating',
} as const;

function toNumber(text: string): number {
  return text.trim() === '' ? NaN : Number(text);
}

/** A parser for as many numbers as the example has. */
function numbersLike(example: string): (text: string) => number[] {
  return (text) => {
    const numbers = text.split(',').map(toNumber);
    if (numbers.length === example.split(',').length && numbers.every(Number.isFinite)) return numbers;
    throw new InvalidArgumentError(`Write it like ${example}.`);
  };
}

function addCoordinate(text: string, earlier: readonly Coordinate[] = []): Coordinate[] {
  const [, axis, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (!axis) throw new InvalidArgumentError('Write it like waitingTime=200.');
  if (earlier.some(([name]) => name === axis)) throw new InvalidArgumentError(`Give ${axis} only once.`);
  return [...earlier, [axis, value]];
}

function datasetIn({ datasets }: Result, name: string | undefined, path: string): Dataset {
  const found = name === undefined ? datasets[0] : datasets.find((dataset) => dataset.name === name);
  if (found) return found;
  const names = datasets.map((dataset) => dataset.name).join(', ');
  throw new Refusal('invalid-input', `${path} has no dataset "${name}". It has ${names}.`);
}

function cut(dataset: Dataset, { at = [], width }: Options): Dataset {
  const coordinates = at.map(([name, text]) => {
    const isEntry = dataset.axes.find((axis) => axis.name === name)?.entries?.includes(text);
    return [name, isEntry || !Number.isFinite(toNumber(text)) ? text : toNumber(text)] as const;
  });
  return cutAt(dataset, Object.fromEntries(coordinates), width?.[0]);
}

function transform(dataset: Dataset, options: Options): Dataset {
  const { diagonal, line, slope, threshold, beating, times, exponentials, taper } = options;
  if (diagonal) return lineCut(dataset, ...diagonalEnds(dataset, 1));
  if (line) return lineCut(dataset, [line[0], line[1]], [line[2], line[3]]);
  if (slope) {
    const near = slope === true ? undefined : ([slope[0], slope[1]] as const);
    return centreLineSlope(dataset, { near, threshold: threshold?.[0] });
  }
  if (!beating) return dataset;
  const frequencies = beating === true ? undefined : beating;
  return beatingMap(dataset, { frequencies, from: times?.[0], to: times?.[1], exponentials, taper });
}

function analysed(path: string, options: Options): Result {
  const { minus, part, unit } = options;
  const result = readResultFile(path);
  const warnings = [...result.warnings];
  let dataset = datasetIn(result, options.dataset, path);
  if (minus !== undefined) {
    const other = readResultFile(minus);
    const difference = differenceOf(dataset, datasetIn(other, dataset.name, minus));
    warnings.push(...other.warnings, ...difference.notes);
    dataset = difference.dataset;
  }
  dataset = transform(cut(dataset, options), options);
  if (options.slope && dataset.re.some(Number.isNaN))
    warnings.push('Some maps have no slope: the peak is too narrow for the grid, or lies on its edge.');
  if (part) dataset = partOf(dataset, part);
  return { ...result, warnings, datasets: [unit ? inSpectralUnit(dataset, unit) : dataset] };
}

async function analyse(path: string, options: Options): Promise<void> {
  for (const [option, needed] of Object.entries(ADJUSTS))
    if (option in options && !(needed in options))
      throw new Refusal('invalid-input', `--${option} does nothing without --${needed}.`);
  const result = await blaming(path, () => analysed(path, options));
  for (const warning of result.warnings) console.error(`warning: ${warning}`);
  if (options.out !== undefined) prepareOutput(options.out, path)(result);
  if (options.json) await print(encodeJson(result));
  else if (options.out === undefined) await print(encodeCsv(result));
}

function toUnit(text: string): string {
  return ['cm-1', 'cm^-1', '1/cm'].includes(text) ? 'cm⁻¹' : text;
}

export function define(command: Command): void {
  const oneOf = (flags: string, description: string) => {
    const option = new Option(flags, description);
    return option.conflicts(
      ['diagonal', 'line', 'slope', 'beating'].filter((name) => name !== option.name()),
    );
  };
  command
    .argument('<result>', 'a result, as "run --out RESULT.json" writes it')
    .option('--dataset <name>', 'the dataset to work on (default: the first)')
    .option('--minus <result>', "subtract another result's dataset")
    .option('--at <axis=value>', 'fix an axis, which gives a cut or a trace; may be repeated', addCoordinate)
    .option('--width <cm-1>', 'with --at: average frequencies over a window this wide', numbersLike('50'))
    .addOption(oneOf('--diagonal', 'cut along the diagonal'))
    .addOption(
      oneOf('--line <x,y,x,y>', 'cut from one point to another').argParser(
        numbersLike('12200,12600,12600,12200'),
      ),
    )
    .addOption(
      oneOf('--slope [x,y]', 'centre-line slope of the strongest peak, or the one near a point').argParser(
        numbersLike('12300,12300'),
      ),
    )
    .option(
      '--threshold <share>',
      'with --slope: follow the peak down to this share of its height (default: 0.5)',
      numbersLike('0.5'),
    )
    .addOption(
      oneOf('--beating [cm-1]', 'beating maps at all frequencies, or at one').argParser(numbersLike('250')),
    )
    .option(
      '--times <from,to>',
      'with --beating: the times to use (default: all from zero on)',
      numbersLike('50,800'),
    )
    .option(
      '--exponentials <count>',
      'with --beating: decays to subtract (default: 2)',
      wholeNumber(0, MOST_EXPONENTIALS),
    )
    .option('--taper', 'with --beating: fade the last times out')
    .addOption(new Option('--part <part>', 'keep one part of complex data').choices(PARTS))
    .option('--unit <unit>', 'give frequency axes in cm-1, nm, eV or THz', toUnit)
    .option('--out <file>', 'write .json, .csv, .npz or .svg instead of printing CSV')
    .option('--json', 'print JSON instead of CSV')
    .action(analyse);
}
