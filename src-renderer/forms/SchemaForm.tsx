import { Box, Divider } from '@mui/material';
import { Fragment, type PropsWithChildren } from 'react';
import type { Path } from '../../src-core/data/input-error.ts';
import { Fold, Section } from '../controls/Section.tsx';
import { useEditedStudy } from '../study/editing.ts';
import { ItemList, NamedItems } from './collections.tsx';
import { type Field, type FieldOf, hasLook } from './field.ts';
import { FieldError, FormRow, Note } from './FormRow.tsx';
import { GridField } from './GridField.tsx';
import { Alternatives } from './inputs.tsx';
import { MatrixInput } from './MatrixInput.tsx';
import { fits, formOf, isRecord, isWithin, kindOf, memberOf, membersIn, placeAt } from './places.ts';
import {
  ChoiceRow,
  isOneBox,
  isOneLine,
  KindRow,
  LineInput,
  LineRow,
  optionsOf,
  StrayRow,
  SwitchRow,
  ThreeWayRow,
} from './rows.tsx';
import { type FieldProps, useField } from './use-field.ts';
import { ValueField } from './ValueField.tsx';
import { absenceOf, ADVANCED, formNameOf, nameOf } from './wording.ts';

interface FormProps {
  /** Of an object in the study. */
  readonly path: Path;
  readonly only?: readonly string[];
  readonly omit?: readonly string[];
}

/** Whether a field gets a heading, and not just a label. */
export function isSection(field: Field | undefined): boolean {
  if (field?.type === 'object' || field?.type === 'kinds')
    return !field.isOptional || field.fallback !== undefined;
  return field?.type === 'record' || (field?.type === 'list' && !isOneLine(field));
}

/** The fields of one part of the study, made from its schema. Children stand between them and those folded away. */
export function SchemaForm({ path, only, omit = [], children }: PropsWithChildren<FormProps>) {
  const { study, problem } = useEditedStudy();
  const { field, value, written } = placeAt(study, path);
  const form = field?.type === 'union' ? formOf(field, value) : field;
  const members = membersIn(form, value);
  const isShown = (key: string) => (only?.includes(key) ?? true) && !omit.includes(key);
  const kindKey = form?.type === 'kinds' ? form.key : undefined;
  const keys = Object.keys(members ?? {}).filter((key) => isShown(key) && key !== kindKey);
  const folded = only ? [] : keys.filter((key) => ADVANCED.has(key) || members?.[key].isAdvanced);
  const strays =
    members && isRecord(value) && !only
      ? Object.keys(value).filter((key) => !Object.hasOwn(members, key))
      : [];

  const needsAttention = (key: string) =>
    memberOf(written, key) !== undefined || isWithin(problem?.place?.path, [...path, key]);
  const fieldFor = (key: string, index: number, all: readonly string[]) => (
    <Fragment key={key}>
      {isSection(members?.[all[index - 1]]) && !isSection(members?.[key]) && <Divider sx={{ my: 1 }} />}
      <AnyField path={[...path, key]} label={members?.[key].title ?? nameOf(key)} />
    </Fragment>
  );
  return (
    <>
      {form?.type === 'kinds' && isShown(form.key) && (
        <>
          <KindRow path={path} label={nameOf(form.key)} form={form} />
          <Note>{form.words.get(kindOf(form, value))?.help}</Note>
        </>
      )}
      {keys.filter((key) => !folded.includes(key)).map(fieldFor)}
      {strays.map((key) => (
        <StrayRow key={key} path={[...path, key]} label={key} />
      ))}
      {children}
      {folded.length > 0 && (
        <Fold title="More settings" needsAttention={folded.some(needsAttention)}>
          {folded.map(fieldFor)}
        </Fold>
      )}
    </>
  );
}

