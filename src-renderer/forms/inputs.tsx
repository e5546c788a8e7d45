/** Controls that fit on one line of a form. */
import { Box, ListSubheader, MenuItem, Select } from '@mui/material';
import { X } from 'lucide-react';
import { DraftInput } from '../controls/DraftInput.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { type Field, type FieldOf, type Option, quantityOf } from './field.ts';
import { unitIn } from './readings.ts';
import { splitList, writeValue } from './typed-text.ts';
import { type FieldProps, useField } from './use-field.ts';
import { INPUT_WIDTH } from './ValueField.tsx';
import { readEntry, Unit, useParameterButton, ValueInput } from './ValueInput.tsx';
import { absenceOf } from './wording.ts';

export interface Alternative {
  readonly label: string;
  readonly heading?: string;
  readonly isChosen: boolean;
  choose(): void;
}

interface ChoiceProps extends FieldProps {
  readonly alternatives: readonly Alternative[];
  readonly width?: number;
}

/** A list that drops down. An optional field without a default also offers to be left out. */
export function Alternatives({ path, label, alternatives, width = INPUT_WIDTH }: ChoiceProps) {
  const { field, value, isReadOnly, ownError, set } = useField(path);
  const canBeAbsent = field?.isOptional && field.fallback === undefined;
  const absent = canBeAbsent
    ? [{ label: absenceOf(field), isChosen: value === undefined, choose: () => set(undefined) }]
    : [];
  const all: readonly Alternative[] = [...absent, ...alternatives];
  const chosen = all.findIndex(({ isChosen }) => isChosen);
  return (
    <Select<Option>
      size="small"
      value={chosen < 0 ? '' : chosen}
      disabled={isReadOnly}
      error={chosen < 0 && ownError !== undefined}
      inputProps={{ 'aria-label': label }}
      MenuProps={{ transitionDuration: 0 }}
      onChange={(event) => all[Number(event.target.value)].choose()}
      sx={{ minWidth: width, maxWidth: 1, flex: 'none' }}
    >
      {all.flatMap(({ label: name, heading }, index) => [
        heading && heading !== all[index - 1]?.heading && (
          <ListSubheader
            key={`${heading} heading`}
            sx={{ typography: 'h3', pt: 1.5, pb: 0.5, bgcolor: 'transparent', position: 'static' }}
          >
            {heading}
          </ListSubheader>
        ),
        <MenuItem key={name} value={index}>
          {name}
        </MenuItem>,
      ])}
    </Select>
  );
}

export function RemoveButton({ path, label }: FieldProps) {
  const { isReadOnly, set } = useField(path);
  if (isReadOnly) return null;
  return (
    <IconAction label={`Remove ${label}`} onClick={() => set(undefined)}>
      <X />
    </IconAction>
  );
}

export function TupleInput({ path, label, form }: FieldProps & { readonly form: FieldOf<'tuple'> }) {
  const { study } = useField(path);
  const { length } = form.items;
  return (
    <Box sx={{ display: 'flex', flex: '1 1 200px', maxWidth: 104 * length, gap: 0.75, alignItems: 'center' }}>
      {form.items.map((_item, index) => (
        <ValueInput
          key={index}
          path={[...path, index]}
          label={`${label} ${length === 3 ? 'xyz'[index] : index + 1}`}
          showsUnit={false}
        />
      ))}
      <Unit>{unitIn(study, quantityOf(form))}</Unit>
    </Box>
  );
}

interface ListProps extends FieldProps {
  readonly item: Field;
  readonly unit?: string;
}

/** A list of numbers, expressions or words, typed with commas or pasted from a column. */
export function ListInput({ path, label, item, unit }: ListProps) {
  const { study, field, value, error, isReadOnly, set } = useField(path);
  const entries: unknown[] = Array.isArray(value) ? value : [];
  const parameter = useParameterButton([...path, 0], label);
  const isSingle = entries.length === 1;
  const commit = (text: string) => {
    const typed = splitList(text).map((entry) => readEntry(item, entry));
    if (typed.length > 0 || field?.isOptional) set(typed.length > 0 ? typed : undefined);
  };
  return (
    <DraftInput
      label={label}
      value={entries.map(writeValue).join(', ')}
      placeholder={field?.isOptional ? absenceOf(field).toLowerCase() : 'values, with commas between'}
      disabled={isReadOnly}
      error={error !== undefined}
      inputProps={{ style: { textOverflow: 'ellipsis' } }}
      endAdornment={
        <>
          <Unit>{unit ?? unitIn(study, quantityOf(item))}</Unit>
          {isSingle && parameter.button}
        </>
      }
      onCommit={commit}
      onKeyDown={isSingle ? parameter.onKeyDown : undefined}
      sx={{ flex: '1 1 0', minWidth: 120, p: 0 }}
    />
  );
}
