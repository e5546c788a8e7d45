import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rephase } from '../main/support/command.ts';
import { temporaryFolder } from '../main/support/folders.ts';
import { isingStudy } from '../many-body/support.ts';

function run(method) {
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'study.json'), JSON.stringify(isingStudy('kamakari_tls', method, 3)));
  return {
    folder: join(folder, 'made'),
    ...rephase(folder, ['run', 'study.json', '--json', '--circuits', 'made']),
  };
}

test('--circuits writes each circuit and its drawing', () => {
  const { folder, status, stdout, stderr } = run({ kind: 'low-rank-circuit' });
  expect(status).toBe(0);
  expect(readdirSync(folder)).toHaveLength(6);
  expect(readFileSync(join(folder, 'circuit-2.qasm'), 'utf8')).toBe(JSON.parse(stdout).circuits[1].qasm);
  expect(readFileSync(join(folder, 'circuit-3.svg'), 'utf8')).toMatch(/^<svg/);
  expect(stderr).toMatch(/circuit-3.qasm: A Hadamard test; 2 qubits/);
});

test('a result without circuits says so, and is delivered all the same', () => {
  const { status, stdout, stderr } = run({ kind: 'lindblad' });
  expect([status, JSON.parse(stdout).datasets[0].name]).toEqual([2, 'populations']);
  expect(stderr).toMatch(/the result has none/);
});
