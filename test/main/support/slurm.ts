import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { ROOT } from '../../../scripts/paths.ts';
import { profileSchema } from '../../../src-main/api/clusters.ts';
import { quote } from '../../../src-main/cluster/shell.ts';

const FIND_ALL =
  'PATH=$PATH:/usr/sbin; for each in slurmctld slurmd sbatch munged sshd ssh; do command -v $each || exit; done';
export const HAS_SLURM = process.platform === 'linux' && spawnSync('bash', ['-c', FIND_ALL]).status === 0;
export const WITHOUT_SLURM = 'Skipped: Slurm, munge or sshd is absent. ".ci/slurm install" installs them.';

async function freePorts(count: number): Promise<string[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => String((server.address() as AddressInfo).port));
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

/** Real Slurm and a real sshd, on ports and in a folder of their own. They also stop if this process dies. */
export async function startSlurm() {
  const folder = mkdtempSync(join(tmpdir(), 'slurm-'));
  const script = spawn(join(ROOT, '.ci', 'slurm'), ['serve', folder, ...(await freePorts(3))], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const exit = once(script, 'exit');
  const [line] = await Promise.race([once(createInterface(script.stdout), 'line'), exit]);
  if (line !== 'ready') throw new Error(`Slurm did not start; its logs are in ${folder}.`);
  const env = { ...process.env, SLURM_CONF: join(folder, 'slurm.conf') };
  const setup = `export SLURM_CONF=${quote(env.SLURM_CONF)} PATH=${quote(dirname(process.execPath))}:$PATH`;
  const command = (program: string, words: string[], cwd?: string) =>
    execFileSync(program, words, { env, cwd, encoding: 'utf8' }).trim();
  return {
    command,
    /** The tasks in the queue, as "ID STATE NAME". */
    queue: () =>
      command('squeue', ['--noheader', '--array', '--format=%i %T %j']).split('\n').filter(Boolean),
    /** Reaches it through ssh. */
    profile: (fields: { folder: string; setup?: string } & Record<string, unknown>) =>
      profileSchema.parse({
        name: 'Loopback',
        host: 'cluster',
        sshConfig: join(folder, 'ssh.conf'),
        pollSeconds: 1,
        ...fields,
        setup: [setup, fields.setup].filter(Boolean).join('\n'),
      }),
    async stop() {
      script.stdin.end();
      await exit;
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export type Slurm = Awaited<ReturnType<typeof startSlurm>>;

/** A set-up line that keeps some shards, such as "2" or "3|4", from starting for as long as a file exists. */
export function holding(shards: string, gate: string): string {
  return `case $rephase_shard in ${shards}) while [ -e ${quote(gate)} ]; do sleep 0.1; done;; esac`;
}
