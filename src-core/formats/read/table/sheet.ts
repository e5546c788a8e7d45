/** Rows of cells, from a text file or a worksheet. */
export interface Sheet {
  readonly rowCount: number;
  /** False where blanks separate the cells, so that an empty one leaves no trace. */
  readonly keepsEmptyCells: boolean;
  /** True for text, whose last row may be incomplete; a worksheet leaves out empty cells at the end of any row. */
  readonly mayBeCutOff: boolean;
  cellsAt(row: number): readonly string[];
  /** The cells of a row of headings, split so as to fit this many columns if that is possible. */
  headingsAt(row: number, width: number): readonly string[];
  /** NaN for an empty cell or a missing value, and undefined for text. */
  numberIn(cell: string): number | undefined;
  /** For messages: "Line 12". */
  placeOf(row: number): string;
}

export interface Column {
  readonly values: Float64Array;
  /** Of a column of text, in which a value counts these from 1. */
  readonly entries?: readonly string[];
  readonly heading?: string;
  /** From a row of names above the headings. */
  readonly name?: string;
}

/** A rectangle of numbers, with the rows of text just above it. */
export interface Table {
  readonly columns: readonly Column[];
  /** The nearest last; cell k of each stands above column k, as far as that can be told. */
  readonly above: readonly (readonly string[])[];
  readonly numberIn: Sheet['numberIn'];
}

/** Whether text is a number in a spelling that was not understood, rather than a name, a date or a time. */
export function isNumberLike(cell: string): boolean {
  const text = cell.trim().slice(0, 60);
  return (
    /^[-+−(\d.,]*\d[\d.,]*(e[+-]?\d*)?[-)]?$/i.test(text) && !/^\d+([-.])\d\d?\1\d+$|^\d+-\d+$/.test(text)
  );
}

const SAMPLED_ROWS = 300;

/** All rows of a short sheet, and some from all over a long one. */
export function sampleRows(rowCount: number): number[] {
  if (rowCount <= SAMPLED_ROWS) return Array.from({ length: rowCount }, (_, row) => row);
  // Three in a row each time, so that blank lines between all rows cannot hide the rows.
  const stride = rowCount / (SAMPLED_ROWS / 3);
  return Array.from({ length: SAMPLED_ROWS }, (_, k) => Math.floor(Math.floor(k / 3) * stride) + (k % 3));
}

/** The number of cells up to the last that is not empty. */
export function filledLength(cells: readonly string[]): number {
  let length = cells.length;
  while (length > 0 && cells[length - 1].trim() === '') length--;
  return length;
}

/** Whether the values could be an axis: nearly every step goes the same way, and most go somewhere. */
export function isOrdered(values: Float64Array, share = 0.9): boolean {
  let [up, down, count, previous] = [0, 0, 0, NaN];
  for (const value of values) {
    if (Number.isNaN(value)) continue;
    if (value > previous) up++;
    if (value < previous) down++;
    previous = value;
    count++;
  }
  return Math.max(up, down) >= Math.max(share * (up + down), (count - 1) / 2, 1);
}

/** Whether it only counts the rows. */
export function isCounter({ values }: Column): boolean {
  return values[0] <= 1 && values[0] >= 0 && values.every((value, row) => value === values[0] + row);
}

export function isConstant(values: Float64Array): boolean {
  return values.every((value) => value === values[0]);
}
