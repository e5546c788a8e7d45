import { findNodeAtLocation, parseTree } from 'jsonc-parser';
import { LONGEST_NAME } from '../api/records.ts';

// A study's name is the `name` in its JSON. These functions also work on a draft that is not yet valid.

function nameNode(source: string) {
  try {
    const root = parseTree(source);
    return root && findNodeAtLocation(root, ['name']);
  } catch {
    // Nested too deeply, which the editor will say.
    return undefined;
  }
}

export function nameIn(source: string): string | undefined {
  const name: unknown = nameNode(source)?.value;
  return typeof name === 'string' ? name.trim().slice(0, LONGEST_NAME) || undefined : undefined;
}

/** Changes the name and nothing else. A study without one is left as it is; the project keeps its name. */
export function withName(source: string, name: string): string {
  const node = nameNode(source);
  if (!node || node.value === name) return source;
  return source.slice(0, node.offset) + JSON.stringify(name) + source.slice(node.offset + node.length);
}

/** The name, with a number if an item already has it. */
export function unusedName(name: string, items: readonly { readonly name: string }[]): string {
  const taken = new Set(items.map((item) => item.name));
  const stem = name.replace(/ \(\d{1,2}\)$/, '');
  let candidate = name;
  for (let copy = 2; taken.has(candidate); copy++) candidate = `${stem} (${copy})`;
  return candidate;
}
