import { app } from 'electron';
import * as z from 'zod';
import { projectArgument } from './arguments.ts';
import { Desktop } from './desktop.ts';
import { prepareSession, registerScheme } from './window.ts';

/** What a second instance hands over. Its own argv may arrive reordered. */
const handoverSchema = z.object({ project: z.string().optional() });

function start(firstProject: string | undefined): void {
  const desktop = new Desktop();
  let project = firstProject;
  const request = (path: string | undefined) => {
    if (app.isReady()) void desktop.open(path);
    else project = path ?? project;
  };

  registerScheme();
  app.on('window-all-closed', () => app.quit());
  app.on('second-instance', (_event, _argv, _folder, data) =>
    request(handoverSchema.safeParse(data).data?.project),
  );
  // macOS may send this before the app is ready.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    request(path);
  });
  app.on('ready', () => {
    prepareSession();
    void desktop.open(project);
  });
}

// An unpackaged app has its own folder as the first argument.
const project = projectArgument(process.argv.slice(app.isPackaged ? 1 : 2), process.cwd());
if (app.requestSingleInstanceLock(project ? { project } : {})) start(project);
else app.quit();
