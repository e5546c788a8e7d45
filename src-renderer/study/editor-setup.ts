import { defaultKeymap } from '@codemirror/commands';
import { json } from '@codemirror/lang-json';
import { bracketMatching, HighlightStyle, indentOnInput, syntaxHighlighting } from '@codemirror/language';
import { type ChangeSpec, EditorState, type Extension } from '@codemirror/state';
import { EditorView, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import type { Theme } from '@mui/material';
import { MONOSPACE } from '../shell/theme.ts';

export function editorBehaviour(isReadOnly: boolean): Extension {
  return [
    json(),
    lineNumbers(),
    bracketMatching(),
    indentOnInput(),
    keymap.of(defaultKeymap),
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ 'aria-label': 'Study JSON' }),
    EditorState.readOnly.of(isReadOnly),
  ];
}

export function editorLook({ palette }: Theme): Extension {
  const dark = palette.mode === 'dark';
  const rules = {
    '&': { height: '100%', fontSize: '11.5px' },
    '&.cm-focused': { outline: 'none' },
    '.cm-scroller': { fontFamily: MONOSPACE, lineHeight: '1.55' },
    // A long line hangs, so that its rest is not taken for a new entry.
    '.cm-line': { padding: '0 8px 0 calc(8ch + 6px)', textIndent: '-8ch' },
    '.cm-gutters': {
      backgroundColor: palette.background.paper,
      color: palette.text.disabled,
      border: 'none',
    },
    '.cm-lintRange-error': { backgroundColor: dark ? '#f48a8233' : '#d32f2f1f' },
    '.cm-diagnostic': { maxWidth: '360px' },
  };
  const colours = HighlightStyle.define([
    { tag: tags.string, color: dark ? '#8fcfa5' : '#1a7343' },
    { tag: [tags.number, tags.bool, tags.null], color: palette.primary.main },
    { tag: [tags.punctuation, tags.bracket], color: palette.text.secondary },
  ]);
  return [EditorView.theme(rules, { dark }), syntaxHighlighting(colours)];
}

/** The one replacement that turns `before` into `after`, so that the cursor and the scroll position stay. */
export function changeBetween(before: string, after: string): ChangeSpec {
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  while (start < shortest && before[start] === after[start]) start++;
  let tail = 0;
  while (start + tail < shortest && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return { from: start, to: before.length - tail, insert: after.slice(start, after.length - tail) };
}
