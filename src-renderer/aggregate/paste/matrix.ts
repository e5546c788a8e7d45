/** Pastes a whole, triangular or partial Hamiltonian into the coupling matrix. */
import { InputError } from '../../../src-core/data/input-error.ts';
import type { Study } from '../../../src-core/study/schema.ts';
import { attempt, environmentIn } from '../../forms/readings.ts';
import { type Element, withElements, withoutCouplings } from '../edits/couplings.ts';
import { type Answers, ask } from '../edits/edit.ts';
import { withSitesAppended } from '../edits/membership.ts';
import { counted, entriesOf, numberIn, pairKey } from '../model.ts';
import type { CellPlace } from '../tables/grid-range.ts';
import { filledLength, isNumeric, readerFor, type Rows, splitCells } from './cells.ts';

/** Tables mark an element that they leave out with a dash. */
const LEFT_OUT = /^[-—]*$/;

type IsValue = (cell: string) => boolean;

/** Whether the cells are 1, 2, 3..., or 2, 3... as beside a triangle without its diagonal. */
function countsUp(cells: readonly string[], starts = [1]): boolean {
  const isFrom = (start: number) => cells.every((cell, index) => cell === String(start + index));
  return cells.length > 1 && starts.some(isFrom);
}

/** Drops a first row and column of names, or of the numbers 1, 2, 3... */
function withoutHeadings(rows: Rows, isValue: IsValue): Rows {
  const isLabel = (cell: string) => !LEFT_OUT.test(cell) && !isValue(cell);
  const [corner, ...top] = rows[0];
  const side = rows.slice(1).map(([first]) => first);
  const isFramed = !isValue(corner) && countsUp(top, [1, 2]) && countsUp(side, [1, 2]);
  const isNumberedAbove = countsUp(rows[0]) && rows.length === rows[0].length + 1;
  const hasTop =
    rows.length > 1 && (isFramed || isNumberedAbove || (rows[0].some(isLabel) && !rows[0].some(isValue)));
  const body = hasTop ? rows.slice(1) : rows;
  const firsts = body.map(([first]) => first);
  const isNumberedBeside = countsUp(firsts) && body.some((row) => row.length === body.length + 1);
  return isFramed || isNumberedBeside || firsts.every(isLabel) ? body.map((row) => row.slice(1)) : body;
}

/** Puts the rows of a triangle in their places, with or without the diagonal. Other tables stay as they are. */
function squared(rows: Rows, siteCount: number, answers: Answers): Rows {
  const size = rows.length;
  const filled = rows.map((row) => row.filter((cell) => !LEFT_OUT.test(cell)));
  const ends = rows.map((row) => filledLength(row, (cell) => !LEFT_OUT.test(cell)));
  const isLower = ends.every((end, index) => end === index + 1 && filled[index].length === end);
  const isUpper = filled.every(
    (row, index) => row.length === size - index && [size, row.length].includes(ends[index]),
  );
  if (size < 2 || (!isLower && !isUpper)) return rows;
  const question = `This triangle has ${size} rows, but the aggregate has ${counted(siteCount, 'site')}. Does it include the diagonal?`;
  const hasDiagonal =
    size === siteCount ||
    (size !== siteCount - 1 && ask(answers, question, ['With diagonal', 'Without']) === 'With diagonal');
  if (isLower) return hasDiagonal ? filled : [[], ...filled];
  return filled.map((row, index) => [
    ...Array.from({ length: index + (hasDiagonal ? 0 : 1) }, () => ''),
    ...row,
  ]);
}

/** A triangle of zeros is only filling. Otherwise both halves must agree. */
function couplingsAmong(elements: readonly Element[]): Element[] {
  const upper = elements.filter(({ row, column }) => row < column);
  const lower = elements.filter(({ row, column }) => row > column);
  const mirrors = new Map(upper.map((element) => [pairKey(element.row, element.column), element]));
  const twins = lower.flatMap((element) => {
    const mirror = mirrors.get(pairKey(element.row, element.column));
    return mirror ? [{ element, mirror }] : [];
  });
  if (twins.every(({ element }) => element.value === 0)) return [...lower, ...upper];
  if (twins.every(({ mirror }) => mirror.value === 0)) return [...upper, ...lower];
  const clash = twins.find(({ element, mirror }) => !isSame(element.value, mirror.value));
  if (!clash) return [...lower, ...upper];
  const { row, column, value } = clash.mirror;
  const problem = `The matrix is not symmetric: sites ${row + 1} and ${column + 1} have ${value} above the diagonal, but ${clash.element.value} below. Mend that, or paste one triangle.`;
  throw new InputError([], problem);
}

