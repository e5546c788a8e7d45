import { formatAmount } from '../../forms/readings.ts';
import { writeValue } from '../../forms/typed-text.ts';

export interface Cell {
  /** What is shown, which may be rounded. */
  readonly text: string;
  /** What is edited and copied. */
  readonly source: string;
  readonly tone?: 'text' | 'formula' | 'implied' | 'typed' | 'fault';
  readonly background?: string;
}

export const EMPTY_CELL: Cell = { text: '', source: '' };

/** As many decimals as fit beside the whole part in `digits` digits. A whole part is never cut. */
function shortNumber(value: number, digits: number): string {
  const size = Math.abs(value);
  if (size > 0 && size < 10 ** (1 - digits) / 2) return value > 0 ? '+0' : '−0';
  const decimals = Math.max(0, digits - String(Math.floor(size)).length);
  return formatAmount(Number(value.toFixed(decimals)), '', 12);
}

/** An expression shows as the number that it comes to. */
export function numberCell(written: unknown, value: number, digits: number): Cell {
  const source = writeValue(written);
  if (!Number.isFinite(value)) return { text: source, source, tone: 'fault' };
  return {
    text: shortNumber(value, digits),
    source,
    tone: typeof written === 'string' ? 'formula' : undefined,
  };
}

export function textCell(text: string): Cell {
  return { text, source: text, tone: 'text' };
}
