/** Turns the pigments of a structure into the sites of an aggregate. */
import * as z from 'zod';
import { Environment, resolve } from '../../data/environment.ts';
import { InputError } from '../../data/input-error.ts';
import { UNITS } from '../../data/units.ts';
import { real, type Vector } from '../../data/values.ts';
import { absorptionStudyOf } from '../../study/aggregates.ts';
import { parseWith } from '../../study/parse.ts';
import type { Study } from '../../study/schema.ts';
import { MOST_BUILT_SITES } from '../../systems/aggregate/shape-schema.ts';
import type { WrittenAggregate } from '../../systems/aggregate/shapes.ts';
import { dot, lengthOf, moved, stretched, tidied } from '../../systems/aggregate/vectors.ts';
import type { Copy } from './pdb-assemblies.ts';
import { labelOf, type Pigment, readPdb, type Structure } from './pdb.ts';

interface PigmentKind {
  readonly name: string;
  /** A typical Qy energy in a protein, in cm⁻¹. A structure does not tell the site energies. */
  readonly energy: number;
  /** The Qy dipole in vacuum, in debye. */
  readonly dipole: number;
}

export const PIGMENT_KINDS: ReadonlyMap<string, PigmentKind> = new Map([
  ['BCL', { name: 'Bacteriochlorophyll a', energy: 12400, dipole: 6.1 }],
  ['CLA', { name: 'Chlorophyll a', energy: 14900, dipole: 4.6 }],
  ['CL0', { name: 'Chlorophyll a′', energy: 14900, dipole: 4.6 }],
  ['CHL', { name: 'Chlorophyll b', energy: 15400, dipole: 3.8 }],
]);

/** Screening and local fields in a protein together leave about 0.8 of the coupling in vacuum. */
const PROTEIN_PERMITTIVITY = 1.25;
/** In Å. Copies this close are one pigment on a symmetry axis, or two occupants of one place. */
const SAME_PLACE = 1;

const kindSchema = z.strictObject({
  energy: real('transition').optional(),
  dipole: real('dipole', 'positive').optional(),
});

const optionsSchema = z.strictObject({
  /** Counted from 1; 0 takes the coordinates as they stand. The first, if the file has any. */
  assembly: z.int().min(0).optional(),
  /** By residue name. False leaves a kind out. */
  pigments: z.record(z.string(), z.union([z.literal(false), kindSchema])).default({}),
});

export type PdbOptions = z.input<typeof optionsSchema>;

export interface PdbImport {
  readonly system: WrittenAggregate;
  /** What was left out, and why. */
  readonly warnings: readonly string[];
}

interface Placed extends Pigment {
  readonly name: string;
}

const IDENTITY: Copy = {
  chains: [],
  rotation: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  shift: [0, 0, 0],
};

function copiesOf({ assemblies }: Structure, assembly = Math.min(1, assemblies.length)): readonly Copy[] {
  if (assembly <= assemblies.length) return assembly === 0 ? [IDENTITY] : assemblies[assembly - 1].copies;
  const problem = `is ${assembly}, but the file describes ${assemblies.length}. Give 0 for its coordinates as they stand.`;
  throw new InputError(['assembly'], problem);
}

/** Files list pigments in any order; chain and residue number usually give the order of the literature. */
function inSiteOrder(pigments: readonly Pigment[]): Pigment[] {
  const chains = [...new Set(pigments.map(({ chain }) => chain))];
  return [...pigments].sort(
    (a, b) => chains.indexOf(a.chain) - chains.indexOf(b.chain) || parseInt(a.residue) - parseInt(b.residue),
  );
}

function covers({ chains }: Copy, { chain }: Pigment): boolean {
  return chains.length === 0 || chains.includes(chain);
}

