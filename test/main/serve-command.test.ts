import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/paths.ts';
import { unpack } from '../../src-core/formats/packed.ts';
import type { Transport } from '../../src-main/api/contract.ts';
import { clientOf } from '../../src-renderer/connection/client.ts';
import { expectRefusal, rephase } from './support/command.ts';
import { temporaryFolder } from './support/folders.ts';
import { childrenOf, isAlive, PATIENTLY } from './support/processes.ts';
import { startServer, startServing } from './support/server.ts';
import { LONG_STUDY } from './support/studies.ts';

async function serve(path = join(temporaryFolder(), 'test.rephase')) {
  const server = await startServer(path);
  onTestFinished(async () => void (await server.stop()));
  async function post(channel: string, request: unknown) {
    const response = await fetch(`${server.url}api/${channel}`, {
      method: 'POST',
      body: JSON.stringify(request),
    });
    return unpack(new Uint8Array(await response.arrayBuffer()));
  }
  return { ...server, path, call: clientOf({ call: post } as Transport) };
}

/** Not fetch, which would tidy the path and the Host header. */
async function request(url: string, path: string, headers = {}): Promise<IncomingMessage> {
  const [response] = await once(get(url, { path, headers }), 'response');
  return (response as IncomingMessage).resume();
}

test('serves on loopback, only with its token and to its own host and origin', async () => {
  const { url } = await serve();
  const { hostname, origin, pathname: page } = new URL(url);
  const statusOf = async (path: string, headers = {}) => (await request(url, path, headers)).statusCode;
  expect(hostname).toBe('127.0.0.1');
  expect((await request(url, page)).headers['content-security-policy']).toContain("script-src 'self';");
  expect(await statusOf(page, { origin })).toBe(200);
  expect(await statusOf(page, { host: 'localhost:9000' }), 'through a tunnel').toBe(200);

  for (const path of ['/', '/index.html', '/events', '/api/project.overview', page.replace(/\w/g, '0')]) {
    expect(await statusOf(path), path).toBe(403);
  }
  for (const headers of [
    { host: 'localhost.example' },
    { origin: 'http://localhost:1' },
    { origin: 'null' },
  ]) {
    expect(await statusOf(page, headers)).toBe(403);
  }
  for (const path of ['../cli/rephase.js', 'assets/../../cli/rephase.js', '..%2Fcli%2Frephase.js']) {
    expect(await statusOf(page + path), path).toBe(404);
  }
  expect((await fetch(`${url}api/study.read`, { method: 'POST', body: '{' })).status).toBe(400);
});

test.runIf(process.platform === 'linux')(
  'killed in mid-run, it leaves no worker and an interrupted run',
  async () => {
    const { call, path, processId, stop } = await serve();
    const { id } = await call('study.create', { source: JSON.stringify(LONG_STUDY), fallbackName: '' });
    await call('run.start', { studyId: id });
    await expect.poll(async () => (await call('jobs.list', null))[0].fraction, PATIENTLY).toBeGreaterThan(0);
    const workers = childrenOf(processId);
    expect(workers).not.toEqual([]);

    await stop('SIGKILL');
    await expect.poll(() => workers.filter(isAlive), PATIENTLY).toEqual([]);
    const overview = await (await serve(path)).call('project.overview', null);
    expect(overview).toMatchObject({
      studies: [{ name: LONG_STUDY.name }],
      runs: [{ status: 'interrupted' }],
    });
  },
);

test('refuses a project that is open elsewhere, and a port that is taken', async () => {
  const { path, url } = await serve();
  const folder = temporaryFolder();
  expectRefusal(rephase(folder, ['serve', path]), /is open in another Rephase/);
  expectRefusal(rephase(folder, ['serve', 'new.rephase', '--port', new URL(url).port]), /Port \d+ is in use/);
});

test.runIf(process.platform === 'linux').each([
  [{ DISPLAY: '', WAYLAND_DISPLAY: '' }, 'There is no display'],
  [{ DISPLAY: ':0', ELECTRON_OVERRIDE_DIST_PATH: join(ROOT, 'no-such-folder') }, 'binary could not be had'],
])('npm start says why it serves the default project instead: %j', async (setting, reason) => {
  const data = temporaryFolder();
  const server = await startServing([join(ROOT, 'scripts', 'start.ts')], {
    ...process.env,
    ...setting,
    XDG_DATA_HOME: data,
  });
  onTestFinished(async () => void (await server.stop()));
  expect(await (await fetch(server.url)).text()).toContain('<title>Rephase');
  expect(server.errors()).toContain(reason);
  expect(existsSync(join(data, 'rephase', 'My project.rephase'))).toBe(true);
  expect(await server.stop()).toBe(0);
});
