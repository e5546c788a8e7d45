import { type ComponentType, useDeferredValue, useMemo } from 'react';
import { EditedStudy, type TabProps } from './editing.ts';

function apartFromParameters(edited: TabProps): string {
  return JSON.stringify({ ...edited, study: { ...edited.study, parameters: undefined } });
}

interface Props {
  readonly Editor: ComponentType<TabProps>;
  readonly edited: TabProps;
}

/** Follows a parameter's slider when there is time, so that the result is drawn first. Other edits show at once. */
export function UnhurriedEditor({ Editor, edited }: Props) {
  const earlier = useDeferredValue(edited);
  const shown =
    earlier !== edited && apartFromParameters(earlier) === apartFromParameters(edited) ? earlier : edited;
  return useMemo(
    () => (
      <EditedStudy value={shown}>
        <Editor {...shown} />
      </EditedStudy>
    ),
    [Editor, shown],
  );
}
