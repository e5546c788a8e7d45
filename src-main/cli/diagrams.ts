import { extname } from 'node:path';
import type { Command } from 'commander';
import { drawDiagrams } from '../../src-core/formats/diagram-sheet.ts';
import { countDiagrams, groupDiagrams, notesOn } from '../../src-core/study/diagram-groups.ts';
import { type DiagramList, type ListedDiagram, listDiagrams } from '../../src-core/study/diagram-list.ts';
import { Refusal } from '../api/failure.ts';
import { blaming, readStudyFile } from './arguments.ts';
import { prepareFile } from './output-file.ts';
import { print } from './print.ts';

interface Options {
  readonly out?: string;
  readonly json?: boolean;
  readonly diagram?: readonly string[];
}

function lineOf(diagram: ListedDiagram): string {
  const notes = notesOn(diagram);
  return `    ${diagram.name}${notes && `  (${notes})`}\n`;
}

function* tableOf(list: DiagramList): Generator<string> {
  for (const { title, direction, kinds } of groupDiagrams(list.diagrams)) {
    yield `${title}: ${direction}\n`;
    for (const kind of kinds) yield `  ${kind.title}\n${kind.diagrams.map(lineOf).join('')}`;
  }
  yield `${countDiagrams(list)}\n`;
}

function keepNamed({ diagrams }: DiagramList, names: readonly string[]): DiagramList {
  const kept = [...new Set(names.map((name) => name.trim().replace(/\s+/g, ' ')))].map((name) => {
    const found = diagrams.find((diagram) => diagram.name === name);
    if (found) return found;
    throw new Refusal(
      'invalid-input',
      `--diagram "${name}": the study lists no such diagram. Leave the option out to see them.`,
    );
  });
  return { diagrams: kept, isComplete: true };
}

async function showDiagrams(path: string, { out, json, diagram: names }: Options): Promise<void> {
  if (out !== undefined && extname(out).toLowerCase() !== '.svg')
    throw new Refusal('invalid-input', `--out ${out}: the name must end in .svg.`);
  const study = await readStudyFile(path);
  const all = await blaming(path, () => listDiagrams(study));
  const list = names ? keepNamed(all, names) : all;
  if (!list.isComplete) console.error('warning: There are too many diagrams to list them all.');
  if (out !== undefined) {
    if (list.diagrams.length === 0)
      throw new Refusal('invalid-input', `${path}: its experiment has no diagrams to draw.`);
    prepareFile(out, path)([drawDiagrams(list.diagrams)]);
  }
  if (json) await print([JSON.stringify(list), '\n']);
  else if (out === undefined) await print(tableOf(list));
}

export function define(command: Command): void {
  command
    .argument('<study>', 'a study file (JSON)')
    .option('--out <file>', 'draw them to an .svg file')
    .option('--json', 'print them as JSON')
    .option(
      '--diagram <name>',
      'keep only this one, such as "Bu1 Ku2 Bd3"; may be repeated',
      (name: string, earlier: readonly string[] = []) => [...earlier, name],
    )
    .action(showDiagrams);
}