function Inset({ label, children }: PropsWithChildren<{ readonly label: string }>) {
  return (
    <Box role="group" aria-label={label} sx={{ pl: 1.25, my: 0.25, borderLeft: 2, borderColor: 'divider' }}>
      {children}
    </Box>
  );
}

export function ItemForm({ path, label }: FieldProps) {
  const { field, ownError } = useField(path);
  if (field?.type !== 'object' && field?.type !== 'kinds') return <AnyField path={path} label={label} />;
  return (
    <>
      <SchemaForm path={path} />
      {field.type === 'object' && <FieldError error={ownError} />}
    </>
  );
}

const renderItem = (item: FieldProps) => <ItemForm {...item} />;

function ObjectField({ form, ...place }: FieldProps & { readonly form: FieldOf<'object' | 'kinds'> }) {
  const { value } = useField(place.path);
  if (isSection(form)) {
    return (
      <Section title={place.label} help={form.help}>
        <ItemForm {...place} />
      </Section>
    );
  }
  return (
    <>
      {form.type === 'kinds' ? <KindRow {...place} form={form} /> : <SwitchRow {...place} form={form} />}
      {value !== undefined && (
        <Inset label={place.label}>
          <SchemaForm path={place.path} omit={form.type === 'kinds' ? [form.key] : []} />
        </Inset>
      )}
    </>
  );
}

/** A value that can be written in several ways: the way is chosen first. */
function UnionField({ union, ...place }: FieldProps & { readonly union: FieldOf<'union'> }) {
  const { value, error, ownError, set, start } = useField(place.path);
  const forms = union.look ? [union] : union.forms;
  const form = union.look && fits(union, value) ? union : formOf(union, value);
  const alternatives = forms.flatMap((other) => {
    if (other.type === 'choice') return optionsOf(other, value, set);
    return { label: formNameOf(other), isChosen: other === form, choose: () => set(start(other)) };
  });
  const isNested = form !== undefined && !isOneLine(form) && ['object', 'kinds', 'list'].includes(form.type);
  const hasChoice = alternatives.length > 1 || union.isOptional || !form;
  return (
    <>
      <FormRow label={place.label} help={union.help} error={isNested ? ownError : error}>
        {hasChoice && (
          <Alternatives
            path={place.path}
            label={`${place.label} given as`}
            alternatives={alternatives}
            width={108}
          />
        )}
        {form && isOneLine(form) && <LineInput {...place} form={form} />}
      </FormRow>
      {form && hasLook(form, 'matrix') && (
        <Inset label={place.label}>
          <MatrixInput {...place} form={form} />
        </Inset>
      )}
      {isNested && (
        <Inset label={place.label}>
          {form.type === 'list' ? (
            <ItemList {...place} form={form} renderItem={renderItem} />
          ) : (
            <SchemaForm path={place.path} />
          )}
        </Inset>
      )}
    </>
  );
}

function controlFor(field: Field, place: FieldProps) {
  if (isOneBox(field)) return <ValueField {...place} />;
  if (isOneLine(field)) return <LineRow {...place} form={field} />;
  switch (field.type) {
    case 'boolean':
      return field.fallback === undefined && absenceOf(field) === 'Automatic' ? (
        <ThreeWayRow {...place} form={field} />
      ) : (
        <SwitchRow {...place} form={field} />
      );
    case 'choice':
      return <ChoiceRow {...place} form={field} />;
    case 'list':
      return <ItemList {...place} form={field} renderItem={renderItem} />;
    case 'record':
      return <NamedItems {...place} form={field} renderItem={renderItem} />;
    case 'object':
    case 'kinds':
      return <ObjectField {...place} form={field} />;
    case 'union':
      return field.look === 'grid' ? <GridField {...place} /> : <UnionField {...place} union={field} />;
    default:
      return <StrayRow {...place} />;
  }
}

/** The control that the schema calls for at `path`. */
function AnyField(place: FieldProps) {
  const { field } = useField(place.path);
  return field ? controlFor(field, place) : null;
}
