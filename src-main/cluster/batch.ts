/** The files that a cluster needs: the batch script, the study and the engine. */
import { readFileSync } from 'node:fs';
import type { Profile, Resources } from '../api/clusters.ts';

export const SCRIPT_NAME = 'job.sh';
export const ENGINE_NAME = 'engine.cjs';
export const STUDY_NAME = 'study.json';

/** The options of sbatch that a profile and an estimate decide. None needs quoting. */
export function requestOptions(
  { partition, account, qos }: Profile,
  { minutes, megabytes }: Resources,
): string[] {
  const named = Object.entries({ partition, account, qos }).filter(([, value]) => value !== '');
  return [
    '--ntasks=1',
    '--cpus-per-task=1',
    `--time=${minutes}`,
    `--mem=${megabytes}M`,
    ...named.map(([option, value]) => `--${option}=${value}`),
  ];
}

export function batchScript(profile: Profile, resources: Resources): string {
  const { shards } = resources;
  const options = ['--job-name=rephase', `--array=1-${shards}`, '--output=log-0-%a.txt'];
  return [
    '#!/bin/bash',
    ...[...options, ...requestOptions(profile, resources)].map((option) => `#SBATCH ${option}`),
    `# Submit it from its own folder with "sbatch ${SCRIPT_NAME}", and join the parts with "rephase merge part-*".`,
    '# Its argument is added to the array index, for more shards than one array may hold.',
    '',
    'rephase_folder=$PWD',
    'rephase_shard=$((${1:-0} + SLURM_ARRAY_TASK_ID))',
    profile.setup.replaceAll('\r', ''),
    'cd "$rephase_folder" || exit',
    `exec node ${ENGINE_NAME} ${STUDY_NAME} "$rephase_shard" ${shards}`,
    '',
  ].join('\n');
}

export function stagedFiles(
  study: unknown,
  profile: Profile,
  resources: Resources,
  enginePath: string,
): Record<string, string> {
  return {
    [SCRIPT_NAME]: batchScript(profile, resources),
    [STUDY_NAME]: JSON.stringify(study),
    [ENGINE_NAME]: readFileSync(enginePath, 'utf8'),
  };
}
