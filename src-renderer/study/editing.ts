import { createContext, use, useMemo } from 'react';
import type { Path } from '../../src-core/data/input-error.ts';
import type { Study } from '../../src-core/study/schema.ts';
import type { Failure } from '../../src-main/api/failure.ts';
import { withoutRivals } from '../forms/rivals.ts';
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

export type Write = (study: Study, path: Path, value: unknown) => Study;

/** How fields store a value. A form that stands for several parts of the study has a way of its own. */
export const Writer = createContext<Write>(withoutRivals);

export function useEditedStudy(): TabProps {
  const edited = use(EditedStudy);
  if (!edited) throw new Error('A field needs an EditedStudy above it.');
  return edited;
}

export function useStudyEditor(): StudyEditor {
  const workbench = useWorkbench();
  const write = use(Writer);
  return useMemo(
    () => ({
      set: (path, value) => void workbench.editStudy((study) => write(study, path, value)),
      update: (change) => void workbench.editStudy(change),
    }),
    [workbench, write],
  );
}
