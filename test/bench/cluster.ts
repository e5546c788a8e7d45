/** What cutting a study into shards costs: the work that each repeats, its part, merging, and Slurm's own delay. */
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CLI_PATH } from '../../scripts/paths.ts';
import { Profiles } from '../../src-main/cluster/profiles.ts';
import { HAS_SLURM, startSlurm, WITHOUT_SLURM } from '../main/support/slurm.ts';
import { disorderedStudy } from '../main/support/studies.ts';
import { disorderedFmo } from './studies.ts';
import { median, pathOf, rounded } from './timing.ts';

const ENGINE = pathOf('../../dist/workers/engine.cjs');
const SHARDS = 16;
const DRAWS = 64;

function secondsOf(work) {
  const started = performance.now();
  work();
  return (performance.now() - started) / 1000;
}

function shardCosts(folder) {
  const node = (...words) => execFileSync(process.execPath, words, { cwd: folder, stdio: 'ignore' });
  const shard = (index, count) => secondsOf(() => node(ENGINE, 'study.json', String(index), String(count)));
  writeFileSync(join(folder, 'study.json'), JSON.stringify(disorderedFmo(DRAWS)));
  const whole = shard(1, 1);
  const numbers = Array.from({ length: SHARDS }, (_, index) => index + 1);
  const each = median(numbers.map((index) => shard(index, SHARDS)));
  const parts = numbers.map((index) => `part-${index}`);
  return {
    'whole s': rounded(whole),
    'one shard s': rounded(each),
    // From whole = overhead + work, and each = overhead + work / SHARDS.
    'overhead s': rounded((SHARDS * each - whole) / (SHARDS - 1)),
    'part MB': rounded(statSync(join(folder, parts[0])).size / 1e6),
    'merging all s': rounded(secondsOf(() => node(CLI_PATH, 'merge', ...parts))),
    'engine MB': rounded(readFileSync(ENGINE).length / 1e6),
  };
}

/** A study of next to no work, from the command to its result, through ssh. */
async function slurmDelays(folder) {
  const slurm = await startSlurm();
  try {
    new Profiles(folder).save(slurm.profile({ folder: join(folder, 'runs') }));
    writeFileSync(join(folder, 'small.json'), JSON.stringify(disorderedStudy(2 * SHARDS)));
    const options = { cwd: folder, env: { ...process.env, REPHASE_DATA: folder }, encoding: 'utf8' } as const;
    return [1, SHARDS].map((shards) => {
      const words = [CLI_PATH, 'run', 'small.json', '--on', 'Loopback', '--shards', String(shards)];
      const seconds = secondsOf(() => {
        const { status, stderr } = spawnSync(process.execPath, words, options);
        if (status !== 0) throw new Error(stderr);
      });
      return { shards, s: rounded(seconds) };
    });
  } finally {
    await slurm.stop();
  }
}

export async function benchmarkCluster() {
  const folder = mkdtempSync(join(tmpdir(), 'rephase-bench-'));
  try {
    console.log(`FMO 2D with ${DRAWS} draws of disorder, whole and as ${SHARDS} shards`);
    console.table([shardCosts(folder)]);
    if (!HAS_SLURM) return console.log(WITHOUT_SLURM);
    console.log('Submitting, running and collecting a trivial study on a one-node Slurm');
    console.table(await slurmDelays(folder));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
