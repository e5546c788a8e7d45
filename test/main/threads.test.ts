import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { fmoDynamics } from '../support/bath-studies.ts';
import { fiveSiteStudy } from '../support/hops-studies.ts';
import { reference } from '../support/reference-studies.ts';
import { rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';

test('threads that share a hierarchy give exactly what one does', async () => {
  const { hamiltonian, cases } = reference('heom-fmo-populations').model;
  const study = fmoDynamics(hamiltonian, cases.kreisbeck_300K_depth6, [0, 500, 2000]);
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
  const { stdout } = rephase(folder, ['run', 'study.json', '--json', '--threads', '3']);
  expect(JSON.parse(stdout).datasets[0].re).toEqual([...(await runStudy(study)).datasets[0].re]);
});

test('two workers give exactly the trajectories that one does', async () => {
  const method = { depth: 6, timeStep: 5, auxiliaryError: 0.003, trajectories: 48 };
  const study = fiveSiteStudy(reference('hops-chain-populations'), method, 21);
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
  const [shared] = JSON.parse(
    rephase(folder, ['run', 'study.json', '--json', '--threads', '2']).stdout,
  ).datasets;
  const [alone] = (await runStudy(study)).datasets;
  expect([shared.re, shared.standardError]).toEqual([[...alone.re], [...alone.standardError!]]);
});
