import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { encodeJson } from '../../src-core/formats/json.ts';
import { axisOf, datasetOf, evenAxis, resultOf } from '../formats/samples.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';

/** A Gaussian peak with a correlation of 0.5, which beats with a period of 100 fs, or 333.564 cm⁻¹. */
function analyser() {
  const folder = temporaryFolder();
  const axes = [
    axisOf('method', [1, 2], { entries: ['single', 'double'] }),
    { ...evenAxis('waitingTime', 0, 400, 17), unit: 'fs' },
    ...['excitation', 'detection'].map((name) => evenAxis(name, 12_300, 12_700, 21)),
  ];
  const spectrum = datasetOf('absorptive', axes, (factor, time, x, y) => {
    const [u, v] = [x, y].map((frequency) => (frequency - 12_500) / 80);
    return factor * (2 + Math.cos((2 * Math.PI * time) / 100)) * Math.exp(-(u * u - u * v + v * v));
  });
  writeFileSync(join(folder, 'a.json'), [...encodeJson(resultOf(spectrum))].join(''));
  const analyse = (line: string) => rephase(folder, ['analyse', ...line.split(' ')]);
  const rowsOf = (line: string) =>
    analyse(line)
      .stdout.trim()
      .split('\n')
      .map((row) => row.split(','));
  return { folder, analyse, rowsOf };
}

test('prints cuts, slopes, beats and differences as CSV, and draws them', () => {
  const { folder, analyse, rowsOf } = analyser();
  const diagonal = rowsOf('a.json --at method=double --at waitingTime=0 --diagonal --unit nm');
  expect([diagonal[0], diagonal[11]]).toEqual([
    ['frequency (nm)', 'absorptive'],
    ['800', '6'],
  ]);
  expect(Number(rowsOf('a.json --at method=single --slope')[3][1])).toBeCloseTo(0.5, 9);
  const peak = 'a.json --at method=single --at excitation=12500 --at detection=12500';
  expect(Number(rowsOf(`${peak} --beating 333.564 --exponentials 0 --part absolute`)[1][1])).toBeCloseTo(
    200,
    2,
  );
  expect(rowsOf(`${peak} --minus a.json`)[1]).toEqual(['0', '0']);
  expect(analyse('a.json --slope --out slope.svg').status).toBe(0);
  expect(readFileSync(join(folder, 'slope.svg'), 'utf8')).toMatch(
    /Centre-line slope.*single.*double.*waitingTime \(fs\)/s,
  );
});

test('refuses what it cannot do', () => {
  const { folder, analyse } = analyser();
  writeFileSync(join(folder, 'study.json'), '{ "format": 1 }');
  expectRefusal(analyse('study.json'), /not a result.*rephase run/);
  expectRefusal(analyse('a.json --at method=triple'), /no "triple". It has single, double/);
  expectRefusal(analyse('a.json --diagonal --slope'), /cannot be used with/);
  expectRefusal(analyse('a.json --taper'), /does nothing without --beating/);
  expectRefusal(analyse('a.json --unit furlong'), /must be one of/);
});
