/** The rows of a form that hold no further form. */
import { Checkbox } from '@mui/material';
import type { PropsWithChildren } from 'react';
import { type Field, type FieldOf, hasLook } from './field.ts';
import { FormRow, Hint } from './FormRow.tsx';
import { type Alternative, Alternatives, ListInput, RemoveButton, TupleInput } from './inputs.tsx';
import { kindOf } from './places.ts';
import { Starter } from './starters.ts';
import { writeValue } from './typed-text.ts';
import { type FieldProps, useField } from './use-field.ts';
import { ValueInput } from './ValueInput.tsx';
import { helpOf, nameOf } from './wording.ts';

export function isOneBox(field: Field): boolean {
  return ['real', 'number', 'text'].includes(field.type) || hasLook(field, 'complex');
}

export function isOneLine(field: Field): boolean {
  return isOneBox(field) || field.type === 'tuple' || (field.type === 'list' && isOneBox(field.item));
}

export function optionsOf(
  form: FieldOf<'choice'>,
  value: unknown,
  set: (value: unknown) => void,
): Alternative[] {
  return form.options.map((option) => ({
    label: nameOf(option),
    isChosen: option === value,
    choose: () => set(option),
  }));
}

export function LineInput({ form, ...place }: FieldProps & { readonly form: Field }) {
  if (form.type === 'tuple') return <TupleInput {...place} form={form} />;
  return form.type === 'list' ? <ListInput {...place} item={form.item} /> : <ValueInput {...place} />;
}

export function LineRow({ form, ...place }: FieldProps & { readonly form: Field }) {
  const { written, error } = useField(place.path);
  return (
    <FormRow label={place.label} help={form.help} error={error}>
      <LineInput {...place} form={form} />
      {form.type === 'tuple' && form.isOptional && !form.fallback && written !== undefined && (
        <RemoveButton {...place} />
      )}
    </FormRow>
  );
}

export function ChoiceRow({ form, ...place }: FieldProps & { readonly form: FieldOf<'choice'> }) {
  const { value, error, set } = useField(place.path);
  return (
    <FormRow label={place.label} help={helpOf(form)} error={error}>
      <Alternatives {...place} alternatives={optionsOf(form, value, set)} />
    </FormRow>
  );
}

/** A yes or no that, left out, is decided by the engine. An empty box would read as a no. */
export function ThreeWayRow({ form, ...place }: FieldProps & { readonly form: Field }) {
  const { value, error, set } = useField(place.path);
  const alternatives = [true, false].map((isOn) => ({
    label: isOn ? 'On' : 'Off',
    isChosen: value === isOn,
    choose: () => set(isOn),
  }));
  return (
    <FormRow label={place.label} help={form.help} error={error}>
      <Alternatives {...place} alternatives={alternatives} />
    </FormRow>
  );
}

/** A yes or no; or whether an optional object is there. */
export function SwitchRow({ path, label, form }: FieldProps & { readonly form: Field }) {
  const { value, ownError, isReadOnly, set, start } = useField(path);
  const whenOn = () => (form.type === 'boolean' ? true : start(form));
  const whenOff = form.isOptional && !form.fallback ? undefined : false;
  return (
    <FormRow label={label} help={form.help} error={ownError}>
      <Checkbox
        size="small"
        checked={Boolean(value)}
        disabled={isReadOnly}
        slotProps={{ input: { 'aria-label': label } }}
        onChange={(_event, isOn) => set(isOn ? whenOn() : whenOff)}
        sx={{ p: 0.5, ml: -0.75 }}
      />
    </FormRow>
  );
}

interface KindProps extends FieldProps {
  readonly form: FieldOf<'kinds'>;
}

/** Changes the kind of the object at `path`. */
export function KindRow({ path, label, form, children }: PropsWithChildren<KindProps>) {
  const { study, value, ownError, set } = useField(path);
  const { error } = useField([...path, form.key]);
  const help = form.words.get(kindOf(form, value))?.help;
  const alternatives = [...form.kinds.keys()].map((kind) => ({
    label: form.words.get(kind)?.title ?? nameOf(kind),
    heading: form.words.get(kind)?.heading,
    isChosen: kind === kindOf(form, value),
    choose: () => set(new Starter(study, path).ofKind(form, kind, value)),
  }));
  return (
    <FormRow label={label} help={help ?? form.help} error={ownError ?? error}>
      <Alternatives path={path} label={label} alternatives={alternatives} />
      {children}
    </FormRow>
  );
}

/** A key that the schema does not know, or a value that no control can show. */
export function StrayRow(place: FieldProps) {
  const { written, error } = useField(place.path);
  return (
    <FormRow label={place.label} error={error}>
      <Hint>{writeValue(written).slice(0, 40)}</Hint>
      <RemoveButton {...place} />
    </FormRow>
  );
}
