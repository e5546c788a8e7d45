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

/**
 * Measures two things in turns, since a shared machine changes its speed from one minute to the next. Each measurement
 * has `seconds`. Gives the round whose ratio is the median, and the range of the ratios. There may be no `peer`.
 */
export async function inTurns(measureOurs, measurePeer, rounds = 3) {
  if (!measurePeer) return { ours: await measureOurs() };
  const all = [];
  while (all.length < rounds) {
    const [ours, peer] = [await measureOurs(), await measurePeer()];
    all.push({ ours, peer, ratio: peer.seconds / ours.seconds });
  }
  all.sort((a, b) => a.ratio - b.ratio);
  return { ...all[rounds >> 1], spread: `${rounded(all[0].ratio, 3)} to ${rounded(all.at(-1).ratio, 3)}` };
}

/** The JSON on the last line that a program prints. */
export function lastLineOf(program, parameters, input = '') {
  const printed = execFileSync(program, parameters, {
    encoding: 'utf8',
    input,
    stdio: ['pipe', 'pipe', 'inherit'],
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

export const LIBRARY = new URL('../../dist/library/index.js', import.meta.url).href;

/** What a script with `runStudy` and `study` returns, in a process that loads no TypeScript, whose compiler would count too. */
export function inPlainProcess(script, study) {
  const program = `const { runStudy } = await import(process.argv[1]);
    const study = JSON.parse((await import('node:fs')).readFileSync(0, 'utf8'));
    console.log(JSON.stringify(await (async () => { ${script} })()));`;
  return lastLineOf(
    process.execPath,
    ['--expose-gc', '--input-type=module', '--eval', program, LIBRARY],
    JSON.stringify(study),
  );
}

/** The least CPU time of the runs that fit in about `budget` seconds, each on a new model; and the first one's peak memory. */
export function warmRun(study, budget = 2) {
  const script = `let [seconds, spent, megabytes, result] = [Infinity, 0];
    do {
      (study.system.sites ?? study.system.levels)[0].name = 'run ' + spent;
      const before = process.cpuUsage();
      result = await runStudy(study);
      const { user, system } = process.cpuUsage(before);
      [seconds, spent] = [Math.min(seconds, (user + system) / 1e6), spent + (user + system) / 1e6];
      megabytes ??= process.resourceUsage().maxRSS * 1024e-6;
    } while (spent < ${budget});
    return { seconds, megabytes, settings: result.settings };`;
  return inPlainProcess(script, study);
}
