import { Typography } from '@mui/material';
import type { Path } from '../../src-core/data/input-error.ts';
import { unitOf, UNITS } from '../../src-core/data/units.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { useEditedStudy, useStudyEditor } from '../study/editing.ts';
import { readValue } from '../study/parameter-values.ts';
import { FormRow } from './FormRow.tsx';
import { placeAt } from './places.ts';

interface Props {
  readonly path: Path;
  readonly label: string;
}

/** A number, a literal with a unit or an expression, in a labelled row with its unit, default, help and error. */
export function ValueField({ path, label }: Props) {
  const { study, problem, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const { field, written, value } = placeAt(study, path);
  const error = problem?.place?.path.join() === path.join() ? problem.place.problem : undefined;
  const quantity = field?.type === 'real' && field.quantity !== 'unknown' ? field.quantity : 'number';
  const commit = (text: string) => {
    if (text.trim() !== '') editor.set(path, field?.type === 'text' ? text : readValue(text));
    else if (field?.isOptional) editor.set(path, undefined);
  };
  return (
    <FormRow label={label} help={field?.help} error={error}>
      <DraftInput
        label={label}
        value={String(written ?? '')}
        placeholder={String(value ?? '')}
        disabled={isReadOnly}
        error={error !== undefined}
        onCommit={commit}
      />
      <Typography variant="body2" color="textSecondary">
        {unitOf(quantity, study.units === 'natural' ? UNITS.natural : UNITS.spectroscopic)}
      </Typography>
    </FormRow>
  );
}
