import type { Command } from 'commander';
import { equationsAsLatex } from '../../src-core/formats/latex.ts';
import { blaming, readStudyFile } from './arguments.ts';
import { print } from './print.ts';

export function define(command: Command): void {
  command.argument('<study>', 'a study file (JSON) whose system is an atom').action(async (path: string) => {
    const study = await readStudyFile(path);
    await print([await blaming(path, () => equationsAsLatex(study))]);
  });
}
