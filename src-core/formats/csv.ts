import { strideOf } from '../data/analysis/axes.ts';
import type { Axis, Dataset, Exportable } from '../data/result.ts';

const ROWS_PER_CHUNK = 2048;
const SUPERSCRIPTS = /[⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+/g;

/** Datasets on the same axes, which therefore share rows. */
interface Block {
  readonly axes: readonly Axis[];
  readonly datasets: Dataset[];
}

interface Column {
  readonly heading: string;
  cellAt(row: number): string;
}

/** Quotes text where needed; a leading apostrophe keeps a spreadsheet from running it as a formula. */
function textCell(text: string): string {
  const inert = /^\s*[=+\-@]|^[\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

function numberCell(value: number): string {
  return Number.isFinite(value) ? String(value) : '';
}

/** Writes cm⁻¹ as cm^-1, which survives a spreadsheet that guesses the encoding wrongly. */
function heading(name: string, unit: string): string {
  const plainUnit = unit.replace(SUPERSCRIPTS, (power) => `^${power.normalize('NFKC').replace('−', '-')}`);
  return unit ? `${name} (${plainUnit})` : name;
}

function haveSameAxes(first: readonly Axis[], second: readonly Axis[]): boolean {
  const isSame = (axis: Axis, other: Axis) =>
    axis.name === other.name &&
    axis.values.length === other.values.length &&
    axis.values.every((value, index) => value === other.values[index]);
  return first.length === second.length && first.every((axis, index) => isSame(axis, second[index]));
}

function groupByAxes(datasets: readonly Dataset[]): Block[] {
  const blocks: Block[] = [];
  for (const dataset of datasets) {
    const block = blocks.find(({ axes }) => haveSameAxes(axes, dataset.axes));
    if (block) block.datasets.push(dataset);
    else blocks.push({ axes: dataset.axes, datasets: [dataset] });
  }
  return blocks;
}

function axisColumn(axis: Axis, position: number, axes: readonly Axis[]): Column {
  const stride = strideOf(axes, position);
  const cells = axis.entries?.map(textCell) ?? Array.from(axis.values, numberCell);
  return {
    heading: heading(axis.name, axis.unit),
    cellAt: (row) => cells[Math.floor(row / stride) % cells.length],
  };
}

function valueColumns({ name, unit, re, im, standardError }: Dataset): Column[] {
  const column = (suffix: string, values: Float64Array): Column => ({
    heading: heading(name + suffix, unit),
    cellAt: (row) => numberCell(values[row]),
  });
  const parts = im ? [column(' re', re), column(' im', im)] : [column('', re)];
  return standardError ? [...parts, column(' standard error', standardError)] : parts;
}

function* encodeRows(cells: readonly Column['cellAt'][], rowCount: number): Generator<string> {
  for (let start = 0; start < rowCount; start += ROWS_PER_CHUNK) {
    let chunk = '';
    for (let row = start; row < Math.min(rowCount, start + ROWS_PER_CHUNK); row++) {
      chunk += `${cells.map((cellAt) => cellAt(row)).join(',')}\n`;
    }
    yield chunk;
  }
}

/**
 * One rectangular table with a row per point. Datasets on the same axes share rows; those on other
 * axes follow below in columns of their own, so every dataset is kept.
 */
export function* encodeCsv(result: Exportable): Generator<string> {
  const blocks = groupByAxes(result.datasets);
  const columns = blocks.map(({ axes, datasets }) => [
    ...axes.map(axisColumn),
    ...datasets.flatMap(valueColumns),
  ]);
  yield `${columns
    .flat()
    .map((column) => textCell(column.heading))
    .join(',')}\n`;
  for (const [position, block] of blocks.entries()) {
    const cells = columns.flatMap((own, owner) =>
      own.map(({ cellAt }) => (owner === position ? cellAt : () => '')),
    );
    yield* encodeRows(cells, block.datasets[0].re.length);
  }
}
