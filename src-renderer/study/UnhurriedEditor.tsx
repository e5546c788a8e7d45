import { type ComponentType, useDeferredValue, useEffect, useMemo, useRef, useState } from 'react';
import { EditedStudy, type TabProps } from './editing.ts';

const FOLLOWING_MILLISECONDS = 200;

function apartFromParameters(edited: TabProps): string {
  return JSON.stringify({ ...edited, study: { ...edited.study, parameters: undefined } });
}

/** An editor that changes a parameter itself, as when a pulse is dragged, must see every step. */
function isSliding(): boolean {
  return Boolean(document.activeElement?.closest('[data-parameter-slider]'));
}

/** Of a slider's quick moves, takes the first, one in every interval, and the last. */
function useThrottled<Value>(value: Value): Value {
  const [taken, setTaken] = useState(value);
  const takenAt = useRef(-Infinity);
  useEffect(() => {
    const take = () => {
      takenAt.current = performance.now();
      setTaken(value);
    };
    const wait = isSliding() ? takenAt.current + FOLLOWING_MILLISECONDS - performance.now() : 0;
    if (wait <= 0) return take();
    const timer = setTimeout(take, wait);
    return () => clearTimeout(timer);
  }, [value]);
  return taken;
}

interface Props {
  readonly Editor: ComponentType<TabProps>;
  readonly edited: TabProps;
}

/** Follows a parameter's slider when there is time, so that the result is drawn first. Other edits show at once. */
export function UnhurriedEditor({ Editor, edited }: Props) {
  const earlier = useDeferredValue(useThrottled(edited));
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
