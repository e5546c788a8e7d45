import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';

test('imports a CoOMBE job from its folder, runs it and writes its equations', () => {
  const folder = temporaryFolder();
  const write = (name: string, text: string) => writeFileSync(join(folder, name), text);
  mkdirSync(join(folder, 'job'));
  write('job/k.dat', "&keyparams nstates=2 nmin=1 nfields=1 filename_controlparams='c.dat' /");
  expectRefusal(rephase(folder, ['import', 'coombe', 'job/k.dat']), /Cannot read .*c\.dat/);

  write('job/c.dat', '&controlparams icalc=2 iRabi=1 Rabif(2,1,1)=6 Gamma_decay_f(1,2)=6 /');
  write('study.json', rephase(folder, ['import', 'coombe', 'job/k.dat']).stdout);
  const { datasets } = JSON.parse(
    rephase(folder, ['run', 'study.json', '--json', '--dataset', 'populations']).stdout,
  );
  expect(datasets[0].re[1]).toBeCloseTo(1 / 3, 12);
  expect(rephase(folder, ['equations', 'study.json']).stdout).toContain(
    'd\\rho_{22}/dt &= -\\Gamma_{21}\\rho_{22}',
  );
});
