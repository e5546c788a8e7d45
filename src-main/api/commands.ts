export interface MenuCommand {
  readonly label: string;
  /** The key that gives it together with Ctrl, or ⌘ on a Mac. */
  readonly shortcut?: string;
}

/** What the desktop app's menus, the window's own menu and the shortcuts offer. The window carries them out. */
export const MENU_COMMANDS = {
  'new-project': { label: 'New project…', shortcut: 'N' },
  'open-project': { label: 'Open project…', shortcut: 'O' },
  'rename-project': { label: 'Rename project…' },
  'duplicate-project': { label: 'Duplicate project…' },
  'delete-project': { label: 'Delete project…' },
  'share-project': { label: 'Save a copy to share…', shortcut: 'Shift+S' },
  'bring-in': { label: 'Bring in from another project…' },
  'import-file': { label: 'Import file…', shortcut: 'I' },
  'export-study': { label: 'Export study file…', shortcut: 'E' },
  save: { label: 'Save', shortcut: 'S' },
  undo: { label: 'Undo', shortcut: 'Z' },
  redo: { label: 'Redo', shortcut: 'Shift+Z' },
  'show-examples': { label: 'Examples', shortcut: 'Shift+E' },
  'run-study': { label: 'Run', shortcut: 'Enter' },
  'duplicate-item': { label: 'Duplicate', shortcut: 'D' },
} as const satisfies Record<string, MenuCommand>;

export type CommandName = keyof typeof MENU_COMMANDS;

export function describeCommand(name: CommandName): MenuCommand {
  return MENU_COMMANDS[name];
}

/** The File menu, in groups. The recent projects follow the first. */
export const FILE_MENU: readonly (readonly CommandName[])[] = [
  ['new-project', 'open-project'],
  ['share-project', 'bring-in', 'import-file', 'export-study'],
  ['rename-project', 'duplicate-project', 'delete-project'],
];
