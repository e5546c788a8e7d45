import type { PropsWithChildren } from 'react';
import type { Study } from '../../src-core/study/schema.ts';
import { EditedStudy, useEditedStudy, type Write, Writer } from '../study/editing.ts';
import { withoutRivals } from './rivals.ts';

interface Props {
  /** Writes the same study in the form that the fields within expect. */
  reshape(study: Study): Study;
  readonly write?: Write;
}

/** Lets fields edit a longer form of the study. The study takes that form only once one of them changes. */
export function Reshaped({ reshape, write = withoutRivals, children }: PropsWithChildren<Props>) {
  const edited = useEditedStudy();
  return (
    <EditedStudy value={{ ...edited, study: reshape(edited.study) }}>
      <Writer value={(study, path, value) => write(reshape(study), path, value)}>{children}</Writer>
    </EditedStudy>
  );
}
