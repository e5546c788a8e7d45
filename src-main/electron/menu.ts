import { Menu, type MenuItemConstructorOptions } from 'electron';

export interface MenuActions {
  newProject(): void;
  openProject(): void;
}

export function installMenu({ newProject, openProject }: MenuActions): void {
  const isMac = process.platform === 'darwin';
  const file: MenuItemConstructorOptions[] = [
    { id: 'new-project', label: 'New Project…', accelerator: 'CmdOrCtrl+N', click: newProject },
    { id: 'open-project', label: 'Open Project…', accelerator: 'CmdOrCtrl+O', click: openProject },
    { type: 'separator' },
    { role: isMac ? 'close' : 'quit' },
  ];
  const view = (['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role }));
  const template: MenuItemConstructorOptions[] = [
    { label: '&File', submenu: file },
    { role: 'editMenu' },
    { label: '&View', submenu: view },
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...template] : template));
}
