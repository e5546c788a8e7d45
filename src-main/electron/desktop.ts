import { app, type BrowserWindow, ipcMain } from 'electron';
import { toFailure } from '../api/failure.ts';
import { prepareDefaultProject } from '../project/default-project.ts';
import { Service } from '../service/service.ts';
import { CALL_CHANNEL, EVENT_CHANNEL } from './channels.ts';
import { confirmStoppingRuns, offerAnotherProject } from './dialogs.ts';
import { spawnUtilityProcess } from './utility-process.ts';
import { createWindow, isFromOurPage } from './window.ts';

/** The window and the project that it shows. */
export class Desktop {
  #service?: Service;
  #window?: BrowserWindow;

  constructor() {
    ipcMain.handle(CALL_CHANNEL, (event, channel: unknown, request: unknown) => {
      if (!isFromOurPage(event) || event.sender !== this.#window?.webContents)
        throw new Error('Unknown sender.');
      return this.#service?.call(channel, request);
    });
    app.on('will-quit', () => this.#service?.close());
  }

  get projectPath(): string | undefined {
    return this.#service?.projectPath;
  }

  /** Shows a project; by default the one that is open, or the user's own. On failure the open one stays. */
  async open(path = this.projectPath): Promise<void> {
    try {
      if (!this.#service || path !== this.projectPath) this.#switchTo(path ?? prepareDefaultProject());
      if (this.#window?.isMinimized()) this.#window.restore();
      this.#window?.focus();
    } catch (error) {
      const another = await offerAnotherProject(toFailure(error).message);
      if (another) await this.open(another);
      else if (!this.#service) app.quit();
    }
  }

  #mayStopRuns(): boolean {
    return !this.#service?.hasJobs || confirmStoppingRuns();
  }

  /** Each project gets a new window, so that no late call from the old page can reach it. */
  #switchTo(path: string): void {
    if (!this.#mayStopRuns()) return;
    const service = new Service(path, spawnUtilityProcess);
    const window = createWindow();
    this.#service?.close();
    if (this.#window) window.setBounds(this.#window.getBounds());
    this.#window?.destroy();
    this.#service = service;
    this.#window = window;
    const unsubscribe = service.subscribe((event) => window.webContents.send(EVENT_CHANNEL, event));
    window.on('closed', unsubscribe);
    window.on('close', (event) => {
      if (!this.#mayStopRuns()) event.preventDefault();
    });
  }
}
