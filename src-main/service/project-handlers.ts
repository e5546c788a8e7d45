import { rmSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { describeFileError, Refusal } from '../api/failure.ts';
import { copyItems, saveCopy } from '../project/copy.ts';
import { checkFileName, unusedPath, withExtension } from '../project/paths.ts';
import { Project, withProject } from '../project/project.ts';
import type { Context, Handlers } from './context.ts';

function readOther<Value>({ project }: Context, path: string, work: (other: Project) => Value): Value {
  if (project.sql.isAt(path)) throw new Refusal('project', `${path} is the open project. Choose another.`);
  return withProject(path, 'read', work);
}

/** The most recent other project that can be opened, or else an empty one. */
function openSuccessor({ project, recent }: Context): Project {
  for (const path of recent.list()) {
    try {
      if (!project.sql.isAt(path)) return new Project(path);
    } catch {
      // Any other will do.
    }
  }
  return Project.openOrCreate(recent.unusedProject());
}

export const projectHandlers: Handlers<'project'> = {
  'project.overview'({ project, opening }) {
    return {
      ...project.contents(),
      ...project.history.labels,
      name: project.name,
      path: project.path,
      opening,
    };
  },

  'project.recent': ({ project, recent }) => recent.list().filter((path) => path !== project.path),

  'project.create'({ switchTo }, { path }) {
    switchTo(Project.openOrCreate(unusedPath(path)));
    return null;
  },

  'project.open'({ project, switchTo }, { path }) {
    if (!project.sql.isAt(path)) switchTo(new Project(path));
    return null;
  },

  'project.rename'({ project, recent, announceChange }, { name }) {
    checkFileName(name);
    const path = withExtension(join(dirname(project.path), name));
    // Where case does not count, a change of case alone names the same file.
    project.sql.moveTo(project.sql.isAt(path) ? path : unusedPath(path));
    recent.add(path);
    announceChange();
    return null;
  },

  'project.duplicate'({ project, switchTo }, request) {
    const path = unusedPath(request.path);
    saveCopy(project, path, true);
    switchTo(new Project(path));
    return null;
  },

  async 'project.delete'(context) {
    const { path } = context.project;
    context.switchTo(openSuccessor(context));
    try {
      await (context.native?.moveToTrash ?? rmSync)(path);
    } catch (error) {
      throw new Refusal('project', `${path} was closed, but not deleted: ${describeFileError(error)}.`);
    }
    return null;
  },

  'project.share'({ project }, { path: chosen, withResults, mayReplace }) {
    // The user has agreed to replace the file that was named, not one with the extension added.
    const path = mayReplace && chosen === withExtension(chosen) ? chosen : unusedPath(chosen);
    saveCopy(project, path, withResults);
    return { path: resolve(path), bytes: statSync(path).size };
  },

  'project.peek': (context, { path }) => readOther(context, path, (other) => other.contents()),

  'project.bringIn'(context, { path, items, withResults }) {
    const { project } = context;
    const copies = readOther(context, path, (other) =>
      project.history.add(() => copyItems(other, project, items, withResults)),
    );
    context.announceChange();
    return copies;
  },
};
