import { type CommandName, describeCommand, MENU_COMMANDS } from '../../src-main/api/commands.ts';
import { IS_MAC, performCommand } from '../project/commands.ts';
import type { Workbench } from '../workbench/workbench.ts';

const NAMES = Object.keys(MENU_COMMANDS) as CommandName[];

function commandFor({
  key,
  code,
  ctrlKey,
  metaKey,
  shiftKey,
  altKey,
}: KeyboardEvent): CommandName | undefined {
  if (!(IS_MAC ? metaKey : ctrlKey) || altKey) return undefined;
  // On a keyboard without Latin letters, the key's place counts.
  const letter = /^[ -~]+$/.test(key) ? key : code.replace(/^Key/, '');
  const pressed = `${shiftKey ? 'shift+' : ''}${letter.toLowerCase()}`;
  return pressed === 'y'
    ? 'redo'
    : NAMES.find((name) => describeCommand(name).shortcut?.toLowerCase() === pressed);
}

/** Carries out shortcuts and the desktop app's menu commands. Returns the function that stops that. */
export function listenForCommands(workbench: Workbench): () => void {
  const perform = (name: CommandName) => {
    const isHistory = name === 'undo' || name === 'redo';
    // Only the browser can take back typing, and it declines once there is none left.
    if (isHistory && workbench.gestures.hasDraft && document.execCommand(name)) return;
    if (document.querySelector('.MuiDialog-root')) return;
    // A field applies its text on being left, and the command must see that.
    const { activeElement } = document;
    if (!isHistory && workbench.gestures.hasDraft && activeElement instanceof HTMLElement)
      activeElement.blur();
    performCommand(workbench, name);
  };
  const press = (event: KeyboardEvent) => {
    const name = commandFor(event);
    if (!name) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat || name === 'undo' || name === 'redo') perform(name);
  };
  workbench.onCommand = perform;
  addEventListener('keydown', press, true);
  return () => removeEventListener('keydown', press, true);
}
