import type { Axis, Dataset, Result } from '../../src-core/data/result.ts';
import { formatNumber, formatPosition, withUnit } from '../../src-core/formats/plot/labels.ts';
import { formatDuration } from '../../src-core/formats/quantities.ts';

function describeAxis(axis: Axis): string {
  const count = axis.values.length;
  const span = count > 1 ? ` to ${formatPosition(axis, count - 1)}, ${count} values` : '';
  return `  ${axis.name}: ${formatPosition(axis, 0)}${span}`;
}

export function describeDataset({ name, unit, axes, im }: Dataset): string[] {
  return [`${withUnit(name, unit)}, ${im ? 'complex' : 'real'}`, ...axes.map(describeAxis)];
}

/** What `run` prints when it is asked for neither a file nor JSON. */
export function summarize(result: Result): string {
  const lines = [
    ...result.datasets.flatMap(describeDataset),
    '',
    ...Object.entries(result.settings).map(([name, value]) => `${name}: ${value}`),
    `Estimated relative error ${formatNumber(result.errorEstimate, 2)}; computed in ${formatDuration(result.seconds)}.`,
    'Add --out FILE or --json to keep the numbers.',
  ];
  return `${lines.join('\n')}\n`;
}
