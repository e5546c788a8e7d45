/** "Test this cluster": tries all that a run needs, short of taking a place in the queue. */
import { decodePart } from '../../src-core/formats/parts.ts';
import type { Finding, Profile } from '../api/clusters.ts';
import { toFailure } from '../api/failure.ts';
import { ENGINE_NAME, requestOptions, SCRIPT_NAME, stagedFiles, STUDY_NAME } from './batch.ts';
import { entering, newId } from './clusters.ts';
import { offerFor } from './offer.ts';
import { quote, runScript, writing } from './shell.ts';
import { arraySizeIn, NEEDS_SLURM, SHOW_LIMITS } from './slurm.ts';

const OLDEST_NODE = 20;
const SMALL_STUDY = {
  system: { kind: 'aggregate', sites: [{ energy: 12_000 }], jumps: [{ operator: 'n1', rate: 0.02 }] },
  experiment: { kind: 'absorption' },
};

type Step = readonly [name: string, perform: () => Promise<string>];

function stepsFor(profile: Profile, enginePath: string): Step[] {
  const ask = async (...lines: string[]) => String(await runScript(profile, lines)).trim();
  const resources = offerFor(SMALL_STUDY, profile);
  const files = stagedFiles(SMALL_STUDY, profile, resources, enginePath);
  const id = newId();
  const staging = (...names: string[]) => [
    ...entering(profile),
    `mkdir ${id}`,
    `trap 'cd ..; rm -rf ${id}' EXIT`,
    `cd ${id}`,
    ...names.map((name) => writing(name, files[name])),
  ];
  const node = async () => {
    const version = await ask('node --version 2> /dev/null || echo none');
    if (Number(/^v(\d+)/.exec(version)?.[1]) >= OLDEST_NODE) return version;
    throw new Error(`Found ${version}, and ${OLDEST_NODE} or later is needed. Load it in the set-up lines.`);
  };
  const slurm = async () => {
    const site = await ask(NEEDS_SLURM, 'sbatch --version', SHOW_LIMITS);
    return `${site.split('\n')[0]}, with arrays of up to ${arraySizeIn(site)} tasks`;
  };
  const engine = async () => {
    const computing = [`node ${ENGINE_NAME} ${STUDY_NAME} 1 1`, 'cat part-1'];
    decodePart(await runScript(profile, [...staging(ENGINE_NAME, STUDY_NAME), ...computing]));
    return `Computed a small spectrum in ${profile.folder}`;
  };
  const request = async () => {
    const options = requestOptions(profile, resources).map(quote).join(' ');
    await ask(...staging(SCRIPT_NAME), `sbatch --test-only ${options} ${SCRIPT_NAME}`);
    return 'Slurm would accept a job';
  };
  return [
    ['Connection', async () => `Logged in as ${await ask('echo "$(id -un) on $(uname -n)"')}`],
    ['Slurm', slurm],
    ['Node', node],
    ['Engine', engine],
    ['Request', request],
  ];
}

/** Stops at the first step that fails. */
export async function checkCluster(profile: Profile, enginePath: string): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [step, perform] of stepsFor(profile, enginePath)) {
    try {
      findings.push({ step, isGood: true, detail: await perform() });
    } catch (error) {
      return [...findings, { step, isGood: false, detail: toFailure(error).message }];
    }
  }
  return findings;
}
