/** What the benchmarks that run beside a peer share. */
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const rounded = (value, digits = 2) => Number(value.toPrecision(digits));

/** CPU seconds of the whole process, so the compiler's and the collector's threads count too. */
export async function cpuSecondsOf(work) {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1e6;
}

/** The JSON on the last line that a program prints. */
export function lastLineOf(program, parameters) {
  const printed = execFileSync(program, parameters, {
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
    maxBuffer: 2 ** 28,
  });
  return JSON.parse(printed.trim().split('\n').at(-1));
}

export const PYTHON = process.env.PYTHON ?? 'python3';

export function pythonHas(name) {
  try {
    execFileSync(PYTHON, ['-c', `import ${name}`], { stdio: 'ignore' });
    return true;
  } catch {
    return false;
  }
}

let runs = 0;

/** A site's name is part of what the cache knows a model by, so a new name forces the whole set-up. */
export function uncached(study) {
  const [first, ...others] = study.system.sites;
  return { ...study, system: { ...study.system, sites: [{ ...first, name: `run ${runs++}` }, ...others] } };
}
