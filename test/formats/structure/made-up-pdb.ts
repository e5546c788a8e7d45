/** PDB text of invented pigments, whose positions and dipoles are known exactly. */
type Triple = readonly number[];

interface PigmentRecord {
  kind?: string;
  chain?: string;
  residue: number;
  at: Triple;
  /** A unit vector, from NB to ND. */
  along: Triple;
  location?: string;
  occupancy?: number;
}

export function pigmentLines(pigment: PigmentRecord): string[] {
  const { kind = 'BCL', chain = 'A', residue, at, along, location = ' ', occupancy = 1 } = pigment;
  const line = (atom: string, reach: number) => {
    const coordinates = at
      .map((value, axis) => (value + reach * along[axis]).toFixed(3).padStart(8))
      .join('');
    const names = `${atom}${location}${kind} ${chain}${String(residue).padStart(4)}`;
    return `HETATM16939 ${names}    ${coordinates}${occupancy.toFixed(2).padStart(6)} 20.00`;
  };
  return [line('MG  ', 0), line(' NB ', -2), line(' ND ', 2)];
}

/** Equal turns about z, each lifted by `rise`. */
export function assemblyLines(number: number, chains: string, turns: number, rise = 0): string[] {
  const operators = Array.from({ length: turns }, (_, turn) => {
    const [cosine, sine] = [Math.cos, Math.sin].map((of) => of((2 * Math.PI * turn) / turns));
    const rows = [
      [cosine, -sine, 0, 0],
      [sine, cosine, 0, 0],
      [0, 0, 1, turn * rise],
    ];
    return rows.map((row, index) => {
      const rotation = row.slice(0, 3).map((value) => value.toFixed(6).padStart(10));
      const counts = `${index + 1}${String(turn + 1).padStart(4)}`;
      return `REMARK 350   BIOMT${counts}${rotation.join('')}${row[3].toFixed(5).padStart(15)}`;
    });
  });
  return [
    `REMARK 350 BIOMOLECULE: ${number}`,
    `REMARK 350 APPLY THE FOLLOWING TO CHAINS: ${chains}`,
    ...operators.flat(),
  ];
}

/** Assembly 1 has four copies of chain A's two pigments, and assembly 2 two of chain B's one. */
export const TETRAMER_PDB = [
  'TITLE     AN INVENTED ANTENNA',
  ...assemblyLines(1, 'A', 4),
  ...assemblyLines(2, 'B', 2, 5),
  ...pigmentLines({ residue: 12, at: [10, 10, 6], along: [0, 0.6, 0.8], location: 'B' }),
  ...pigmentLines({ residue: 11, at: [12, 0, 0], along: [0, 1, 0] }),
  ...pigmentLines({ kind: 'CLA', chain: 'B', residue: 1, at: [-100.5, -200.25, 40], along: [1, 0, 0] }),
  'END',
].join('\n');
