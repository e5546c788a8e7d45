import type { Path } from '../../src-core/data/input-error.ts';
import { useEditedStudy, useStudyEditor } from '../study/editing.ts';
import type { Field } from './field.ts';
import { isWithin, placeAt } from './places.ts';
import { Starter } from './starters.ts';

export interface FieldProps {
  readonly path: Path;
  readonly label: string;
}

export function sentenceOf(problem: string): string {
  return problem.charAt(0).toUpperCase() + problem.slice(1);
}

/** One value of the edited study, with what a control needs to show and change it. */
export function useField(path: Path) {
  const { study, problem, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const fault = isWithin(problem?.place?.path, path) ? problem?.place : undefined;
  const error = fault && sentenceOf(fault.problem);
  return {
    ...placeAt(study, path),
    study,
    isReadOnly,
    /** A fault of the value or of anything in it. */
    error,
    /** A fault of the value as a whole. */
    ownError: fault?.path.length === path.length ? error : undefined,
    set: (value: unknown) => editor.set(path, value),
    start: (field: Field) => new Starter(study, path).valueOf(field),
  };
}
