import { type Diagnostic, setDiagnostics } from '@codemirror/lint';
import { Annotation, Compartment } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { Box, useTheme } from '@mui/material';
import { type Ref, useEffect, useEffectEvent, useImperativeHandle, useLayoutEffect, useRef } from 'react';
import { JsonError, locatePath, parseStudyText, type TextRange } from '../../src-core/formats/study-text.ts';
import type { Failure } from '../../src-main/api/failure.ts';
import { changeBetween, editorBehaviour, editorLook } from './editor-setup.ts';

export interface EditorHandle {
  /** Scrolls to the problem and selects it. */
  revealProblem(): void;
}

interface Props {
  readonly ref: Ref<EditorHandle>;
  readonly source: string;
  readonly problem?: Failure;
  readonly isReadOnly: boolean;
  onChange(source: string): void;
}

/** Marks a change that came from the `source` property, which must not be reported back. */
const fromOutside = Annotation.define<boolean>();
const look = new Compartment();

function rangeOf(problem: Failure, text: string): TextRange {
  try {
    parseStudyText(text);
  } catch (error) {
    if (error instanceof JsonError) return error.range;
  }
  return locatePath(text, problem.place?.path ?? []);
}

function diagnosticsFor(problem: Failure | undefined, text: string): Diagnostic[] {
  return problem?.place
    ? [{ ...rangeOf(problem, text), severity: 'error', message: problem.place.problem }]
    : [];
}

/** The study as text, with its problem underlined. Whether it is read-only is fixed when it first shows. */
export function JsonEditor({ ref, source, problem, isReadOnly, onChange }: Props) {
  const theme = useTheme();
  const parent = useRef<HTMLDivElement>(null);
  const editor = useRef<EditorView>(undefined);

  const report = useEffectEvent(onChange);
  const create = useEffectEvent(() => {
    const listener = EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((change) => change.annotation(fromOutside)))
        report(state.doc.toString());
    });
    const extensions = [editorBehaviour(isReadOnly), look.of(editorLook(theme)), listener];
    return new EditorView({ parent: parent.current ?? undefined, doc: source, extensions });
  });

  useLayoutEffect(() => {
    const view = create();
    editor.current = view;
    return () => view.destroy();
  }, []);

  useEffect(() => editor.current?.dispatch({ effects: look.reconfigure(editorLook(theme)) }), [theme]);

  useLayoutEffect(() => {
    const view = editor.current;
    if (!view) return;
    const text = view.state.doc.toString();
    if (text !== source)
      view.dispatch({ changes: changeBetween(text, source), annotations: fromOutside.of(true) });
    view.dispatch(setDiagnostics(view.state, diagnosticsFor(problem, view.state.doc.toString())));
  }, [source, problem]);

  useImperativeHandle(ref, () => ({
    revealProblem() {
      const view = editor.current;
      if (!view || !problem) return;
      const { from, to } = rangeOf(problem, view.state.doc.toString());
      view.dispatch({
        selection: { anchor: from, head: to },
        effects: EditorView.scrollIntoView(from, { y: 'center' }),
      });
      view.focus();
    },
  }));

  return <Box ref={parent} sx={{ flex: 1, minHeight: 0 }} />;
}
