import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { drawDiagrams, listDiagrams } from '../../src-core/index.ts';
import { dimer, natural } from '../support/models.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';

const STUDY = natural(dimer, { kind: '2d', waitingTimes: [0], diagrams: ['Bu1 Ku2 Bd3'] });

function diagramsOf(study: object, ...options: string[]) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
  return { ...rephase(folder, ['diagrams', 'study.json', ...options]), drawing: join(folder, 'out.svg') };
}

test('lists diagrams by signal and kind', () => {
  const { stdout } = diagramsOf(STUDY);
  expect(stdout).toContain('Rephasing: −k₁ + k₂ + k₃\n  Bleach\n    Bu1 Bd2 Ku3  (off)\n');
  expect(stdout).toMatch(/\n6 diagrams, 5 off\n$/);
});

test('prints and draws what the library does', () => {
  const { stdout, drawing } = diagramsOf(STUDY, '--json', '--out', 'out.svg', '--diagram', ' Bu1  Ku2 Bd3');
  const diagrams = listDiagrams(STUDY).diagrams.filter(({ isOn }) => isOn);
  expect(JSON.parse(stdout)).toEqual({ diagrams, isComplete: true });
  expect(readFileSync(drawing, 'utf8')).toBe(drawDiagrams(diagrams));
});

test.each([
  [STUDY, ['--out', 'out.png'], /must end in \.svg/],
  [STUDY, ['--out', 'out.svg', '--diagram', 'Ku1'], /no such diagram/],
  [natural(dimer, { kind: '2d' }), [], /study\.json: experiment\.waitingTimes/],
  [
    natural(dimer, { kind: 'dynamics', initial: { site: 1 }, t: [0] }),
    ['--out', 'out.svg'],
    /no diagrams to draw/,
  ],
])('refuses bad input %#', (study, options, message) => {
  const outcome = diagramsOf(study, ...options);
  expectRefusal(outcome, message);
  expect(existsSync(outcome.drawing)).toBe(false);
});
