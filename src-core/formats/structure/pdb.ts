/** The chlorins and the biological assemblies of a PDB file. Columns are fixed, since neighbouring fields may touch. */
import { gunzipSync } from 'fflate';
import { entryOf } from '../../data/collections.ts';
import { InputError } from '../../data/input-error.ts';
import type { Vector } from '../../data/values.ts';
import { lengthOf, moved, ORIGIN, stretched } from '../../systems/aggregate/vectors.ts';
import { type Assembly, numberAt, readAssemblies } from './pdb-assemblies.ts';

export const LARGEST_PDB_BYTES = 2e8;

/** Pheophytins have no magnesium; their centre is the mean of the four nitrogens. */
const PHEOPHYTINS = new Set(['PHO', 'BPH', 'BPB']);
const NITROGENS = ['NA', 'NB', 'NC', 'ND'];
const WANTED_ATOMS = new Set(['MG', ...NITROGENS]);
/** NB and ND lie 4.1 Å apart. Outside this range the ring is broken, as across the box of a simulation. */
const RING_WIDTHS = [3, 5.5];

export interface Pigment {
  /** The residue's name, such as BCL. */
  readonly kind: string;
  readonly chain: string;
  /** The residue's number, with its insertion code. */
  readonly residue: string;
  /** In Å. */
  readonly position: Vector;
  /** The unit vector from NB to ND, along which the Qy transition is taken to lie. */
  readonly direction: Vector;
}

export interface Structure {
  /** The entry's code, such as 3ENI; empty if the file has no header. */
  readonly code: string;
  readonly title: string;
  /** Of the first model, in the file's order. */
  readonly pigments: readonly Pigment[];
  readonly assemblies: readonly Assembly[];
  readonly warnings: readonly string[];
}

interface Atom {
  readonly name: string;
  /** The alternate location; empty if there is only one. */
  readonly location: string;
  readonly occupancy: number;
  readonly position: Vector;
}

interface Residue extends Pick<Pigment, 'kind' | 'chain' | 'residue'> {
  readonly atoms: Atom[];
}

export function labelOf({ kind, chain, residue }: Omit<Residue, 'atoms'>): string {
  return `${kind} ${chain}${residue}`;
}

function atomIn(line: string, lineNumber: number): Atom {
  const coordinate = (start: number) => numberAt(line, lineNumber, start, start + 8);
  return {
    name: line.slice(12, 16).trim().toUpperCase(),
    location: line.slice(16, 17).trim(),
    occupancy: Number(line.slice(54, 60)) || 0,
    position: [coordinate(30), coordinate(38), coordinate(46)],
  };
}

/** Simulation programs write pigments as ATOM records, and may give two of them the same number. */
function readResidues(lines: readonly string[]): Residue[] {
  const byLabel = new Map<string, Residue[]>();
  lines.forEach((line, index) => {
    if (!/^(HETATM|ATOM)/.test(line) || !WANTED_ATOMS.has(line.slice(12, 16).trim().toUpperCase())) return;
    const atom = atomIn(line, index + 1);
    const [kind, chain, residue] = [line.slice(17, 21), line.slice(21, 22), line.slice(22, 27)].map((field) =>
      field.trim(),
    );
    const namesakes = entryOf(byLabel, line.slice(17, 27), () => []);
    const isSame = (other: Atom) => other.name === atom.name && other.location === atom.location;
    if (namesakes.at(-1)?.atoms.some(isSame) ?? true) namesakes.push({ kind, chain, residue, atoms: [] });
    namesakes.at(-1)!.atoms.push(atom);
  });
  return [...byLabel.values()].flat();
}

function pigmentAt({ atoms, ...names }: Residue, location: string): Pigment | undefined {
  const find = (name: string) =>
    atoms.find((atom) => atom.name === name && (atom.location === location || atom.location === ''))
      ?.position;
  const [from, to] = [find('NB'), find('ND')];
  const middle = (PHEOPHYTINS.has(names.kind) ? NITROGENS : ['MG']).map(find);
  if (!from || !to || !middle.every((position) => position !== undefined)) return undefined;
  const position = middle.reduce((sum, atom) => moved(sum, atom, 1 / middle.length), ORIGIN);
  const axis = moved(to, from, -1);
  const width = lengthOf(axis);
  if (width < RING_WIDTHS[0] || width > RING_WIDTHS[1]) return undefined;
  return { ...names, position, direction: stretched(axis, 1 / width) };
}

/** The most occupied alternate location that is whole. A pigment may have location B alone. */
function pigmentOf(residue: Residue): Pigment | undefined {
  const alternates = residue.atoms.filter(({ location }) => location !== '');
  const locations = alternates.sort((a, b) => b.occupancy - a.occupancy).map(({ location }) => location);
  return [...locations, ''].map((location) => pigmentAt(residue, location)).find(Boolean);
}

function looksLikePigment({ kind, atoms }: Residue): boolean {
  const isChlorin = atoms.length > 1 && atoms.some(({ name }) => name === 'MG');
  return isChlorin || PHEOPHYTINS.has(kind) || ['BCL', 'CLA', 'CHL'].includes(kind);
}

function refuseWithoutPigments(text: string): never {
  if (!/^(HETATM|ATOM)/m.test(text))
    throw new InputError([], 'This is not a PDB file: it has no ATOM or HETATM record.');
  throw new InputError(
    [],
    'There is no chlorophyll in this file: no residue has the atoms MG, NB and ND in a whole ring.',
  );
}

/** Entries come from the archive compressed with gzip, whose last four bytes give the unpacked size. */
function textOf(bytes: Uint8Array): string {
  if (bytes[0] !== 0x1f || bytes[1] !== 0x8b) return new TextDecoder().decode(bytes);
  const refusal = new InputError(
    [],
    'This compressed file is damaged, or unpacks to over 200 MB. Fetch it again, or keep one model of it.',
  );
  if (bytes.subarray(-4).reduceRight((size, byte) => 256 * size + byte) > LARGEST_PDB_BYTES) throw refusal;
  try {
    return new TextDecoder().decode(gunzipSync(bytes));
  } catch {
    throw refusal;
  }
}

export function readPdb(file: string | Uint8Array): Structure {
  const text = typeof file === 'string' ? file : textOf(file);
  if (/^_atom_site\./m.test(text))
    throw new InputError([], 'This is an mmCIF file. Download the entry in PDB format, or convert it.');
  const lines = text.replace(/^\uFEFF/, '').split(/\r\n|\r|\n/);
  const modelEnd = lines.findIndex((line) => line.startsWith('ENDMDL'));
  const modelCount = lines.filter((line) => line.startsWith('ENDMDL')).length;
  const warnings = modelCount > 1 ? [`The file holds ${modelCount} models; the first was read.`] : [];
  const residues = readResidues(modelEnd < 0 ? lines : lines.slice(0, modelEnd)).filter(looksLikePigment);
  const pigments = residues.flatMap((residue) => {
    const pigment = pigmentOf(residue);
    if (!pigment) warnings.push(`${labelOf(residue)} was left out: its ring is incomplete or broken.`);
    return pigment ?? [];
  });
  if (pigments.length === 0) refuseWithoutPigments(text);
  const titleLines = lines.filter((line) => line.startsWith('TITLE '));
  return {
    code:
      lines
        .find((line) => line.startsWith('HEADER'))
        ?.slice(62, 66)
        .trim() ?? '',
    title: titleLines.map((line) => line.slice(10, 80).trim()).join(' '),
    pigments,
    assemblies: readAssemblies(lines),
    warnings,
  };
}
