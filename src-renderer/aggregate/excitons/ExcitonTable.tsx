import { useMemo } from 'react';
import { unitOf } from '../../../src-core/data/units.ts';
import { describeComposition } from '../../../src-core/systems/aggregate/excitons.ts';
import { Hint } from '../../forms/FormRow.tsx';
import { useSession } from '../session.ts';
import { type Cell, numberCell, textCell } from '../tables/cell.ts';
import { CellLine } from '../tables/CellLine.tsx';
import { DataGrid } from '../tables/DataGrid.tsx';

export function ExcitonTable() {
  const { model, analysis, exciton, chooseExciton } = useSession();
  const { excitons, problem } = analysis;
  const unit = unitOf('energy', model.units);
  const columns = useMemo(
    () => [
      { title: 'Energy', unit, width: 76 },
      { title: 'Strength', unit: unit && 'D²', width: 76 },
      { title: 'Sites sharing', width: 78 },
      { title: 'Composition', width: 200 },
    ],
    [unit],
  );
  if (!excitons) return <Hint>{problem ?? 'Finding the excitons…'}</Hint>;

  const cellAt = (row: number, column: number): Cell => {
    const value = [excitons.energies, excitons.strengths, excitons.participations].at(column)?.[row];
    if (value === undefined) return textCell(describeComposition(excitons, row, model.names));
    const cell = numberCell(value, value, 6);
    return column === 0 ? cell : { ...cell, text: value.toFixed(2) };
  };
  return (
    <DataGrid
      label="Excitons"
      rowCount={excitons.energies.length}
      columns={columns}
      cellAt={cellAt}
      markedRows={new Set(exciton === undefined ? [] : [exciton])}
      followedRow={exciton}
      onSelect={({ first }) => chooseExciton(first.row)}
    >
      {() => <CellLine text="Of the sites and couplings alone, without modes, baths or disorder." />}
    </DataGrid>
  );
}
