/** A fit's figures in words, the same in the window, the report and the terminal. */
import { formatNumber } from '../formats/plot/labels.ts';
import { formatDuration } from '../formats/quantities.ts';
import type { FitResult, FittedParameter, FittedTarget, Flag } from './result.ts';

export const FLAG_WORDS: Readonly<Record<Flag, string>> = {
  'at-minimum': 'at its lower bound',
  'at-maximum': 'at its upper bound',
  'no-effect': 'without effect',
  undetermined: 'not determined by the data',
};

const STATUS_WORDS: Readonly<Record<FitResult['status'], string>> = {
  converged: 'Converged',
  'iteration-limit': 'Not converged',
  stopped: 'Stopped',
  running: 'Running',
};

/** To the place of the second digit of its error. */
function toPlaceOf(value: number, error: number | null): string {
  const decimals = error ? 1 - Math.floor(Math.log10(Number(error.toPrecision(2)))) : NaN;
  if (!(Math.abs(decimals) <= 8)) return formatNumber(value, error && value === error ? 2 : 6);
  const text =
    decimals >= 0 ? value.toFixed(decimals) : String(Math.round(value / 10 ** -decimals) * 10 ** -decimals);
  return text.replace('-', '−');
}

/** "19462.7 ± 3.4". */
export function valueWithError({ value, standardError }: FittedParameter): string {
  const error = standardError === null ? '' : ` ± ${toPlaceOf(standardError, standardError)}`;
  return toPlaceOf(value, standardError) + error;
}

function intervalText({ interval, standardError }: FittedParameter): string {
  return interval?.map((end) => (end === null ? 'open' : toPlaceOf(end, standardError))).join(' to ') ?? '';
}

function remarksOn({ role, flags }: FittedParameter): string {
  return [...(role === 'varied' ? [] : [role]), ...flags.map((flag) => FLAG_WORDS[flag])].join(', ');
}

export function describeTarget({
  scale,
  offset,
  phase,
  rms,
  count,
  hasErrors,
  reducedChiSquared,
}: FittedTarget) {
  return [
    `scale ${formatNumber(scale, 4)}`,
    `offset ${formatNumber(offset, 3)}`,
    ...(phase === undefined ? [] : [`phase ${formatNumber(phase, 3)} rad`]),
    `rms residual ${formatNumber(rms, 4)} of ${count} values`,
    ...(hasErrors ? [`reduced χ² ${formatNumber(reducedChiSquared, 3)}`] : []),
  ].join(', ');
}

export function describeQuality({ reducedChiSquared, degreesOfFreedom, targets }: FitResult): string {
  const caveat = targets.every(({ hasErrors }) => hasErrors)
    ? ''
    : ', taking errors that were not given as 1';
  return `Reduced χ² ${formatNumber(reducedChiSquared, 3)} for ${degreesOfFreedom} degrees of freedom${caveat}.`;
}

export function describeEffort({ status, evaluations, seconds }: FitResult): string {
  return `${STATUS_WORDS[status]} after ${evaluations} computations in ${formatDuration(seconds)}.`;
}

/** With a row of headings first. */
export function parameterRows({ parameters }: FitResult): string[][] {
  const rows = Object.entries(parameters).map(([name, own]) => [
    name,
    valueWithError(own),
    own.unit,
    intervalText(own),
    formatNumber(own.start),
    remarksOn(own),
  ]);
  const headings = ['Parameter', 'Value', 'Unit', 'Profile interval', 'Start', 'Remarks'];
  const isFilled = (_cell: string, column: number) => rows.some((row) => row[column] !== '');
  return [headings, ...rows].map((row) => row.filter(isFilled));
}

function correlationText(value: number | null | undefined): string {
  return (
    value
      ?.toFixed(2)
      .replace(/^-(0\.00)$/, '$1')
      .replace('-', '−') ?? ''
  );
}

/** The lower triangle, with headings. Nothing if it has no figures. */
export function correlationRows({ correlations: { names, values } }: FitResult): string[][] {
  const rows = names
    .slice(1)
    .map((name, row) => [
      name,
      ...names
        .slice(0, -1)
        .map((_, column) => (column <= row ? correlationText(values[row + 1]?.[column]) : '')),
    ]);
  return rows.some((row) => row.slice(1).some(Boolean))
    ? [['Correlations', ...names.slice(0, -1)], ...rows]
    : [];
}
