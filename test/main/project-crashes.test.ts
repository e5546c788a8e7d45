import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { CLI_PATH, ROOT } from '../../scripts/paths.ts';
import { unpack } from '../../src-core/formats/packed.ts';
import { withProject } from '../../src-main/project/project.ts';
import { temporaryFolder } from './support/folders.ts';
import { savedProject } from './support/projects.ts';
import { sourceOfRound } from './support/rounds.ts';
import { startServing } from './support/server.ts';

const LEAST_KILLS = 30;
/** Kills that left a journal to play back, and so certainly fell inside a transaction. */
const LEAST_TORN = 10;
const MOST_KILLS = 300;

/** A bundle starts several times sooner than the sources. */
async function bundleWriter(folder: string): Promise<string> {
  const outfile = join(folder, 'writer.cjs');
  const entryPoints = [join(import.meta.dirname, 'support', 'endless-writer.ts')];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    platform: 'node',
    mainFields: ['module', 'main'],
    external: ['better-sqlite3'],
  });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return outfile;
}

/** Kills the writer some time after its first edit. Returns the last edit and run that it had confirmed. */
async function killWriter(writer: string, path: string, milliseconds: number) {
  const child = spawn(process.execPath, [writer, path], { stdio: ['ignore', 'pipe', 'inherit'] });
  let output = '';
  child.stdout.on('data', (chunk: Buffer) => (output += chunk.toString()));
  child.stdout.once('data', () => setTimeout(() => child.kill('SIGKILL'), milliseconds));
  await once(child, 'close');
  expect(child.signalCode).toBe('SIGKILL');
  const last = (word: string) =>
    Number(
      output
        .split('\n')
        .findLast((line) => line.startsWith(word))
        ?.split(' ')[1],
    );
  return { edit: last('edit'), runId: last('run') };
}

test('killed in mid-write again and again, it loses nothing confirmed and shows nothing half written', async () => {
  const folder = temporaryFolder();
  const [writer, path] = [await bundleWriter(folder), join(folder, 'test.rephase')];
  const statuses = new Set<string>();
  let torn = 0;
  for (let kills = 0; kills < LEAST_KILLS || torn < LEAST_TORN || statuses.size < 2; kills++) {
    expect(kills, 'too few kills fell inside a write').toBeLessThan(MOST_KILLS);
    const confirmed = await killWriter(writer, path, (7 * kills) % 31);
    if (statSync(`${path}-journal`, { throwIfNoEntry: false })?.size) torn++;
    withProject(path, kills % 2 ? 'read' : 'write', (project) => {
      const { source } = project.readStudy(1);
      const round = parseInt(source);
      expect([confirmed.edit, confirmed.edit + 1]).toContain(round);
      expect(source === sourceOfRound(round)).toBe(true);
      if (confirmed.runId) expect(project.readRun(confirmed.runId).status).toBe('finished');
      for (const { id, status } of project.contents().runs) {
        statuses.add(status);
        if (status !== 'finished') continue;
        const ownRound = parseInt(project.readRun(id).source);
        expect(project.readResult(id).datasets[0].re.every((value) => value === ownRound)).toBe(true);
      }
    });
  }
  expect([...statuses].sort()).toEqual(['finished', 'interrupted']);
}, 300_000);

test.skipIf(process.platform === 'win32')(
  'when the system refuses to write, it says so and leaves every file whole',
  async () => {
    const [path, folder] = [savedProject(), temporaryFolder()];
    const before = readFileSync(path);
    // In blocks of 512 bytes: room for the project as it is and little more.
    const limit = `ulimit -f ${Math.ceil(before.length / 512) + 32}; exec "$@"`;
    const server = await startServing(
      ['-c', limit, 'sh', process.execPath, CLI_PATH, 'serve', path],
      { ...process.env, REPHASE_DATA: temporaryFolder() },
      'sh',
    );
    onTestFinished(async () => void (await server.stop()));
    const post = async (channel: string, request: unknown) => {
      const response = await fetch(`${server.url}api/${channel}`, {
        method: 'POST',
        body: JSON.stringify(request),
      });
      return unpack(new Uint8Array(await response.arrayBuffer()));
    };
    expect(await post('study.save', { id: 1, source: 'x'.repeat(500_000) })).toMatchObject({
      failure: { message: expect.stringMatching(/test\.rephase .*disk is not full.*earlier work is safe/) },
    });
    expect(await post('study.read', { id: 1 })).toMatchObject({ value: { source: '{ "J": 1 }' } });
    expect(
      await post('project.share', {
        path: join(folder, 'missing', 'copy'),
        withResults: true,
        mayReplace: false,
      }),
    ).toMatchObject({
      failure: {
        message: expect.stringMatching(/^Cannot write .*copy\.rephase: there is no such file or folder/),
      },
    });
    await server.stop();
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder)).toEqual([]);
  },
);
