import { Box } from '@mui/material';
import { useMemo } from 'react';
import { create } from 'zustand';
import { InputError } from '../../../src-core/data/input-error.ts';
import { aggregateFromShapeIn } from '../../../src-core/study/aggregates.ts';
import { type Shape, shapeSchema } from '../../../src-core/systems/aggregate/shape-schema.ts';
import { Segments } from '../../controls/Choice.tsx';
import { type Field, fieldOf, quantityOf } from '../../forms/field.ts';
import { FormRow } from '../../forms/FormRow.tsx';
import { membersIn } from '../../forms/places.ts';
import { environmentIn, unitIn } from '../../forms/readings.ts';
import { sentenceOf } from '../../forms/use-field.ts';
import { INPUT_WIDTH } from '../../forms/ValueField.tsx';
import { Unit } from '../../forms/ValueInput.tsx';
import { readValue } from '../../study/parameter-values.ts';
import { useSession } from '../session.ts';
import { outcomeOf, PlacingDialog } from './PlacingDialog.tsx';
import { SettingInput } from './SettingInput.tsx';

const SHAPE_FIELD = fieldOf(shapeSchema);
const SHAPES = shapeSchema.options.map(
  ({ shape }) => [shape.shape.value, sentenceOf(shape.shape.value)] as const,
);

/** What was typed, by shape and setting: one text for each box. It is kept, so that a shape can be tried again. */
const useTyped = create<{ shape: Shape['shape']; texts: Record<string, readonly string[] | undefined> }>(
  () => ({
    shape: 'dimer',
    texts: {},
  }),
);

function settingsOf(shape: string): [string, Field][] {
  return Object.entries(membersIn(SHAPE_FIELD, { shape }) ?? {}).filter(([key]) => key !== 'shape');
}

function usualTexts({ fallback = '' }: Field): string[] {
  return [fallback].flat().map(String);
}

/** An empty box means the default. */
function valueOf(field: Field, texts: readonly string[] = usualTexts(field)): unknown {
  const values = texts.map((text, index) => readValue(text.trim() || usualTexts(field)[index]));
  return field.type === 'tuple' ? values : values[0] === '' ? undefined : values[0];
}

export function BuildDialog({ onClose }: { onClose(): void }) {
  const { study } = useSession();
  const { shape, texts } = useTyped();
  const outcome = useMemo(() => {
    const settings = settingsOf(shape).map(([key, field]) => [key, valueOf(field, texts[`${shape} ${key}`])]);
    return outcomeOf(() =>
      aggregateFromShapeIn({ shape, ...Object.fromEntries(settings) }, environmentIn(study)),
    );
  }, [shape, texts, study]);
  const fault = outcome instanceof InputError ? outcome : undefined;

  function rowOf([key, field]: [string, Field]) {
    const { title = key, help } = field;
    const shown = texts[`${shape} ${key}`] ?? usualTexts(field);
    const isVector = field.type === 'tuple';
    // A shape's only plain numbers are counts, which are whole, and angles.
    const unit = field.type === 'number' && !field.isWhole ? '°' : unitIn(study, quantityOf(field));
    const error = fault?.path[0] === key ? sentenceOf(fault.problem) : undefined;
    const change = (index: number, text: string) =>
      useTyped.setState({
        texts: { ...texts, [`${shape} ${key}`]: shown.map((old, at) => (at === index ? text : old)) },
      });
    return (
      <FormRow key={key} label={title} help={help} error={error}>
        {shown.map((text, index) => (
          <SettingInput
            key={index}
            label={isVector ? `${title} ${'xyz'[index]}` : title}
            text={text}
            unit={isVector ? '' : unit}
            placeholder={usualTexts(field)[index] || 'from dipoles'}
            hasFault={error !== undefined}
            width={isVector ? (INPUT_WIDTH - 12) / 3 : INPUT_WIDTH}
            onChange={(typed) => change(index, typed)}
          />
        ))}
        {isVector && <Unit>{unit}</Unit>}
      </FormRow>
    );
  }

  return (
    <PlacingDialog
      title="Build an aggregate"
      built={outcome instanceof InputError ? undefined : outcome}
      problem={fault?.path.length === 0 ? fault.message : undefined}
      onClose={onClose}
    >
      <Segments
        label="Shape"
        value={shape}
        options={SHAPES}
        onChange={(chosen) => useTyped.setState({ shape: chosen })}
      />
      <Box sx={{ mt: 1, minHeight: 352 }}>{settingsOf(shape).map(rowOf)}</Box>
    </PlacingDialog>
  );
}
