import type { Command } from 'commander';
import { type Contents, describeKind, INDEPENDENT_KINDS, summariesOf } from '../api/items.ts';
import type { RunSummary } from '../api/records.ts';
import { withProject } from '../project/project.ts';
import { plain, print } from './print.ts';

function describeRun({ id, name, status, message, startedAt }: RunSummary): string {
  const start = new Date(startedAt).toISOString().replace(/\.\d+Z$/, 'Z');
  return `      ${String(id).padStart(4)}  ${name.padEnd(12)}  ${start}  ${status}${message ? `: ${message}` : ''}`;
}

function describeContents(contents: Contents): string[] {
  return INDEPENDENT_KINDS.flatMap((kind) => {
    const lines = summariesOf(contents, kind).flatMap(({ id, name }) => {
      const runs = contents.runs.filter((run) => kind === 'study' && run.studyId === id);
      return [`${String(id).padStart(4)}  ${name}`, ...runs.map(describeRun)];
    });
    return lines.length > 0 ? [`${describeKind(kind).table}:`, ...lines] : [];
  });
}

async function list(path: string, { json }: { readonly json?: boolean }): Promise<void> {
  const contents = withProject(path, 'read', (project) => project.contents());
  const text = json
    ? JSON.stringify(contents)
    : plain(describeContents(contents).join('\n') || 'The project is empty.');
  await print([`${text}\n`]);
}

export function define(command: Command): void {
  command.argument('<project>', 'a .rephase file').option('--json', 'print the list as JSON').action(list);
}
