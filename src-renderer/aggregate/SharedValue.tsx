import { DraftInput } from '../controls/DraftInput.tsx';
import { FormRow } from '../forms/FormRow.tsx';
import { unitIn } from '../forms/readings.ts';
import { writeValue } from '../forms/typed-text.ts';
import { INPUT_WIDTH } from '../forms/ValueField.tsx';
import { Unit } from '../forms/ValueInput.tsx';
import { type Edit, sparingFormulas, withList } from './edits/edit.ts';
import { entriesOf } from './model.ts';
import { readTyped } from './paste/cells.ts';
import { useSession } from './session.ts';
import { cellOf, type Column, withCell } from './tables/columns.ts';

interface Props {
  readonly label: string;
  readonly help?: string;
  readonly column: Column;
  /** Counted from 0; all if absent. */
  readonly sites?: ReadonlySet<number>;
  onCommit?(): void;
}

/** One box that sets a value of many sites. */
export function SharedValue({ label, help, column, sites, onCommit }: Props) {
  const { study, apply, isReadOnly } = useSession();
  const isChosen = (site: number) => sites?.has(site) ?? true;
  const chosen = entriesOf(study, 'sites').filter((_, site) => isChosen(site));
  const texts = new Set(chosen.map((entry) => writeValue(cellOf(entry, column))));
  const commit = (text: string) => {
    const edit: Edit = (before, answers) => {
      const value = text.trim() === '' ? undefined : readTyped(text, answers);
      const changed = entriesOf(before, 'sites').map((entry, site) =>
        isChosen(site) ? withCell(entry, column, value) : entry,
      );
      return withList(before, 'sites', changed);
    };
    apply(sparingFormulas(edit));
    onCommit?.();
  };
  return (
    <FormRow label={label} help={help}>
      <DraftInput
        label={label}
        value={texts.size === 1 ? [...texts][0] : ''}
        placeholder="differs by site"
        disabled={isReadOnly}
        endAdornment={<Unit>{unitIn(study, column.quantity ?? 'number')}</Unit>}
        onCommit={commit}
        sx={{ width: INPUT_WIDTH, p: 0 }}
      />
    </FormRow>
  );
}
