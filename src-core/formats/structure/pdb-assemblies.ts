/** REMARK 350 of a PDB file: the copies of its chains that make up each biological assembly. */
import { InputError } from '../../data/input-error.ts';
import type { Vector } from '../../data/values.ts';

/** r → rotation · r + shift, applied to some chains. */
export interface Copy {
  /** Empty where the file names none, which means all. */
  readonly chains: readonly string[];
  readonly rotation: Vector[];
  readonly shift: number[];
}

export interface Assembly {
  /** Such as "trimeric"; empty if the file does not say. */
  unit: string;
  readonly copies: Copy[];
}

function readNumber(text: string, place: string): number {
  if (/^\s*[-+]?(\d+\.?\d*|\.\d+)\s*$/.test(text)) return Number(text);
  throw new InputError(
    [],
    `${place}: expected a number, but found "${text.trim()}". The file is damaged; fetch it again.`,
  );
}

/** The number between two columns, counted from 0. A line that ends inside it has lost digits. */
export function numberAt(line: string, lineNumber: number, start: number, end: number): number {
  const place = `line ${lineNumber}, columns ${start + 1} to ${end}`;
  if (line.length < end) throw new InputError([], `${place}: the line is cut short. Fetch the file again.`);
  return readNumber(line.slice(start, end), place);
}

function refuseOperator(lineNumber: number): never {
  const problem = 'an operator needs the rows BIOMT1, BIOMT2 and BIOMT3 in turn, each with four numbers';
  throw new InputError([], `line ${lineNumber}: ${problem}. Mend or remove REMARK 350.`);
}

/** Programs differ in how they space these rows, and a minus sign may touch the number before it. */
function addRow(copy: Copy | undefined, row: number, text: string, lineNumber: number): void {
  const fields = text.trim().split(/\s+|(?<=\d)(?=-)/);
  if (copy?.rotation.length !== row - 1 || fields.length < 4) refuseOperator(lineNumber);
  const [x, y, z, shift] = fields.slice(0, 4).map((field) => readNumber(field, `line ${lineNumber}`));
  copy.rotation.push([x, y, z]);
  copy.shift.push(shift);
}

export function readAssemblies(lines: readonly string[]): Assembly[] {
  const assemblies: Assembly[] = [];
  const starts = new Map<Copy, number>();
  let chains: readonly string[] = [];
  const current = () => assemblies.at(-1) ?? assemblies[assemblies.push({ unit: '', copies: [] }) - 1];
  lines.forEach((line, index) => {
    if (!line.startsWith('REMARK 350')) return;
    const remark = line.slice(10, 80);
    const unit = /(?:BIOLOGICAL UNIT|QUATERNARY STRUCTURE):(.*)/.exec(remark);
    const named = /(TO|AND) CHAINS:(.*)/.exec(remark);
    const row = /BIOMT([123])\s+\d+(.*)/.exec(remark);
    if (remark.includes('BIOMOLECULE:')) assemblies.push({ unit: '', copies: [] });
    if (unit) current().unit ||= unit[1].trim().toLowerCase();
    if (named) {
      const listed = named[2].split(/[,\s]+/).filter(Boolean);
      chains = [...(named[1] === 'AND' ? chains : []), ...listed.map((chain) => chain.replace(/^NULL$/, ''))];
    }
    if (row?.[1] === '1') {
      const copy = { chains, rotation: [], shift: [] };
      current().copies.push(copy);
      starts.set(copy, index + 1);
    }
    if (row) addRow(current().copies.at(-1), Number(row[1]), row[2], index + 1);
  });
  for (const [copy, lineNumber] of starts) if (copy.rotation.length < 3) refuseOperator(lineNumber);
  return assemblies.filter(({ copies }) => copies.length > 0);
}
