import { type PropsWithChildren, useMemo } from 'react';
import { unitOf } from '../../../src-core/data/units.ts';
import { geometricCoupling } from '../../../src-core/systems/aggregate/couplings.ts';
import { lengthOf, moved } from '../../../src-core/systems/aggregate/vectors.ts';
import { formatAmount } from '../../forms/readings.ts';
import { withElements, withoutCouplings } from '../edits/couplings.ts';
import { sparingFormulas } from '../edits/edit.ts';
import { signColour } from '../look.ts';
import { entriesOf, isReadable, pairKey } from '../model.ts';
import { readTyped } from '../paste/cells.ts';
import { withMatrixPasted } from '../paste/matrix.ts';
import { useSession } from '../session.ts';
import { type Cell, numberCell } from './cell.ts';
import { CellLine } from './CellLine.tsx';
import { DataGrid, type GridEditing } from './DataGrid.tsx';
import { type CellPlace, type CellRange, covers } from './grid-range.ts';

const COLUMN_WIDTH = 52;
const UNCOUPLED: Cell = { text: '0', source: '0', tone: 'implied' };

function namingOf({ row, column }: CellPlace) {
  const [first, second] = [Math.min(row, column) + 1, Math.max(row, column) + 1];
  return row === column ? undefined : { name: `J${first}_${second}`, label: `Coupling ${first}–${second}` };
}

/** The Hamiltonian over the sites: energies on the diagonal, and couplings as typed or from the geometry. */
export function CouplingMatrix({ children }: PropsWithChildren) {
  const { study, model, analysis, isReadOnly, apply, select, selection } = useSession();
  const { units, typed } = model;
  const count = model.sites.length;
  const columns = useMemo(
    () => Array.from({ length: count }, (_, site) => ({ title: `${site + 1}`, width: COLUMN_WIDTH })),
    [count],
  );
  const [sites, couplings] = useMemo(
    () => [entriesOf(study, 'sites'), entriesOf(study, 'couplings')],
    [study],
  );

  function tinted(cell: Cell, value: number): Cell {
    const share = Math.abs(value) / (analysis.strongestCoupling || Infinity);
    return share > 0 ? { ...cell, background: signColour(value, 0.3 * Math.min(1, share)) } : cell;
  }
  function cellAt(row: number, column: number): Cell {
    if (row === column) return numberCell(sites[row].energy, model.sites[row].energy, 5);
    const pair = typed.get(pairKey(row, column));
    if (!pair && !model.dipoleCoupling) return UNCOUPLED;
    const value = pair?.value ?? geometricCoupling(model, row, column, units);
    const cell = numberCell(pair ? couplings[pair.index].value : value, value, 4);
    const usual = pair ? model.dipoleCoupling && 'typed' : 'implied';
    return tinted({ ...cell, tone: cell.tone ?? usual }, value);
  }

  function describe({ row, column }: CellPlace): string {
    const { source, tone } = cellAt(row, column);
    const unit = unitOf('energy', units);
    const value = Number.isFinite(Number(source)) ? formatAmount(Number(source), unit) : source;
    if (row === column) return `Site ${row + 1} · Energy: ${value}`;
    const [from, to] = [model.sites[row].position, model.sites[column].position];
    const distance = isReadable(from) && isReadable(to) && lengthOf(moved(to, from, -1));
    const apart = distance === false ? '' : `, ${formatAmount(distance, unitOf('length', units), 4)} apart`;
    return `Sites ${row + 1} and ${column + 1}${apart}: ${value}${tone === 'typed' ? ', typed' : ''}`;
  }
  function pathOf({ row, column }: CellPlace) {
    if (row === column) return ['system', 'sites', row, 'energy'];
    const pair = typed.get(pairKey(row, column));
    return pair && ['system', 'couplings', pair.index, 'value'];
  }

  const clear = (range: CellRange) =>
    apply(sparingFormulas((before) => withoutCouplings(before, (row, column) => covers(range, row, column))));
  const editing: GridEditing = {
    write(place, text) {
      if (text.trim() === '') return clear({ first: place, last: place });
      return apply((before, answers) =>
        withElements(before, [{ ...place, value: readTyped(text, answers) }]),
      );
    },
    paste: (at, text) =>
      apply(sparingFormulas((before, answers) => withMatrixPasted(before, at, text, answers))),
    clear,
  };
  return (
    <DataGrid
      label="Coupling matrix"
      rowCount={count}
      columns={columns}
      cellAt={cellAt}
      editing={isReadOnly ? undefined : editing}
      markedRows={selection}
      followedRow={[...selection].at(-1)}
      onSelect={({ first }) => select([first.column, first.row])}
    >
      {(active) => (
        <CellLine text={describe(active)} path={pathOf(active)} naming={namingOf(active)}>
          {children}
        </CellLine>
      )}
    </DataGrid>
  );
}
