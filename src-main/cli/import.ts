import { basename, dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { studyFromCoombe } from '../../src-core/formats/coombe/study.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { blaming, readBytes } from './arguments.ts';
import { print } from './print.ts';

async function importCoombe(path: string): Promise<void> {
  const files = (name: string) => new TextDecoder().decode(readBytes(resolve(dirname(path), name)));
  const { study, warnings } = await blaming('CoOMBE job', () => studyFromCoombe(basename(path), files));
  for (const warning of warnings) console.error(`warning: ${warning}`);
  await print([formatStudyText(study)]);
}

export function define(command: Command): void {
  command
    .command('coombe')
    .description('a job of CoOMBE, for the optical Bloch and Maxwell-Bloch equations')
    .argument('<keyparams>', 'its keyparams file; the files that it names are looked for beside it')
    .action(importCoombe);
}