function isSame(first: number | string, second: number | string): boolean {
  if (typeof first === 'string' || typeof second === 'string') return first === second;
  return Math.abs(first - second) <= 1e-9 * Math.max(Math.abs(first), Math.abs(second));
}

/** Published matrices often have an offset taken off the diagonal, so it is never taken unasked. */
function energiesAmong(elements: readonly Element[], study: Study, answers: Answers): Element[] {
  const sites = entriesOf(study, 'sites');
  const environment = environmentIn(study);
  const diagonal = elements.filter(({ row, column }) => row === column);
  const differs = ({ row, value }: Element) =>
    !isSame(
      numberIn(environment, value, 'transition'),
      numberIn(environment, sites[row]?.energy, 'transition'),
    );
  if (diagonal.every(({ value }) => value === 0) || !diagonal.some(differs)) return [];
  const shown = diagonal.slice(0, 3).map(({ value }) => value);
  const message = `The diagonal holds ${shown.join(', ')}${diagonal.length > 3 ? ', …' : ''}. Are these the site energies?`;
  return ask(answers, message, ['Use as energies', 'Couplings only']) === 'Use as energies' ? diagonal : [];
}

/** A table with a row and a column for every site replaces all typed couplings; a smaller one goes in at `at`. */
export function withMatrixPasted(study: Study, at: CellPlace, text: string, answers: Answers): Study {
  const environment = environmentIn(study);
  const sites = entriesOf(study, 'sites');
  // "BChl 1" and "B800" are labels, but "J" and "2 meV" are values.
  const isValue = (cell: string) =>
    isNumeric(cell) || attempt(() => environment.valueOf(cell, 'transition')) !== undefined;
  const rows = squared(withoutHeadings(splitCells(text, answers), isValue), sites.length, answers);
  const width = rows.reduce((widest, row) => Math.max(widest, filledLength(row)), 0);
  const size = Math.max(width, rows.length);
  const isWhole = size >= sites.length && Math.min(width, rows.length) >= Math.max(2, size - 1);
  const corner = isWhole ? { row: 0, column: 0 } : at;
  if (!isWhole && (at.row + rows.length > sites.length || at.column + width > sites.length)) {
    const problem = `${rows.length} × ${width} cells do not fit at row ${at.row + 1}, column ${at.column + 1} of ${counted(sites.length, 'site')}. Start further up or left, or paste a square matrix.`;
    throw new InputError([], problem);
  }

  const read = readerFor(rows.flat(), environment, answers);
  const elements = rows.flatMap((cells, down) =>
    cells.flatMap((cell, across): Element[] => {
      if (LEFT_OUT.test(cell)) return [];
      const [row, column] = [corner.row + down, corner.column + across];
      const place = `Row ${row + 1}, column ${column + 1}`;
      return [{ row, column, value: read(cell, row === column ? 'transition' : 'energy', place) }];
    }),
  );
  if (elements.length === 0) throw new InputError([], 'The clipboard holds no numbers.');
  const couplings = couplingsAmong(elements);
  const missing = isWhole ? size - sites.length : 0;
  if (missing > 0)
    ask(answers, `The matrix is for ${size} sites, but the aggregate has ${sites.length}.`, [
      `Add ${counted(missing, 'site')}`,
    ]);
  const energies = energiesAmong(elements, study, answers);
  const added = Array.from({ length: missing }, () => ({ energy: sites.at(-1)?.energy }));
  const cleared = isWhole ? withoutCouplings(study, () => true) : study;
  return withElements(withSitesAppended(cleared, added), [...couplings, ...energies]);
}
