import type { Command } from 'commander';
import { excitonsOf } from '../../src-core/study/aggregates.ts';
import type { Study } from '../../src-core/study/schema.ts';
import {
  amplitudesOf,
  describeComposition,
  type Excitons,
} from '../../src-core/systems/aggregate/excitons.ts';
import { blaming, readStudyFile } from './arguments.ts';
import { print } from './print.ts';

const COLUMN_WIDTH = 15;

function tableOf(excitons: Excitons, isNatural: boolean): string[] {
  const names = Array.from(excitons.energies, (_, site) => `site ${site + 1}`);
  const line = (exciton: string, cells: string[], composition: string) =>
    `${exciton.padStart(7)}${cells.map((cell) => cell.padStart(COLUMN_WIDTH)).join('')}  ${composition}\n`;
  const headings = isNatural ? ['Energy', 'Strength'] : ['Energy (cm⁻¹)', 'Strength (D²)'];
  const rows = Array.from(excitons.energies, (energy, index) => {
    const cells = [
      energy.toPrecision(7),
      excitons.strengths[index].toFixed(4),
      excitons.participations[index].toFixed(2),
    ];
    return line(`${index + 1}`, cells, describeComposition(excitons, index, names));
  });
  return [line('Exciton', [...headings, 'Sites sharing'], 'Composition'), ...rows];
}

function jsonOf(excitons: Excitons): string[] {
  const entries = Array.from(excitons.energies, (energy, index) => ({
    energy,
    strength: excitons.strengths[index],
    participation: excitons.participations[index],
    amplitudes: [...amplitudesOf(excitons, index)],
  }));
  return [`${JSON.stringify({ excitons: entries })}\n`];
}

async function listExcitons(path: string, { json }: { readonly json?: boolean }): Promise<void> {
  const study = await readStudyFile(path);
  const excitons = await blaming(path, () => excitonsOf(study));
  await print(json ? jsonOf(excitons) : tableOf(excitons, (study as Study).units === 'natural'));
}

export function define(command: Command): void {
  command
    .argument('<study>', 'a study file (JSON) whose system is an aggregate')
    .option('--json', 'print JSON, with every amplitude')
    .action(listExcitons);
}
