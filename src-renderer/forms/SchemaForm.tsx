import type { Path } from '../../src-core/data/input-error.ts';
import { useEditedStudy } from '../study/editing.ts';
import { membersIn, placeAt } from './places.ts';
import { ValueField } from './ValueField.tsx';

interface Props {
  /** Of an object in the study. */
  readonly path: Path;
  readonly only?: readonly string[];
  readonly omit?: readonly string[];
}

/** The fields of one part of the study, made from its schema. */
export function SchemaForm({ path, only, omit = [] }: Props) {
  const { field, value } = placeAt(useEditedStudy().study, path);
  return Object.entries(membersIn(field, value) ?? {})
    .filter(([key]) => (only?.includes(key) ?? true) && !omit.includes(key))
    .filter(([, { type }]) => type === 'real' || type === 'number' || type === 'text')
    .map(([key, { title = key }]) => <ValueField key={key} path={[...path, key]} label={title} />);
}
