import { Ellipsis } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { unitOf } from '../../../src-core/data/units.ts';
import { PopoverButton } from '../../controls/PopoverButton.tsx';
import { isWithin } from '../../forms/places.ts';
import { environmentIn } from '../../forms/readings.ts';
import { SchemaForm } from '../../forms/SchemaForm.tsx';
import { writeValue } from '../../forms/typed-text.ts';
import { sentenceOf } from '../../forms/use-field.ts';
import { useEditedStudy } from '../../study/editing.ts';
import { sparingFormulas, withList } from '../edits/edit.ts';
import { entriesOf, numberIn } from '../model.ts';
import { readTyped } from '../paste/cells.ts';
import { withTablePasted } from '../paste/table.ts';
import { useSession } from '../session.ts';
import { type Cell, EMPTY_CELL, numberCell, textCell } from './cell.ts';
import { CellLine } from './CellLine.tsx';
import { cellOf, type Table, withCell, withCellsCleared } from './columns.ts';
import { DataGrid, type GridEditing } from './DataGrid.tsx';
import { type CellPlace, type CellRange, covers, indicesFrom } from './grid-range.ts';

const PIXELS_PER_DIGIT = 11;

interface Props {
  readonly label: string;
  readonly table: Table;
  /** Further buttons below the table. */
  children?(range: CellRange): ReactNode;
}

/** The sites or the modes, one to a row. Rows of sites share their selection with the 3D view. */
export function EntryTable({ label, table, children }: Props) {
  const { study, model, isReadOnly, apply, selection, select } = useSession();
  const faultPath = useEditedStudy().problem?.place?.path;
  const { list, noun } = table;
  const entries = useMemo(() => entriesOf(study, list), [study, list]);
  const environment = useMemo(() => environmentIn(study), [study]);
  const columns = useMemo(
    () =>
      table.columns.map((column) => ({ ...column, unit: unitOf(column.quantity ?? 'number', model.units) })),
    [table, model.units],
  );

  const pathOf = ({ row, column }: CellPlace) => {
    const { key, axis } = columns[column];
    return ['system', list, row, key, ...(axis === undefined ? [] : [axis])];
  };
  function cellAt(row: number, index: number): Cell {
    const column = columns[index];
    const written = cellOf(entries[row], column);
    const path = pathOf({ row, column: index });
    const isFaulty = faultPath !== undefined && faultPath.length > 3 && isWithin(path, faultPath);
    if (!column.quantity) return textCell(writeValue(written));
    const digits = Math.round(column.width / PIXELS_PER_DIGIT);
    const cell =
      written === undefined
        ? EMPTY_CELL
        : numberCell(written, numberIn(environment, written, column.quantity), digits);
    if (isFaulty) return { ...cell, tone: 'fault' };
    return entries[row][column.key] === undefined ? { ...cell, tone: 'implied' } : cell;
  }

  const editing: GridEditing = {
    write: ({ row, column }, text) =>
      apply((before, answers) => {
        const typed = () => (columns[column].quantity ? readTyped(text, answers) : text.trim());
        const changed = entriesOf(before, list);
        changed[row] = withCell(changed[row], columns[column], text.trim() === '' ? undefined : typed());
        return withList(before, list, changed);
      }),
    paste: (at, text) =>
      apply(sparingFormulas((before, answers) => withTablePasted(before, table, at, text, answers))),
    clear: (range) =>
      apply(
        sparingFormulas((before) => {
          const cleared = table.columns.slice(range.first.column, range.last.column + 1);
          const changed = entriesOf(before, list).map((entry, row) =>
            covers(range, row, range.first.column) ? withCellsCleared(entry, cleared) : entry,
          );
          return withList(before, list, changed);
        }),
      ),
  };
  const asSites = list === 'sites' && {
    markedRows: selection,
    followedRow: [...selection].at(-1),
    onSelect: ({ first, last }: CellRange) => select(indicesFrom(first.row, last.row)),
  };

  return (
    <DataGrid
      label={label}
      rowCount={entries.length}
      columns={columns}
      cellAt={cellAt}
      editing={isReadOnly ? undefined : editing}
      {...asSites}
    >
      {(active, range) => {
        const { title, unit } = columns[active.column];
        const { source, tone } = cellAt(active.row, active.column);
        const value = source === '' ? 'none' : `${source} ${tone === 'formula' ? '' : unit}`;
        const owner = `${noun} ${active.row + 1}`;
        return (
          <CellLine text={`${sentenceOf(owner)} · ${title}: ${value}`} path={pathOf(active)}>
            <PopoverButton label={`All settings of ${owner}`} icon={<Ellipsis />}>
              {() => <SchemaForm path={['system', list, active.row]} />}
            </PopoverButton>
            {children?.(range)}
          </CellLine>
        );
      }}
    </DataGrid>
  );
}
