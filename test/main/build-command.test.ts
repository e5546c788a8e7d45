import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TETRAMER_PDB } from '../formats/structure/made-up-pdb.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';

test('builds a dimer, and lists its excitons', () => {
  const folder = temporaryFolder();
  const settings = [
    '--energy',
    '800 nm',
    '--second-energy',
    '12500',
    '--coupling',
    '-50',
    '--centre',
    '0,0,3',
  ];
  writeFileSync(join(folder, 'dimer.json'), rephase(folder, ['build', 'dimer', ...settings]).stdout);
  expect(rephase(folder, ['excitons', 'dimer.json']).stdout).toMatch(/1 +12450.00 +24.0000 +2.00 +50% site/);
  const { excitons } = JSON.parse(rephase(folder, ['excitons', 'dimer.json', '--json']).stdout);
  expect(excitons[1].amplitudes).toEqual([expect.closeTo(Math.SQRT1_2), expect.closeTo(-Math.SQRT1_2)]);
  expectRefusal(rephase(folder, ['build', 'ring', '--radius', '0']), /radius: must be greater than 0/);
});

test('makes a study of a PDB file', () => {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'antenna.pdb'), TETRAMER_PDB);
  const options = ['--assembly', '2', '--pigment', 'CLA=670nm:4'];
  const study = JSON.parse(rephase(folder, ['build', 'pdb', 'antenna.pdb', ...options]).stdout);
  expect(study).toMatchObject({
    name: 'antenna',
    system: { sites: [{ energy: '670nm', dipole: [4, 0, 0] }, { name: 'CLA B1/2' }] },
  });
  expectRefusal(rephase(folder, ['build', 'pdb', 'antenna.pdb', '--assembly', '3']), /antenna.pdb: assembly/);
});
