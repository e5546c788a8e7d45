import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { MOST_SHARDS, type Profile, profileSchema } from '../api/clusters.ts';
import { describeFileError, Refusal } from '../api/failure.ts';
import { SCRIPT_NAME, stagedFiles } from '../cluster/batch.ts';
import { checkCluster } from '../cluster/check.ts';
import { Clusters } from '../cluster/clusters.ts';
import { offerFor } from '../cluster/offer.ts';
import { defaultDataFolder } from '../project/recent.ts';
import { blaming, readStudyFile, wholeNumber } from './arguments.ts';
import { ENGINE_BUNDLE } from './bundle-paths.ts';
import { prepareFile } from './output-file.ts';
import { plain, print } from './print.ts';

const clusters = new Clusters(defaultDataFolder(), ENGINE_BUNDLE);
const printLines = (lines: readonly string[]) => print(lines.map((line) => plain(`${line}\n`)));
const flagOf = (key: PropertyKey) =>
  `--${String(key).replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;

type Changes = Partial<Omit<Profile, 'name' | 'setup'>> & { readonly setup?: readonly string[] };

function set(name: string, { setup, ...changes }: Changes): void {
  const merged = {
    ...clusters.profiles.find(name),
    ...changes,
    ...(setup && { setup: setup.join('\n') }),
    name,
  };
  const { data, error } = profileSchema.safeParse({
    ...merged,
    minutes: merged.minutes || undefined,
    megabytes: merged.megabytes || undefined,
  });
  if (data) return clusters.profiles.save(data, name);
  const [{ path, message }] = error.issues;
  throw new Refusal('invalid-input', `${path[0] === 'name' ? 'The name' : flagOf(path[0])} ${message}`);
}

function list(): Promise<void> {
  const describe = ({ name, ...fields }: Profile) => [
    name,
    ...Object.entries(fields).flatMap(([key, value]) =>
      value ? `  ${flagOf(key)} ${JSON.stringify(value)}` : [],
    ),
  ];
  const lines = clusters.profiles.list().flatMap(describe);
  return printLines(
    lines.length > 0 ? lines : ['No clusters yet. Add one with "rephase cluster set NAME --host HOST".'],
  );
}

async function test(name: string): Promise<void> {
  const findings = await checkCluster(clusters.profiles.named(name), ENGINE_BUNDLE);
  await printLines(findings.filter(({ isGood }) => isGood).map(({ step, detail }) => `${step}: ${detail}`));
  const fault = findings.find(({ isGood }) => !isGood);
  if (fault) throw new Refusal('failed', `${fault.step}: ${fault.detail}`);
}

async function script(path: string, options: { out: string; on?: string; shards?: number }): Promise<void> {
  const { out, on, shards } = options;
  const profile = on === undefined ? profileSchema.parse({ name: 'Slurm' }) : clusters.profiles.named(on);
  const study = await readStudyFile(path);
  const resources = await blaming(path, () => offerFor(study, profile, shards));
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    throw new Refusal('invalid-input', `Cannot make the folder ${out}: ${describeFileError(error)}.`);
  }
  const files = Object.entries(stagedFiles(study, profile, resources, ENGINE_BUNDLE));
  const writers = files.map(([name]) => prepareFile(join(out, name), path));
  files.forEach(([, text], place) => writers[place]([text]));
  await printLines([
    `Wrote ${resources.shards} shards of ${resources.minutes} min and ${resources.megabytes} MB each.`,
    `In ${out}, run "sbatch ${SCRIPT_NAME}" and afterwards "rephase merge part-*".`,
  ]);
}

function jobs(): Promise<void> {
  const lines = clusters.submissions.list().map(({ id, name, profile, resources, submittedAt, folder }) => {
    const when = new Date(submittedAt).toLocaleString();
    return `${id}  ${name}: ${resources.shards} shards on ${profile.name} since ${when}, in ${folder}`;
  });
  return printLines(lines.length > 0 ? lines : ['Nothing is waiting to be collected.']);
}

function cancel(id: string): Promise<void> {
  const submission = clusters.submissions.list().find((each) => each.id === id);
  if (!submission) throw new Refusal('invalid-input', `There is no "${id}". See "rephase cluster jobs".`);
  return clusters.follow(submission, undefined).discard();
}

export function define(command: Command): void {
  const number = wholeNumber(0, 1e7);
  const addLine = (line: string, lines: string[] = []) => [...lines, line];
  command
    .command('set')
    .description('add a cluster to your settings, or change some of its fields')
    .argument('<name>')
    .option('--host <host>', 'what follows "ssh" (default: sbatch is on this computer)')
    .option('--ssh-config <file>', 'in place of ~/.ssh/config')
    .option('--folder <path>', 'where runs are staged; the compute nodes must see it (default: rephase-runs)')
    .option('--partition <name>', "(default: the site's)")
    .option('--account <name>', "(default: the site's)")
    .option('--qos <name>', "the quality of service (default: the site's)")
    .option('--setup <line>', 'a shell line such as "module load nodejs"; may be repeated', addLine)
    .option('--minutes <count>', 'the time for each shard (default, or 0: from the estimate)', number)
    .option('--megabytes <count>', 'the memory for each shard (default, or 0: from the estimate)', number)
    .option('--most-shards <count>', 'unless a run asks for more (default: 200)', number)
    .option('--poll-seconds <count>', 'the longest pause between looks at the queue (default: 60)', number)
    .action(set);
  command.command('list').description('list your clusters').action(list);
  command.command('test').description('try all that a run needs').argument('<name>').action(test);
  command
    .command('remove')
    .description('remove a cluster from your settings')
    .argument('<name>')
    .action((name: string) => clusters.profiles.remove(name));
  command
    .command('script')
    .description('write a batch script, with the study and the engine, and submit nothing')
    .argument('<study>', 'a study file (JSON)')
    .requiredOption('--out <folder>', 'where to write them')
    .option('--on <cluster>', 'take the partition, account and set-up lines from this cluster')
    .option('--shards <count>', '(default: by the estimate)', wholeNumber(1, MOST_SHARDS))
    .action(script);
  command.command('jobs').description('list the runs that have not been collected').action(jobs);
  command
    .command('cancel')
    .description("cancel a run's jobs and remove its files")
    .argument('<id>')
    .action(cancel);
}
