/** Imports text matrices of growing size, each in a process of its own, so that its peak memory can be told. */
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readMeasurement } from '../../src-core/formats/read/read.ts';
import { Random } from '../../src-core/numerics/random.ts';

/** For a matrix. Two columns of the same size have millions of rows, and need only grow linearly. */
const TARGET_SECONDS = 5;
const MEGABYTES = [12.5, 25, 50];
/** The cost per megabyte may grow this much from the smallest file to the largest. */
const LINEARITY = 1.5;

const LAYOUTS = {
  'matrix, commas': { columns: 1000, spell: (line: string) => line },
  'matrix, decimal commas': {
    columns: 1000,
    spell: (line: string) => line.replaceAll(',', ';').replaceAll('.', ','),
  },
  'matrix, blanks': { columns: 1000, spell: (line: string) => line.replaceAll(',', ' ') },
  'two columns': { columns: 1, spell: (line: string) => line },
};

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

function textOf({ columns, spell }: (typeof LAYOUTS)[keyof typeof LAYOUTS], megabytes: number): string {
  const random = new Random(1);
  const noise = () =>
    Array.from({ length: columns }, () => (1e-3 * random.normal()).toExponential(5)).join(',');
  const pool = Array.from({ length: 97 }, noise);
  const lines =
    columns > 1
      ? [spell(Array.from({ length: columns + 1 }, (_, k) => (k === 0 ? 0 : k - 20.5)).join(','))]
      : [];
  for (let size = 0; size < megabytes * 1e6; size += lines.at(-1)!.length + 1)
    lines.push(spell(`${(400 + lines.length / 1e4).toFixed(4)},${pool[lines.length % pool.length]}`));
  return `${lines.join('\n')}\n`;
}

async function measure(path: string): Promise<Cost> {
  const [start, before] = [performance.now(), process.memoryUsage().rss];
  await readMeasurement(readFileSync(path));
  const megabytes = (1024 * process.resourceUsage().maxRSS - before) / 1e6;
  return { seconds: (performance.now() - start) / 1000, megabytes };
}

export function benchmarkReading(): boolean {
  const folder = mkdtempSync(join(tmpdir(), 'rephase-bench-'));
  const path = join(folder, 'matrix.csv');
  try {
    const verdicts = Object.entries(LAYOUTS).map(([name, layout]) => {
      const costs = MEGABYTES.map((size): Cost => {
        writeFileSync(path, textOf(layout, size));
        return JSON.parse(execFileSync(process.execPath, [import.meta.filename, path], { encoding: 'utf8' }));
      });
      const [first, last] = [costs[0], costs.at(-1)!];
      const allowed = (LINEARITY * MEGABYTES.at(-1)!) / MEGABYTES[0];
      const isQuick = layout.columns === 1 || last.seconds < TARGET_SECONDS;
      const isMet =
        isQuick && last.seconds < allowed * first.seconds && last.megabytes < allowed * first.megabytes;
      const cells = costs.map(
        ({ seconds, megabytes }, k) =>
          `${MEGABYTES[k]} MB in ${seconds.toFixed(2)} s and ${megabytes.toFixed(0)} MB`,
      );
      console.log(`${name.padEnd(24)}${cells.join('; ')}${isMet ? '' : '  MISSED'}`);
      return isMet;
    });
    return !verdicts.includes(false);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === import.meta.filename) console.log(JSON.stringify(await measure(process.argv[2])));
