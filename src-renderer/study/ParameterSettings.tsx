import { Button, Stack } from '@mui/material';
import { Trash2 } from 'lucide-react';
import { useState } from 'react';
import { DraftInput } from '../controls/DraftInput.tsx';
import { FormRow, Hint } from '../forms/FormRow.tsx';
import { GridField } from '../forms/GridField.tsx';
import { memberOf, withValue } from '../forms/places.ts';
import { Reshaped } from '../forms/Reshaped.tsx';
import { SwitchRow } from '../forms/rows.tsx';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { INPUT_WIDTH } from '../forms/ValueField.tsx';
import { useEditedStudy, useStudyEditor, type Write } from './editing.ts';
import {
  countUses,
  refusalOfName,
  withLongParameter,
  withoutParameter,
  withParameterRenamed,
} from './parameter-edits.ts';
import type { SliderRange } from './parameter-values.ts';

const SWEEP_POINTS = 11;
const SWEEP_HELP = 'Computes the study at each of these values, and adds them to every dataset as an axis.';

interface Props {
  readonly name: string;
  readonly unit: string;
  readonly range: SliderRange;
  onRemove(): void;
}

function NameRow({ name }: Pick<Props, 'name'>) {
  const { study, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const [refusal, setRefusal] = useState<string>();
  const rename = (text: string) => {
    const reason = refusalOfName(study, name, text.trim());
    setRefusal(reason);
    if (!reason) editor.update((current) => withParameterRenamed(current, name, text.trim()));
  };
  return (
    <FormRow
      label="Name"
      help="Every formula that uses the parameter follows a change of name."
      error={refusal}
    >
      <DraftInput
        label="Name"
        value={name}
        disabled={isReadOnly}
        onCommit={rename}
        sx={{ width: INPUT_WIDTH }}
      />
    </FormRow>
  );
}

function describeUses(count: number): string {
  if (count === 0) return 'Not used yet. Type its name into any number field.';
  return `Used in ${count} ${count === 1 ? 'place' : 'places'}. Removing it leaves its value there.`;
}

export function ParameterSettings({ name, unit, range, onRemove }: Props) {
  const { study, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const sweep = ['sweep', name];
  const isSwept = memberOf(study.sweep, name) !== undefined;
  const switchSweep: Write = (current, path, isOn) =>
    withValue(current, path, isOn ? { start: range.min, stop: range.max, count: SWEEP_POINTS } : undefined);
  const remove = () => {
    onRemove();
    editor.update((current) => withoutParameter(current, name));
  };
  return (
    <>
      <NameRow name={name} />
      <Reshaped reshape={(current) => withLongParameter(current, name)}>
        <SchemaForm path={['parameters', name]} omit={['value']} />
      </Reshaped>
      <Reshaped reshape={(current) => withLongParameter(current, name)} write={switchSweep}>
        <SwitchRow path={sweep} label="Sweep" form={{ type: 'boolean', help: SWEEP_HELP }} />
      </Reshaped>
      {isSwept && <GridField path={sweep} label={unit ? `Values (${unit})` : 'Values'} />}
      <Stack direction="row" sx={{ alignItems: 'center', justifyContent: 'space-between', mt: 1 }}>
        <Hint>{describeUses(countUses(study, name))}</Hint>
        <Button color="error" startIcon={<Trash2 />} disabled={isReadOnly} onClick={remove}>
          Remove
        </Button>
      </Stack>
    </>
  );
}
