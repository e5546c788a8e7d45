import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { profileSchema } from '../../src-main/api/clusters.ts';
import { offerFor } from '../../src-main/cluster/offer.ts';
import { Profiles } from '../../src-main/cluster/profiles.ts';
import { arraySizeIn, asRanges, readSurvey, shortagesIn } from '../../src-main/cluster/slurm.ts';
import { expectSameResult } from '../support/same-result.ts';
import { rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';
import { openService } from './support/service.ts';
import { HAS_SLURM, holding, type Slurm, startSlurm, WITHOUT_SLURM } from './support/slurm.ts';
import { CHEAP_STUDY, DISORDERED_2D, disorderedStudy, HOPS_ENSEMBLE } from './support/studies.ts';

const until = <Value>(check: () => Value | Promise<Value>) =>
  vi.waitFor(check, { timeout: 90_000, interval: 100 });
/** Any slip in quoting breaks on this name. */
const AWKWARD = `it's a "run"; \`id\` & * (1)`;

test('reads the limits and the queue as the manuals give them', () => {
  expect(arraySizeIn('')).toBe(1000);
  expect(
    arraySizeIn('MaxArraySize            = 100001\nSchedulerParameters     = defer,max_array_tasks=500'),
  ).toBe(500);
  expect(() => arraySizeIn('MaxArraySize = 0')).toThrow(/no job arrays/);
  expect(asRanges([1, 2, 3, 7, 9, 10])).toBe('1-3,7,9-10');
  const tasks = [
    '0 1 TIMEOUT TimeLimit',
    '0 1 RUNNING None',
    '0 2 NODE_FAIL NodeDown',
    '1000 4 SUSPENDED None',
    '1000 5 PENDING PartitionTimeLimit',
  ];
  expect(
    readSurvey(
      [...tasks.map((task) => `task rephase-12-${task}`), 'part-3 512', './progress-1:0.250'].join('\n'),
    ),
  ).toEqual({
    running: new Set([1]),
    waiting: new Set([1004, 1005]),
    reason: 'PartitionTimeLimit',
    parts: new Map([[3, 512]]),
    progress: new Map([[1, 0.25]]),
  });
  expect(shortagesIn('slurmstepd: error: Detected 1 oom-kill event(s)')).toEqual({
    time: false,
    memory: true,
  });
});

test('a profile cannot smuggle in an option of ssh or a line of the batch script', () => {
  for (const fields of [
    { host: '-oProxyCommand=x' },
    { host: 'a b' },
    { partition: 'p\necho' },
    { account: '$(id)' },
  ])
    expect(profileSchema.safeParse({ name: 'A', ...fields }).success).toBe(false);
});

test('asks for no more shards than are worth while, and for time and memory with a margin', () => {
  const profile = profileSchema.parse({ name: 'A', mostShards: 50 });
  expect(offerFor(CHEAP_STUDY, profile, 10)).toMatchObject({ shards: 1, mostShards: 1, minutes: 6 });
  expect(offerFor(disorderedStudy(100), profile).shards).toBe(1);
  const offer = offerFor(disorderedStudy(10_000_000), profile);
  expect(offer.shards).toBe(50);
  expect(60 * offer.minutes).toBeGreaterThan(4 * offer.seconds);
  expect(offerFor(CHEAP_STUDY, { ...profile, minutes: 9, megabytes: 777 })).toMatchObject({
    minutes: 9,
    megabytes: 777,
  });
});

if (!HAS_SLURM) console.warn(WITHOUT_SLURM);

describe.skipIf(!HAS_SLURM)('on real Slurm', () => {
  let slurm: Slurm;
  beforeAll(async () => void (slurm = await startSlurm()), 120_000);
  afterAll(() => slurm?.stop(), 120_000);

  async function openWithCluster(setup?: (gate: string) => string) {
    const folder = temporaryFolder();
    const [path, gate, staging] = ['lab.rephase', 'gate', AWKWARD].map((name) => join(folder, name));
    writeFileSync(gate, '');
    const reopen = () => openService(path, join(folder, 'settings'));
    const opened = reopen();
    const profile = slurm.profile({ folder: staging, partition: 'main', setup: setup?.(gate) });
    await opened.call('cluster.save', { profile });
    const submit = async (study: object, shards: number) => {
      const { id } = await opened.call('study.create', { source: JSON.stringify(study), fallbackName: '' });
      return opened.call('cluster.submit', { studyId: id, cluster: profile.name, shards });
    };
    return { ...opened, profile, gate, staging, reopen, submit };
  }

  test('HOPS and a disordered 2D spectrum equal local runs, after a task is killed and the app restarts', async () => {
    const first = await openWithCluster((gate) => holding('3', gate));
    const runs = [await first.submit(HOPS_ENSEMBLE, 3), await first.submit(DISORDERED_2D, 5)];
    const queuesOf = async ({ call }: Pick<typeof first, 'call'>) =>
      (await call('jobs.list', null)).sort((a, b) => a.runId - b.runId).map(({ queue }) => queue);
    await until(async () =>
      expect(await queuesOf(first)).toMatchObject([
        { done: 2, running: 1 },
        { done: 4, running: 1 },
      ]),
    );
    expect((await first.call('run.interim', { id: runs[1].id }))?.settings.samples).toBe(32);
    expect(first.service.hasJobs).toBe(false);
    first.service.close();
    expect(readFileSync(first.path, 'latin1')).not.toMatch(
      /Loopback|ssh\.conf|SLURM_CONF|rephase-[0-9a-f]{12}/,
    );

    const [killed] = await until(() => {
      expect(slurm.queue()).toHaveLength(2);
      return slurm
        .queue()
        .sort((a, b) => parseInt(a) - parseInt(b))[0]
        .split(' ');
    });
    slurm.command('scancel', ['--signal=KILL', '--full', killed]);
    const second = first.reopen();
    await until(async () =>
      expect(await queuesOf(second)).toMatchObject([
        { done: 2, failed: 1 },
        { failed: 0, running: 1 },
      ]),
    );
    const tasksBefore = slurm.command('squeue', ['--noheader', '--array', '--states=all']).split('\n').length;
    await second.call('run.resubmit', { id: runs[0].id });
    expect(slurm.command('squeue', ['--noheader', '--array', '--states=all']).split('\n')).toHaveLength(
      tasksBefore + 1,
    );
    rmSync(first.gate);

    for (const [place, study] of [HOPS_ENSEMBLE, DISORDERED_2D].entries()) {
      const result = await until(() => second.call('run.result', { id: runs[place].id }));
      expectSameResult(result, await runStudy(study));
    }
    expect(second.workers.size).toBe(0);
    await until(() => expect(readdirSync(first.staging)).toEqual([]));
  });

  test('tests a cluster, refuses a bad request, and stops a run and keeps what there is', async () => {
    const { call, profile, submit, staging } = await openWithCluster((gate) => holding('2', gate));
    const findings = await call('cluster.test', { profile: { ...profile, partition: 'absent' } });
    expect(findings.map(({ isGood }) => isGood)).toEqual([true, true, true, true, false]);
    expect(findings[1].detail).toMatch(/arrays of up to 2 tasks/);
    expect(findings[4].detail).toMatch(/invalid partition/i);

    const { id } = await submit(disorderedStudy(32), 2);
    await until(async () => expect(await call('jobs.list', null)).toMatchObject([{ queue: { done: 1 } }]));
    await call('run.keep', { id });
    expect((await until(() => call('run.result', { id }))).settings.samples).toBe(16);
    await until(() => expect([slurm.queue(), readdirSync(staging)]).toEqual([[], []]));

    await call('cluster.save', { profile: { ...profile, partition: 'absent' }, replaces: profile.name });
    await expect(submit(CHEAP_STUDY, 1)).rejects.toThrow(/invalid partition/i);
    expect([(await call('project.overview', null)).runs.length, readdirSync(staging)]).toEqual([1, []]);
  });

  test('the command line submits without ssh, and resubmits with more time what timed out', async () => {
    const folder = temporaryFolder();
    const mark = join(folder, 'timed-out');
    const study = disorderedStudy(20);
    writeFileSync(join(folder, 'study.json'), JSON.stringify(study));
    // Slurm's shortest limit is a minute, so the task says what Slurm would.
    const setup = `if [ "$rephase_shard" = 2 ] && mkdir '${mark}'; then echo 'CANCELLED DUE TO TIME LIMIT'; exit 1; fi`;
    new Profiles(join(folder, '.data')).save(
      slurm.profile({ folder: join(folder, 'runs'), host: '', setup }),
    );
    const words = ['run', 'study.json', '--on', 'Loopback', '--shards', '2', '--json'];
    const failed = rephase(folder, words);
    expect(failed.stderr).toMatch(
      /each with 6 min[^]*Shard 2: CANCELLED DUE TO TIME LIMIT[^]*same command resubmits/,
    );
    expect([failed.status, existsSync(mark)]).toEqual([1, true]);
    expectSameResult(JSON.parse(rephase(folder, words).stdout), await runStudy(study));
    expect(slurm.command('squeue', ['--noheader', '--states=all', '--format=%l'])).toContain('12:00');
    expect(rephase(folder, ['cluster', 'jobs']).stdout).toMatch(/^Nothing/);
  });

  test('a written batch script runs as it is', async () => {
    const folder = temporaryFolder();
    writeFileSync(join(folder, 'study.json'), JSON.stringify(DISORDERED_2D));
    expect(rephase(folder, ['cluster', 'script', 'study.json', '--out', 'job', '--shards', '2']).status).toBe(
      0,
    );
    slurm.command('sbatch', ['job.sh'], join(folder, 'job'));
    await until(() => expect(slurm.queue()).toEqual([]));
    const merged = rephase(folder, ['merge', 'job/part-2', 'job/part-1', '--json']);
    expectSameResult(JSON.parse(merged.stdout), await runStudy(DISORDERED_2D));
  });
});
