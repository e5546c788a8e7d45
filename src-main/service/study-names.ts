import { applyEdits, findNodeAtLocation, modify, parseTree } from 'jsonc-parser';
import { LONGEST_NAME, type StudySummary } from '../api/records.ts';

// A study's name is the `name` in its JSON. These functions also work on a draft that is not yet valid.

function nameNode(source: string) {
  const root = parseTree(source);
  return root && findNodeAtLocation(root, ['name']);
}

export function nameIn(source: string): string | undefined {
  const name: unknown = nameNode(source)?.value;
  return typeof name === 'string' ? name.trim().slice(0, LONGEST_NAME) || undefined : undefined;
}

/** Changes the name and nothing else. A study without one is left as it is; the project keeps its name. */
export function withName(source: string, name: string): string {
  return nameNode(source) ? applyEdits(source, modify(source, ['name'], name, {})) : source;
}

/** The name, with a number if a study already has it. */
export function unusedName(name: string, studies: readonly StudySummary[]): string {
  const taken = new Set(studies.map((study) => study.name));
  let candidate = name;
  for (let copy = 2; taken.has(candidate); copy++) candidate = `${name} (${copy})`;
  return candidate;
}
