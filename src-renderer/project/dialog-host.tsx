import { Fragment, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { createStore } from 'zustand/vanilla';

interface Shown {
  readonly key: number;
  readonly dialog: ReactNode;
}

const dialogs = createStore<{ readonly shown: readonly Shown[] }>(() => ({ shown: [] }));
let count = 0;

/** Shows a dialog until it calls `close`, and resolves with what it passes: nothing, if the user cancels. */
export function ask<Answer = never>(
  draw: (close: (answer?: Answer) => void) => ReactNode,
): Promise<Answer | undefined> {
  return new Promise((resolve) => {
    const key = ++count;
    const dialog = draw((answer) => {
      dialogs.setState(({ shown }) => ({ shown: shown.filter((other) => other.key !== key) }));
      resolve(answer);
    });
    dialogs.setState(({ shown }) => ({ shown: [...shown, { key, dialog }] }));
  });
}

export function DialogHost() {
  const shown = useStore(dialogs, (state) => state.shown);
  return shown.map(({ key, dialog }) => <Fragment key={key}>{dialog}</Fragment>);
}
