/** The general reader of tables, for text files and worksheets alike. */
import type { Contents, Draft, Guess } from './contents.ts';
import type { ReadOptions } from './options.ts';
import { findTables } from './table/find-tables.ts';
import { layOut } from './table/layout.ts';
import { isConstant, type Sheet, type Table } from './table/sheet.ts';
import { recogniseVendor, withStatements } from './text/vendors.ts';

/** What tells one of several tables from the others: the title above its headings, or its number. */
function titleOf({ above }: Table, index: number): string {
  const title = above
    .slice(-3)
    .findLast((row) => row.filter((cell) => cell !== '').length === 1 && /\p{L}/u.test(row.join()));
  return title?.find((cell) => cell !== '')?.slice(0, 60) ?? `table ${index + 1}`;
}

export function prefixed(prefix: string, drafts: readonly Draft[]): Draft[] {
  return drafts.map((draft) => ({ ...draft, name: drafts.length > 1 ? `${prefix}: ${draft.name}` : prefix }));
}

/** `format` serves where no maker is recognised. There are no drafts if the sheet holds no table. */
export function readSheet(
  sheet: Sheet,
  textAt: (row: number) => string,
  format: string,
  options: ReadOptions,
): Contents {
  const { tables, notes, warnings } = findTables(sheet, textAt);
  const { format: maker, statements } = recogniseVendor(notes);
  const parts = tables.map((table) => layOut(table, options, statements));
  const drafts = parts.flatMap((part, index) => {
    const own = part.drafts.map((draft, column) => withStatements(draft, column, statements));
    return parts.length > 1 ? prefixed(titleOf(tables[index], index), own) : own;
  });
  const guesses = parts
    .slice(0, options.layout ? 0 : 1)
    .map(({ layout, reason }): Guess => ({ option: 'layout', value: layout, reason }));
  return {
    format: parts[0]?.isFrog ? 'FROG retrieval' : (maker ?? format),
    drafts,
    main: statements.isResultLast ? drafts.at(-1) : drafts.find(({ re }) => !isConstant(re)),
    notes,
    guesses,
    warnings: [...warnings, ...parts.flatMap((part) => part.warnings)],
  };
}
