import { join } from 'node:path';
import { BrowserWindow, type IpcMainInvokeEvent, nativeTheme, protocol, session } from 'electron';
import { readWindowFile } from '../service/window-files.ts';
import { confirmLosingEdits } from './dialogs.ts';

const SCHEME = 'rephase';
const PAGE_URL = `${SCHEME}://app/`;
const WINDOW_FOLDER = join(__dirname, '../renderer');

/** Must be called before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([{ scheme: SCHEME, privileges: { standard: true, secure: true } }]);
}

/** Serves the bundled window and denies every permission. Must be called once, when the app is ready. */
export function prepareSession(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const file =
      url.startsWith(PAGE_URL) && (await readWindowFile(WINDOW_FOLDER, url.slice(PAGE_URL.length)));
    return file ? new Response(file.bytes, { headers: file.headers }) : new Response('', { status: 404 });
  });
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, answer) => answer(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  // The spelling checker would fetch dictionaries from the network.
  session.defaultSession.setSpellCheckerLanguages([]);
  session.defaultSession.setSpellCheckerEnabled(false);
}

export function isFromOurPage({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
  return senderFrame === sender.mainFrame && senderFrame.url === PAGE_URL;
}

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    width: 1366,
    height: 820,
    minWidth: 1100,
    minHeight: 600,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#181b21' : '#ffffff',
    webPreferences: {
      preload: join(__dirname, 'preload.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
  window.webContents.on('will-navigate', (event) => event.preventDefault());
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  window.webContents.on('will-prevent-unload', (event) => confirmLosingEdits() && event.preventDefault());
  // The project holds every edit and the jobs live elsewhere, so a crashed page is simply loaded again.
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') window.reload();
  });
  void window.loadURL(PAGE_URL);
  return window;
}
