import { join } from 'node:path';
import { app, type BrowserWindow, ipcMain, shell } from 'electron';
import type { CommandName } from '../api/commands.ts';
import type { ServiceEvent } from '../api/contract.ts';
import { toError, toFailure } from '../api/failure.ts';
import { Service } from '../service/service.ts';
import { CALL_CHANNEL, EVENT_CHANNEL } from './channels.ts';
import { chooseProject, confirmStoppingRuns, offerRemedies } from './dialogs.ts';
import { installMenu } from './menu.ts';
import { remediesFor } from './remedies.ts';
import { spawnUtilityProcess } from './utility-process.ts';
import { createWindow, isFromOurPage } from './window.ts';

/** The window, its menus and the project that it shows. */
export class Desktop {
  #service?: Service;
  #window?: BrowserWindow;
  /** The project that was open when the menus were made. */
  #menuPath?: string;

  constructor() {
    ipcMain.handle(CALL_CHANNEL, (event, channel: unknown, request: unknown, opening: unknown) => {
      if (!isFromOurPage(event) || event.sender !== this.#window?.webContents)
        throw new Error('Unknown sender.');
      return this.#service?.call(channel, request, opening);
    });
    app.on('will-quit', () => this.#service?.close());
  }

  /** Shows a project; by default the one that is open, or the last one used. On failure the open one stays. */
  async open(path?: string): Promise<void> {
    try {
      if (!this.#service) this.#start(path);
      else if (path && path !== this.#service.projectPath && this.#mayStopRuns()) {
        const outcome = await this.#service.call('project.open', { path });
        if (!outcome.ok) throw toError(outcome.failure);
      }
      if (this.#window?.isMinimized()) this.#window.restore();
      this.#window?.focus();
    } catch (error) {
      await this.#recover(path, error);
    }
  }

  async #recover(path: string | undefined, error: unknown): Promise<void> {
    try {
      const another = await offerRemedies(toFailure(error).message, remediesFor(path));
      if (another) await this.open(another);
      else if (!this.#service) app.quit();
    } catch (further) {
      await this.#recover(path, further);
    }
  }

  #mayStopRuns(): boolean {
    return !this.#service?.hasJobs || confirmStoppingRuns();
  }

  #start(path: string | undefined): void {
    const native = { chooseProject, moveToTrash: (file: string) => shell.trashItem(file) };
    const service = new Service(path, spawnUtilityProcess, {
      enginePath: join(__dirname, '../workers/engine.cjs'),
      native,
    });
    this.#service = service;
    this.#followProject(service);
    this.#window = createWindow();
    const unsubscribe = service.subscribe((event) => {
      this.#followProject(service);
      this.#send(event);
    });
    this.#window.on('closed', unsubscribe);
    this.#window.on('close', (event) => {
      if (!this.#mayStopRuns()) event.preventDefault();
    });
  }

  #followProject({ projectPath }: Service): void {
    if (projectPath === this.#menuPath) return;
    this.#menuPath = projectPath;
    app.addRecentDocument(projectPath);
    installMenu(this.#service?.recentPaths ?? [], {
      perform: (name) => void this.#perform(name),
      openRecent: (path) => void this.open(path),
    });
  }

  async #perform(name: CommandName): Promise<void> {
    // A page may show a file chooser only after a gesture of the user's, and a click in a menu is one.
    await this.#window?.webContents.executeJavaScript('undefined', true);
    this.#send({ kind: 'command', name });
  }

  #send(event: ServiceEvent): void {
    this.#window?.webContents.send(EVENT_CHANNEL, event);
  }
}
