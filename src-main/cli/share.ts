import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { Refusal } from '../api/failure.ts';
import { saveCopy } from '../project/copy.ts';
import { withExtension } from '../project/paths.ts';
import { withProject } from '../project/project.ts';

interface ShareOptions {
  readonly results: boolean;
  readonly replace?: boolean;
}

function share(path: string, copyName: string, { results, replace }: ShareOptions): void {
  const copyPath = withExtension(copyName);
  if (!replace && existsSync(copyPath))
    throw new Refusal('invalid-input', `${copyPath} exists already. Choose another name, or add --replace.`);
  withProject(path, 'read', (project) => saveCopy(project, copyPath, results));
}

export function define(command: Command): void {
  command
    .argument('<project>', 'a .rephase file')
    .argument('<copy>', 'the .rephase file to write')
    .option('--no-results', 'leave the results out')
    .option('--replace', 'replace the copy if it exists')
    .action(share);
}
