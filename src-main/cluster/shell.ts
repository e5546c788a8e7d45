/** Runs bash scripts where Slurm's commands are: on this computer, or through the user's own ssh. */
import { spawn } from 'node:child_process';
import { homedir } from 'node:os';
import type { Profile } from '../api/clusters.ts';
import { codeOf, Refusal } from '../api/failure.ts';

/** Parts what a script prints from the greetings of the login. */
const MARK = '\n--rephase-output--\n';
/** A connection that says nothing for this long is given up. */
const SILENCE_MILLISECONDS = 180_000;
const LONGEST_COMPLAINT = 600;
/** The exit code of ssh's own failures. */
const SSH_FAILED = 255;

/** One word of a shell command, whatever the text holds. */
export function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/** The lines that write a file. Base64 holds nothing that a shell would read. */
export function writing(name: string, contents: string | Uint8Array): string {
  const encoded = Buffer.from(contents).toString('base64');
  return `base64 -d > ${quote(name)} <<'END-OF-FILE'\n${encoded}\nEND-OF-FILE`;
}

/** The script goes in by standard input, so the login shell, which may be csh or fish, sees only these fixed words. */
function commandFor({ host, sshConfig }: Profile): string[] {
  if (!host) return ['bash', '-s'];
  // With BatchMode, ssh fails where it would have asked for a password.
  const options = ['BatchMode=yes', 'ConnectTimeout=20', 'RemoteCommand=none', 'ClearAllForwardings=yes'];
  const configuration = sshConfig ? ['-F', sshConfig.replace(/^~(?=[\\/])/, homedir)] : [];
  return [
    'ssh',
    '-T',
    ...configuration,
    ...options.flatMap((option) => ['-o', option]),
    '--',
    host,
    'bash -l -s',
  ];
}

/** As a function, so that a script that is cut off on its way does nothing, and no command can swallow the rest. */
function framed({ setup }: Profile, lines: readonly string[]): string {
  return [
    'rephase_main() {',
    'cd',
    `{ :\n${setup.replaceAll('\r', '')}\n} >&2`,
    'set -e -o pipefail',
    `printf %s ${quote(MARK)}`,
    ...lines,
    '}',
    'rephase_main < /dev/null',
    'exit\n',
  ].join('\n');
}

function complaint({ name, host }: Profile, code: number | null, errors: string): Refusal {
  const said = errors.trim().slice(-LONGEST_COMPLAINT) || 'There was no answer.';
  if (!host || code !== SSH_FAILED) return new Refusal('failed', `${name}: ${said}`);
  const remedy = `"ssh ${host} true" must work in a terminal without asking anything.`;
  return new Refusal('disconnected', `Cannot reach ${name}. ${said}\n${remedy}`);
}

/** Gives what the lines print. They run after the profile's set-up lines, and stop at the first that fails. */
export function runScript(profile: Profile, lines: readonly string[], signal?: AbortSignal): Promise<Buffer> {
  const [program, ...words] = commandFor(profile);
  return new Promise((resolve, reject) => {
    const child = spawn(program, words, { signal, windowsHide: true });
    const chunks: Buffer[] = [];
    let errors = '';
    const silence = setTimeout(() => {
      child.kill();
      reject(new Refusal('disconnected', `${profile.name} does not answer.`));
    }, SILENCE_MILLISECONDS);
    child.stdout.on('data', (chunk: Buffer) => {
      chunks.push(chunk);
      silence.refresh();
    });
    child.stderr.setEncoding('utf8').on('data', (text: string) => (errors += text));
    // The exit code tells why it stopped reading.
    child.stdin.on('error', () => undefined).end(framed(profile, lines));
    child.on('error', (error) => {
      clearTimeout(silence);
      reject(codeOf(error) === 'ENOENT' ? new Refusal('failed', `This computer has no ${program}.`) : error);
    });
    child.on('close', (code) => {
      clearTimeout(silence);
      const output = Buffer.concat(chunks);
      const start = output.indexOf(MARK);
      if (code === 0 && start >= 0) resolve(output.subarray(start + MARK.length));
      else reject(complaint(profile, code, errors));
    });
  });
}
