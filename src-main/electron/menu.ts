import { Menu, type MenuItemConstructorOptions } from 'electron';
import { type CommandName, describeCommand, FILE_MENU } from '../api/commands.ts';

export interface MenuActions {
  perform(name: CommandName): void;
  openRecent(path: string): void;
}

const SEPARATOR = { type: 'separator' } as const;

function roles(...names: MenuItemConstructorOptions['role'][]): MenuItemConstructorOptions[] {
  return names.map((role) => ({ role }));
}

export function installMenu(recentPaths: readonly string[], { perform, openRecent }: MenuActions): void {
  const isMac = process.platform === 'darwin';
  const entry = (id: CommandName): MenuItemConstructorOptions => {
    const { label, shortcut } = describeCommand(id);
    return { id, label, accelerator: shortcut && `CmdOrCtrl+${shortcut}`, click: () => perform(id) };
  };
  const recent = {
    id: 'open-recent',
    label: 'Open recent',
    enabled: recentPaths.length > 0,
    // A single & would mark the next letter as a shortcut.
    submenu: recentPaths.map((path) => ({
      label: path.replaceAll('&', '&&'),
      click: () => openRecent(path),
    })),
  };
  const file = FILE_MENU.flatMap((group, index) => [
    ...group.map(entry),
    ...(index === 0 ? [recent] : []),
    SEPARATOR,
  ]);
  const template: MenuItemConstructorOptions[] = [
    { label: '&File', submenu: [...file, { role: isMac ? 'close' : 'quit' }] },
    {
      label: '&Edit',
      submenu: [entry('undo'), entry('redo'), SEPARATOR, ...roles('cut', 'copy', 'paste', 'selectAll')],
    },
    { label: '&Study', submenu: [entry('run-study'), entry('duplicate-item'), entry('show-examples')] },
    { label: '&View', submenu: roles('resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen') },
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template] : template));
}
