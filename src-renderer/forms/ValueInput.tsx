import { Typography } from '@mui/material';
import { SlidersHorizontal } from 'lucide-react';
import { type KeyboardEvent, use } from 'react';
import type { Path } from '../../src-core/data/input-error.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { useStudyEditor, Writer } from '../study/editing.ts';
import { tokensIn } from '../study/formulas.ts';
import { canBeParameter, withFieldAsParameter } from '../study/parameter-edits.ts';
import { readValue } from '../study/parameter-values.ts';
import { type Field, hasLook, quantityOf } from './field.ts';
import { formOf } from './places.ts';
import { unitIn } from './readings.ts';
import { readComplex, writeValue } from './typed-text.ts';
import { type FieldProps, useField } from './use-field.ts';
import { absenceOf } from './wording.ts';

/** It sits on the corner of the box, and shows only while the box is in use. */
const BUTTON_STYLE = {
  position: 'absolute',
  top: -9,
  right: -6,
  zIndex: 1,
  p: '2px',
  opacity: 0,
  color: 'primary.main',
  border: 1,
  borderColor: 'divider',
  '&, &:hover': { bgcolor: 'background.paper' },
  '& .lucide': { width: 12, height: 12 },
  '.MuiInputBase-root:is(:hover, :focus-within) > &': { opacity: 1 },
} as const;

export function readEntry(field: Field | undefined, text: string): unknown {
  if (hasLook(field, 'complex')) return readComplex(text);
  return field?.type === 'text' ? text : readValue(text);
}

export function Unit({ children }: { readonly children: string }) {
  if (!children) return null;
  return (
    <Typography variant="caption" color="textSecondary" noWrap sx={{ flex: 'none', pr: 1 }}>
      {children}
    </Typography>
  );
}

/** The button that turns the number at `path` into a parameter, and the key that does the same. */
export function useParameterButton(path: Path, label: string) {
  const { study, isReadOnly } = useField(path);
  const write = use(Writer);
  const editor = useStudyEditor();
  if (isReadOnly || !canBeParameter(study, path)) return {};
  const make = () => editor.update((current) => withFieldAsParameter(current, path, write, study));
  return {
    onKeyDown(event: KeyboardEvent) {
      if (!event.altKey || event.code !== 'KeyP') return;
      event.preventDefault();
      make();
    },
    button: (
      <IconAction label={`Make ${label} a parameter (Alt+P)`} tabIndex={-1} onClick={make} sx={BUTTON_STYLE}>
        <SlidersHorizontal />
      </IconAction>
    ),
  };
}

interface Props extends FieldProps {
  /** In pixels; without it, the box shares out its line with the others. */
  readonly width?: number;
  readonly showsUnit?: boolean;
}

/** The box of one number, expression or text. Emptying it brings the default back. */
export function ValueInput({ path, label, width, showsUnit = true }: Props) {
  const { study, field, written, value, error, isReadOnly, set } = useField(path);
  const form = field?.type === 'union' && !field.look ? formOf(field, value) : field;
  const { button, onKeyDown } = useParameterButton(path, label);
  const commit = (text: string) => {
    if (text.trim() !== '') set(readEntry(form, text));
    else if (field?.isOptional) set(undefined);
  };
  const hasOwnUnit = typeof value === 'string' && tokensIn(value, 'unit').length > 0;
  const absence = field?.isOptional ? absenceOf(field).toLowerCase() : '';
  return (
    <DraftInput
      label={label}
      value={writeValue(written)}
      placeholder={writeValue(value) || absence}
      disabled={isReadOnly}
      error={error !== undefined}
      inputProps={{ 'aria-description': error ?? field?.help, style: { textOverflow: 'ellipsis' } }}
      endAdornment={
        <>
          {showsUnit && !hasOwnUnit && <Unit>{unitIn(study, quantityOf(form))}</Unit>}
          {button}
        </>
      }
      onCommit={commit}
      onKeyDown={onKeyDown}
      sx={{ p: 0, ...(width ? { width } : { flex: '1 1 0', minWidth: 48 }) }}
    />
  );
}
