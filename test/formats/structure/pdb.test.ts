import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ROOT } from '../../../scripts/paths.ts';
import { readPdb } from '../../../src-core/formats/structure/pdb.ts';
import { aggregateFromPdb, excitonsOf } from '../../../src-core/index.ts';
import fmo from '../../reference/fmo-model.json' with { type: 'json' };
import { assemblyLines, pigmentLines, TETRAMER_PDB } from './made-up-pdb.ts';

const sitesOf = (file, options?) => aggregateFromPdb(file, options).system.sites;
const one = (changes = {}) => pigmentLines({ residue: 1, at: [5, 0, 0], along: [0, 1, 0], ...changes });
const fileOf = (...parts: (string | string[])[]) => parts.flat().join('\n');

describe('an invented structure', () => {
  test('gives the first assembly in site order, with dipoles turned and not shifted', () => {
    const sites = sitesOf(TETRAMER_PDB, { pigments: { BCL: { energy: '800 nm', dipole: 5 } } });
    expect(sites).toHaveLength(8);
    expect(sites.slice(0, 4)).toEqual([
      { name: 'BCL A11', energy: '800 nm', position: [12, 0, 0], dipole: [0, 5, 0] },
      { name: 'BCL A12', energy: '800 nm', position: [10, 10, 6], dipole: [0, 3, 4] },
      { name: 'BCL A11/2', energy: '800 nm', position: [0, 12, 0], dipole: [-5, 0, 0] },
      { name: 'BCL A12/2', energy: '800 nm', position: [-10, 10, 6], dipole: [-3, 0, 4] },
    ]);
    expect(sitesOf(TETRAMER_PDB, { assembly: 2 })[1]).toMatchObject({
      position: [100.5, 200.25, 45],
      dipole: [-4.6, 0, 0],
    });
    expect(sitesOf(TETRAMER_PDB, { assembly: 0 })).toHaveLength(3);
    expect(sitesOf(TETRAMER_PDB, { assembly: 0, pigments: { BCL: false } })).toHaveLength(1);
  });

  test.each([
    ['with Windows line ends and a byte-order mark', `\uFEFF${TETRAMER_PDB.replaceAll('\n', '\r\n')}`],
    ['compressed', gzipSync(TETRAMER_PDB)],
    ['with ATOM records', TETRAMER_PDB.replaceAll('HETATM', 'ATOM  ')],
    [
      'with its chains on two lines',
      TETRAMER_PDB.replace('CHAINS: A', 'CHAINS: A,\nREMARK 350 AND CHAINS: Z'),
    ],
  ])('reads the same %s', (_name, file) => expect(sitesOf(file)).toEqual(sitesOf(TETRAMER_PDB)));

  test('takes the most occupied location, and both of two pigments with one number', () => {
    const alternates = [one({ location: 'A', occupancy: 0.3 }), one({ location: 'B', at: [9, 0, 0] })];
    expect(sitesOf(fileOf(...alternates)).map(({ position }) => position)).toEqual([[9, 0, 0]]);
    expect(sitesOf(fileOf(one(), one({ at: [20, 0, 0] })))).toHaveLength(2);
  });

  test.each([
    [/2 models; the first/, ['ENDMDL', one({ residue: 2, at: [20, 0, 0] }), 'ENDMDL']],
    [/BCL A2 was left out: its ring is incomplete/, [one({ residue: 2 }).slice(0, 2)]],
    [/BCL A2 was left out: its ring .* broken/, [one({ residue: 2, along: [0, 20, 0] })]],
    [/BCL A2 was left out: it lies on BCL A1/, [one({ residue: 2 })]],
    [/F6C was left out. Give it an energy/, [one({ kind: 'F6C', at: [20, 0, 0] })]],
    [/BCL B1, belong to no assembly/, [one({ chain: 'B', at: [20, 0, 0] }), assemblyLines(1, 'A', 1)]],
  ])('says what it leaves out: %s', (warning, rest) => {
    const { system, warnings } = aggregateFromPdb(fileOf(one(), ...rest));
    expect(system.sites).toHaveLength(1);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  test.each([
    [/not a PDB file/, '1,2,3', {}],
    [/mmCIF/, 'data_X\nloop_\n_atom_site.id\nHETATM 1 MG', {}],
    [/no chlorophyll/, fileOf(one({ kind: 'HEM' }).slice(1)), {}],
    [/line 1, columns 31 to 38: expected a number/, fileOf(one()).replace('5.000', '*****'), {}],
    [/line 3, columns 47 to 54: the line is cut short/, fileOf(one()).slice(0, -14), {}],
    [/line 3: an operator needs/, fileOf(assemblyLines(1, 'A', 1).slice(0, -1), one()), {}],
    [/damaged/, gzipSync(TETRAMER_PDB).subarray(0, 40), {}],
    [/assembly: is 3, but the file describes 2/, TETRAMER_PDB, { assembly: 3 }],
    [/pigments.CHL: is not in this file/, TETRAMER_PDB, { pigments: { CHL: false } }],
    [/No pigment is left/, TETRAMER_PDB, { pigments: { BCL: false } }],
  ])('refuses: %s', (message, file, options) => expect(() => sitesOf(file, options)).toThrow(message));
});

const LAB_FILES = join(ROOT, '..', 'shared', 'lab-files');
const hasEntries = existsSync(LAB_FILES);
if (!hasEntries) console.warn('Skipping the entries 3ENI and 1KZU: ../shared/lab-files is absent.');

describe.skipIf(!hasEntries)('entries of the Protein Data Bank', () => {
  const bytesOf = (name: string) => readFileSync(join(LAB_FILES, name));
  const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));

  test.each([
    ['fmo-3eni.pdb', 24],
    ['lh2-1kzu.pdb', 27],
  ])('%s gives %i pigments', (name, count) => {
    const manifest = JSON.parse(bytesOf('manifest.json').toString());
    const { structure } = manifest.files.find(({ file }) => file === name);
    const { pigments } = readPdb(bytesOf(name));
    expect(pigments.map(({ position }) => position)).toEqual(structure.pigments.map(({ mg }) => mg));
    pigments.forEach(({ direction }, index) =>
      expect(distance(direction, structure.pigments[index].nb_to_nd)).toBeLessThan(2e-5),
    );
    const positions = sitesOf(bytesOf(name)).map(({ position }) => position);
    expect(positions).toHaveLength(count);
    const distances = positions.flatMap((a, index) => positions.slice(0, index).map((b) => distance(a, b)));
    expect(Math.min(...distances)).toBeCloseTo(structure.shortest_mg_mg_in_assembly, 2);
  });

  test('the point dipoles of 3ENI come near the couplings of Adolphs and Renger, pair by pair', () => {
    const { system } = aggregateFromPdb(bytesOf('fmo-3eni.pdb'));
    for (const [first, second] of [
      [0, 1],
      [1, 2],
      [2, 3],
      [3, 4],
      [3, 6],
      [4, 5],
      [5, 6],
    ]) {
      const sites = [system.sites[first], system.sites[second]];
      const pair = excitonsOf({ system: { ...system, sites }, experiment: { kind: 'absorption' } });
      const sign = Math.sign(pair.amplitudes[2] * pair.amplitudes[3]);
      const coupling = (sign * (pair.energies[1] - pair.energies[0])) / 2;
      // Theirs come from transition charges in a cavity, and from an earlier structure.
      expect(Math.abs(coupling / fmo.model.hamiltonian[first][second] - 1)).toBeLessThan(0.3);
    }
  });
});
