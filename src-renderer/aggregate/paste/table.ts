/** Pastes rows into the table of sites or of modes. */
import { InputError } from '../../../src-core/data/input-error.ts';
import { LITERAL_UNITS } from '../../../src-core/data/units.ts';
import type { Study } from '../../../src-core/study/schema.ts';
import { MOST_BUILT_SITES } from '../../../src-core/systems/aggregate/shape-schema.ts';
import { environmentIn } from '../../forms/readings.ts';
import { type Answers, ask, withList } from '../edits/edit.ts';
import { withSitesAppended } from '../edits/membership.ts';
import { counted, entriesOf } from '../model.ts';
import { type Column, type Table, withCell } from '../tables/columns.ts';
import type { CellPlace } from '../tables/grid-range.ts';
import { filledLength, isNumeric, readerFor, type Rows, splitCells } from './cells.ts';

/** Where a pasted column goes, if anywhere, and the unit that its heading gives to bare numbers. */
interface Target {
  readonly column?: Column;
  readonly unit?: string;
}

/** Headings of a column that only counts the rows. */
const COUNTERS = /^(|n|no|nr|i|index|number|site|mode)$/;
/** "Energy (nm)", "x [Å]" or "E / eV". */
const WITH_UNIT = /^(.*?)\s*(?:\((.*)\)|\[(.*)\]|\/\s*(.*))$/;

function readHeading(heading: string, { columns, known = columns }: Table) {
  const [, name = heading, ...units] = WITH_UNIT.exec(heading) ?? [];
  const word = name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
  return {
    word,
    column: known.find(({ headings }) => headings.test(word)),
    unit: units.find(Boolean)?.trim(),
  };
}

/** Nothing for the study's own unit, so that such numbers stay plain. */
function suffixFor(
  heading: string,
  { word, column, unit }: ReturnType<typeof readHeading>,
): string | undefined {
  if (unit === undefined && /^(wavelength|λ)$/.test(word))
    throw new InputError([], `The heading "${heading}" needs a unit: write "${heading} (nm)".`);
  if (unit === undefined) return undefined;
  const spelling = unit
    .normalize('NFC')
    .replace(/^(A|Ang\w*)$/, 'Å')
    .replace(/^Debye$/, 'D');
  const literal = LITERAL_UNITS.find(({ spellings }) => spellings.includes(spelling));
  if (!literal)
    throw new InputError([], `The heading "${heading}" has a unit that is not known. Convert that column.`);
  const quantity = column?.quantity === 'transition' ? 'energy' : column?.quantity;
  return literal.size === 1 && literal.quantity === quantity ? undefined : spelling;
}

function targetsUnder(headings: readonly string[], body: Rows, table: Table, answers: Answers): Target[] {
  const unknown: string[] = [];
  const targets = headings.map((heading, index): Target => {
    const meaning = readHeading(heading, table);
    const { word, column } = meaning;
    if (column) return { column, unit: suffixFor(heading, meaning) };
    const cells = body.map((row) => row[index] ?? '');
    const counts = cells.every((cell, row) => cell === '' || Number(cell) === Number(cells[0]) + row);
    const names = table.columns.find(({ key }) => key === 'name');
    if (COUNTERS.test(word) && counts) return {};
    if (COUNTERS.test(word) && names) return { column: names };
    unknown.push(`"${heading}"`);
    return {};
  });
  const twice = targets.find(
    ({ column }, index) => column && targets.findIndex((other) => other.column === column) < index,
  );
  if (twice) throw new InputError([], `Two of the pasted columns mean ${twice.column?.title}. Keep one.`);
  if (unknown.length > 0) {
    const known = (table.known ?? table.columns).map(({ title }) => title).join(', ');
    ask(answers, `No column is called ${unknown.join(' or ')}. The columns are ${known}.`, [
      'Paste the rest',
    ]);
  }
  return targets;
}

function targetsFrom(first: number, rows: Rows, { columns }: Table): Target[] {
  const width = rows.reduce((widest, row) => Math.max(widest, filledLength(row)), 0);
  if (first + width <= columns.length)
    return columns.slice(first, first + width).map((column) => ({ column }));
  const problem = `${width} columns do not fit from ${columns[first].title} on. Start further left, or paste a row of headings too.`;
  throw new InputError([], problem);
}

function hasHeadings(rows: Rows, table: Table, isParameter: (cell: string) => boolean): boolean {
  const isHeading = (cell: string) => readHeading(cell, table).column !== undefined && !isParameter(cell);
  return rows.length > 1 && !rows[0].some(isNumeric) && rows[0].some(isHeading);
}

/** A row of headings decides where columns go; without one they go from `at` on. Further rows add entries. */
export function withTablePasted(
  study: Study,
  table: Table,
  at: CellPlace,
  text: string,
  answers: Answers,
): Study {
  const environment = environmentIn(study);
  const rows = splitCells(text, answers);
  const isHeaded = hasHeadings(rows, table, (cell) => environment.hasParameter(cell));
  const body = isHeaded ? rows.slice(1) : rows;
  if (at.row + body.length > MOST_BUILT_SITES)
    throw new InputError(
      [],
      `That makes more than ${counted(MOST_BUILT_SITES, table.noun)}. Paste fewer rows.`,
    );
  const targets = isHeaded
    ? targetsUnder(rows[0], body, table, answers)
    : targetsFrom(at.column, body, table);
  const tooLong = body.findIndex((row) => filledLength(row) > targets.length);
  if (tooLong >= 0)
    throw new InputError(
      [],
      `Pasted row ${tooLong + 2} has more cells than there are headings. Separate cells with tabs.`,
    );

  const numbers = body.flatMap((row) => row.filter((_, index) => targets[index]?.column?.quantity));
  const read = readerFor(numbers, environment, answers);
  const entries = entriesOf(study, table.list);
  const present = entries.length;
  body.forEach((cells, offset) => {
    const where = `Pasted row ${offset + (isHeaded ? 2 : 1)}`;
    let entry = entries[at.row + offset] ?? {};
    targets.forEach(({ column, unit }, index) => {
      const cell = cells[index];
      if (!column || !cell) return;
      entry = withCell(
        entry,
        column,
        column.quantity ? read(cell, column.quantity, `${where}, ${column.title}`, unit) : cell,
      );
    });
    // A new row takes what it lacks from the row above, and says so.
    const lacking = table.columns.filter(({ key, isRequired }) => isRequired && entry[key] === undefined);
    const above = entries[at.row + offset - 1];
    for (const { key, title } of lacking) {
      if (!above) throw new InputError([], `${where} lacks its ${title}.`);
      ask(answers, `${where} adds a ${table.noun}, but lacks its ${title}.`, ['Repeat the one above']);
      entry = { ...entry, [key]: above[key] };
    }
    entries[at.row + offset] = entry;
  });
  const grown = table.list === 'sites' ? withSitesAppended(study, entries.slice(present)) : study;
  return withList(grown, table.list, entries);
}
