import { createContext, use, useMemo } from 'react';
import type { Path } from '../../src-core/data/input-error.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { Failure } from '../../src-main/api/failure.ts';
import { withValue } from '../forms/places.ts';
import { useWorkbench } from '../workbench/context.ts';

export interface TabProps {
  /** As written: any part of it may be missing or faulty. */
  readonly study: Study;
  readonly problem?: Failure;
  readonly isReadOnly: boolean;
}

export interface StudyEditor {
  /** Undefined removes the key, or the item of a list. */
  set(path: Path, value: unknown): void;
  update(change: (study: Study) => Study): void;
}

export const EditedStudy = createContext<TabProps | undefined>(undefined);

export function useEditedStudy(): TabProps {
  const edited = use(EditedStudy);
  if (!edited) throw new Error('A field needs an EditedStudy above it.');
  return edited;
}

export function useStudyEditor(): StudyEditor {
  const workbench = useWorkbench();
  return useMemo(
    () => ({
      set: (path, value) => void workbench.editStudy((study) => withValue(study, path, value)),
      update: (change) => void workbench.editStudy(change),
    }),
    [workbench],
  );
}
