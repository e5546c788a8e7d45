// What a compute node runs, bundled whole as dist/workers/engine.cjs: `node engine.cjs STUDY.json I N` writes part-I.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { runShard } from '../../src-core/formats/parts.ts';
import { toFailure } from '../api/failure.ts';
import { replaceFile } from '../project/replace-file.ts';

/** A thousand shards share one file system. */
const PROGRESS_INTERVAL_MILLISECONDS = 30_000;

async function computePart(studyPath: string, index: number, count: number): Promise<void> {
  const progressPath = `progress-${index}`;
  let lastReport = performance.now();
  const onProgress = (fraction: number) => {
    if (performance.now() - lastReport < PROGRESS_INTERVAL_MILLISECONDS) return;
    lastReport = performance.now();
    writeFileSync(progressPath, `${fraction.toFixed(3)}\n`);
  };
  const study: unknown = JSON.parse(readFileSync(studyPath, 'utf8'));
  replaceFile(`part-${index}`, [await runShard(study, { index, count }, { onProgress })]);
  rmSync(progressPath, { force: true });
}

const [studyPath, index, count] = process.argv.slice(2);
computePart(studyPath, Number(index), Number(count)).catch((error: unknown) => {
  console.error(toFailure(error).message);
  process.exitCode = 1;
});