function assemble(pigments: readonly Pigment[], copies: readonly Copy[], warnings: string[]): Placed[] {
  const count = copies.reduce((sum, copy) => sum + pigments.filter((one) => covers(copy, one)).length, 0);
  if (count > MOST_BUILT_SITES)
    throw new InputError(
      [],
      `That makes ${count} sites; the most is ${MOST_BUILT_SITES}. Leave some pigments out.`,
    );
  const placed: Placed[] = [];
  const timesCopied = new Map<Pigment, number>();
  for (const copy of copies) {
    const [first, second, third] = copy.rotation;
    const rotate = (vector: Vector): Vector => [dot(first, vector), dot(second, vector), dot(third, vector)];
    for (const pigment of pigments.filter((one) => covers(copy, one))) {
      const times = (timesCopied.get(pigment) ?? 0) + 1;
      timesCopied.set(pigment, times);
      const name = labelOf(pigment) + (times > 1 ? `/${times}` : '');
      const position = moved(rotate(pigment.position), [copy.shift[0], copy.shift[1], copy.shift[2]]);
      const twin = placed.find((other) => lengthOf(moved(other.position, position, -1)) < SAME_PLACE);
      if (twin) warnings.push(`${name} was left out: it lies on ${twin.name}.`);
      else placed.push({ ...pigment, name, position, direction: rotate(pigment.direction) });
    }
  }
  return placed;
}

/** `environment` holds the parameters that energies may use; they stay as written. */
export function aggregateOfStructure(
  structure: Structure,
  options: unknown,
  environment: Environment,
): PdbImport {
  const { assembly, pigments: given } = resolve(
    parseWith(optionsSchema, options, 'The options'),
    environment,
    [],
  );
  const warnings = [...structure.warnings];
  const present = [...new Set(structure.pigments.map(({ kind }) => kind))];
  const absent = Object.keys(given).find((kind) => !present.includes(kind));
  if (absent !== undefined)
    throw new InputError(['pigments', absent], `is not in this file, which has ${present.join(', ')}.`);

  const values = new Map<string, { energy: number | string; dipole: number }>();
  for (const kind of present) {
    const [chosen, written] = [given[kind], (options as PdbOptions).pigments?.[kind]];
    if (chosen === false || written === false) continue;
    const energy = written?.energy ?? PIGMENT_KINDS.get(kind)?.energy;
    const dipole = chosen?.dipole ?? PIGMENT_KINDS.get(kind)?.dipole;
    if (energy !== undefined && dipole !== undefined) values.set(kind, { energy, dipole });
    else warnings.push(`${kind} was left out. Give it an energy and a dipole to include it.`);
  }

  const copies = copiesOf(structure, assembly);
  const pigments = inSiteOrder(structure.pigments.filter(({ kind }) => values.has(kind)));
  const allCopies = structure.assemblies.flatMap((each) => each.copies);
  const strays = pigments.filter(
    (pigment) => ![...copies, ...allCopies].some((copy) => covers(copy, pigment)),
  );
  if (strays.length > 0)
    warnings.push(
      `${strays.length} pigments, such as ${labelOf(strays[0])}, belong to no assembly and were left out.`,
    );
  const sites = assemble(pigments, copies, warnings).map(({ name, kind, position, direction }) => {
    const { energy, dipole } = values.get(kind)!;
    return { name, energy, dipole: tidied(stretched(direction, dipole), 4), position: tidied(position, 4) };
  });
  if (sites.length === 0)
    throw new InputError(
      [],
      `No pigment is left. The file has ${present.join(', ')}: give one an energy and a dipole, or choose another assembly.`,
    );
  const dipoleCoupling = { permittivity: PROTEIN_PERMITTIVITY };
  return { system: { kind: 'aggregate', sites, dipoleCoupling }, warnings };
}

/** The chlorophylls of a PDB file's biological assembly, as the `system` of a study. */
export function aggregateFromPdb(file: string | Uint8Array, options: PdbOptions = {}): PdbImport {
  return aggregateOfStructure(readPdb(file), options, new Environment(new Map(), UNITS.spectroscopic));
}

/** The absorption of a PDB file's chlorophylls. Its description tells what was assumed and left out. */
export function studyFromPdb(fileName: string, file: Uint8Array, options: PdbOptions = {}) {
  const { system, warnings } = aggregateFromPdb(file, options);
  const origin = `${system.sites.length} pigments from ${fileName}. A structure does not tell the site energies: pigments of one kind start with the same.`;
  const name = fileName.replace(/\.[^.]*(\.gz)?$/i, '');
  const study: Study = absorptionStudyOf(name, system, [origin, ...warnings.slice(0, 10)].join(' '));
  return { study, warnings };
}
