/** What the parts of the aggregate editor share. */
import { createContext, use, useMemo, useState } from 'react';
import { InputError } from '../../src-core/data/input-error.ts';
import { useEditedStudy, useStudyEditor } from '../study/editing.ts';
import { type Answers, type Edit, Question } from './edits/edit.ts';
import { useExcitons } from './excitons/use-excitons.ts';
import { readModel } from './model.ts';

/** Why an edit was not made. With `options` it is a question, and an answer tries the edit again. */
export interface Hindrance {
  readonly message: string;
  readonly options: readonly string[];
  readonly edit: Edit;
  readonly answers: Answers;
}

export function useNewSession() {
  const { study, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const model = useMemo(() => readModel(study), [study]);
  const analysis = useExcitons(model);
  const [chosen, select] = useState<readonly number[]>([]);
  const [chosenExciton, chooseExciton] = useState<number>();
  const [hindrance, setHindrance] = useState<Hindrance>();
  const [generation, setGeneration] = useState(0);
  const count = model.sites.length;
  const selection = useMemo(() => new Set(chosen.filter((site) => site < count)), [chosen, count]);

  /** Tells whether the edit was made. */
  function apply(edit: Edit, answers: Answers = []): boolean {
    if (isReadOnly) return false;
    try {
      const changed = edit(study, answers);
      setHindrance(undefined);
      editor.update(() => changed);
      return true;
    } catch (error) {
      if (!(error instanceof Question || error instanceof InputError)) throw error;
      setHindrance({
        message: error.message,
        options: error instanceof Question ? error.options : [],
        edit,
        answers,
      });
      return false;
    }
  }

  return {
    study,
    isReadOnly,
    model,
    analysis,
    /** Sites counted from 0, in the order in which they were chosen. */
    selection,
    select,
    exciton: chosenExciton !== undefined && chosenExciton < count ? chosenExciton : undefined,
    chooseExciton,
    apply,
    hindrance,
    dismiss: () => setHindrance(undefined),
    /** Changes when a builder or a file has brought new sites, so that the view starts afresh. */
    generation,
    startAfresh(sites: readonly number[]) {
      select(sites);
      chooseExciton(undefined);
      setGeneration(generation + 1);
    },
  };
}

export type Session = ReturnType<typeof useNewSession>;

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  const session = use(SessionContext);
  if (!session) throw new Error('This belongs inside the aggregate editor.');
  return session;
}
