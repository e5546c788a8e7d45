import { basename } from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import * as z from 'zod';
import { type PdbOptions, studyFromPdb } from '../../src-core/formats/structure/pigment-sites.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { absorptionStudyOf, aggregateFromShape } from '../../src-core/study/aggregates.ts';
import { type Shape, shapeSchema } from '../../src-core/systems/aggregate/shape-schema.ts';
import { blaming, readBytes, wholeNumber } from './arguments.ts';
import { print } from './print.ts';

type Pigments = NonNullable<PdbOptions['pigments']>;

/** A number, or else text such as "800 nm" for the schema to judge. */
function readScalar(text: string): number | string {
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

function readVector(text: string): (number | string)[] {
  return text.split(',').map(readScalar);
}

function addPigment(text: string, earlier: Pigments = {}): Pigments {
  const [, kind, energy, dipole] = /^(\w+)=([^:]+)(?::([^:]+))?$/.exec(text) ?? [];
  if (!kind) throw new InvalidArgumentError('Write it like CLA=14900, CLA=670nm:4.6 or CHL=none.');
  const values = { energy: readScalar(energy), ...(dipole && { dipole: readScalar(dipole) }) };
  return { ...earlier, [kind.toUpperCase()]: energy !== 'none' && values };
}

function defineShape(parent: Command, members: Readonly<Record<string, z.ZodType>>, shape: string): void {
  const command = parent.command(shape).description(`a ${shape}, in cm-1, debye, Å and degrees`);
  for (const [key, member] of Object.entries(members)) {
    if (key === 'shape') continue;
    const usual: unknown = member instanceof z.ZodDefault ? member.def.defaultValue : undefined;
    const flag = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const help = `${member.description}${usual === undefined ? '' : ` (default: ${String(usual)})`}`;
    if (Array.isArray(usual)) command.option(`${flag} <x,y,z>`, help, readVector);
    else command.option(`${flag} <value>`, help, readScalar);
  }
  command.action(async (settings: object) => {
    const system = await blaming(shape, () => aggregateFromShape({ ...settings, shape } as Shape));
    await print([formatStudyText(absorptionStudyOf(shape[0].toUpperCase() + shape.slice(1), system))]);
  });
}

async function buildFromPdb(path: string, options: { assembly?: number; pigment?: Pigments }): Promise<void> {
  const { study, warnings } = await blaming(path, () =>
    studyFromPdb(basename(path), readBytes(path), { assembly: options.assembly, pigments: options.pigment }),
  );
  for (const warning of warnings) console.error(`warning: ${warning}`);
  await print([formatStudyText(study)]);
}

export function define(command: Command): void {
  for (const { shape: members } of shapeSchema.options) defineShape(command, members, members.shape.value);
  command
    .command('pdb')
    .description("the chlorophylls of a PDB file's biological assembly")
    .argument('<file>', 'a PDB file')
    .option(
      '--assembly <number>',
      'which assembly; 0 for the coordinates as they stand',
      wholeNumber(0, 9999),
    )
    .option('--pigment <name=energy[:dipole]>', 'values for one residue name; name=none omits it', addPigment)
    .action(buildFromPdb);
}
