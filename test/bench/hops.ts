/** The HOPS workloads, beside MesoHOPS where MESOHOPS_DIR names a checkout of it; and the cost against the size of a chain. */
import { largestMiss } from '../support/bath-studies.ts';
import { fiveSiteStudy, workloadStudy } from '../support/hops-studies.ts';
import { reference } from '../support/reference-studies.ts';
import { inPlainProcess, inTurns, lastLineOf, pathOf, PYTHON, rounded } from './timing.ts';

const { model: workloads, expected } = reference('hops-workloads');
const TARGETS = {
  'chain4-full': 50,
  'chain4-absorption': 50,
  'chain10-adaptive': 30,
  'chain100-adaptive': 30,
  'chain1000-adaptive': 30,
};
const TRAJECTORIES = 192;
const SIZES = [100, 1000, 10_000];
/** Enough for a sampling error of 0.03. The result holds every site at each of these times. */
const FOR_SIZES = { trajectories: 768, times: 26 };
const ALLOWED = { growth: 1.5, megabytes: 500 };

/** Of a whole run on a new model, with its set-up and its check of the depth, after a short one on another. */
function measured(study) {
  const script = `const small = { ...study.system, sites: study.system.sites.slice(0, 4), couplings: study.system.couplings.slice(0, 3) };
    const cpu = () => (process.cpuUsage().user + process.cpuUsage().system) / 1e6;
    await runStudy({ ...study, system: small, method: { ...study.method, trajectories: 8, seed: 2 } });
    study.system.sites[0].name = 'new';
    const before = cpu();
    const { settings, datasets: [{ re, im }] } = await runStudy(study);
    const values = im && { re: [...re], im: [...im] };
    return { seconds: (cpu() - before) / study.method.trajectories, megabytes: process.resourceUsage().maxRSS * 1024e-6, settings, values };`;
  return inPlainProcess(script, study);
}

/** The time steps nearest to those of the reference, where P is i C(t). */
function absorptionMiss({ re, im }, { dt }) {
  const { t, C } = expected['chain4-absorption ensemble mean'];
  const onGrid = [...t.keys()].filter((at) => t[at] % dt === 0);
  return largestMiss(
    { re: onGrid.map((at) => im[t[at] / dt]), im: onGrid.map((at) => -re[t[at] / dt]) },
    { re: onGrid.map((at) => C.re[at]), im: onGrid.map((at) => C.im[at]) },
  );
}

function populationsAreAccurate() {
  const five = reference('hops-chain-populations');
  const method = { depth: 10, timeStep: 4, auxiliaryError: 5e-4, stateError: 1e-3, trajectories: 256 };
  const populations = inPlainProcess(
    'return [...(await runStudy(study)).datasets[0].re];',
    fiveSiteStudy(five, method),
  );
  return (
    largestMiss({ re: populations }, { re: five.expected.populations }) <
    1.5 / Math.sqrt(method.trajectories) + 0.02
  );
}

function measurePeer(name) {
  const workloadsPath = pathOf('../reference/hops-workloads.json');
  return { seconds: lastLineOf(PYTHON, [pathOf('time_mesohops.py'), workloadsPath, name])[name] };
}

async function againstPeer() {
  const hasPeer = Boolean(process.env.MESOHOPS_DIR);
  const isAccurate = populationsAreAccurate();
  const rows = {};
  for (const name of Object.keys(TARGETS)) {
    const { ours, peer, ratio, spread } = await inTurns(
      () => measured(workloadStudy(workloads[name], { trajectories: TRAJECTORIES })),
      hasPeer && (() => measurePeer(name)),
    );
    const { seconds, megabytes, settings, values } = ours;
    const isRight = values
      ? absorptionMiss(values, workloads[name]) < 8 / Math.sqrt(TRAJECTORIES) + 0.02
      : isAccurate;
    rows[name] = {
      auxiliaries: settings.auxiliaries,
      ms: rounded(1000 * seconds),
      MB: Math.round(megabytes),
      ...(peer && {
        'MesoHOPS ms': rounded(1000 * peer.seconds),
        ratio: rounded(ratio),
        spread,
        target: TARGETS[name],
      }),
      met: isRight && !(ratio < TARGETS[name]),
    };
  }
  console.log(`HOPS, in CPU time per trajectory of a run of ${TRAJECTORIES}`);
  console.table(rows);
  if (!hasPeer)
    console.log('MesoHOPS was not timed, so speed was not judged: set MESOHOPS_DIR to a checkout of it.');
  return Object.values(rows).every((row) => row.met);
}

function againstSize() {
  const runs = SIZES.map((sites) => {
    const study = workloadStudy(
      { ...workloads['chain100-adaptive'], n_sites: sites },
      { trajectories: FOR_SIZES.trajectories },
    );
    study.experiment.t.count = FOR_SIZES.times;
    return measured(study);
  });
  const rows = runs.map(({ seconds, megabytes, settings }, at) => ({
    sites: SIZES[at],
    auxiliaries: settings.auxiliaries,
    ms: rounded(1000 * seconds, 3),
    MB: Math.round(megabytes),
    met: seconds < ALLOWED.growth * runs[0].seconds && megabytes < ALLOWED.megabytes,
  }));
  console.log(`Adaptive HOPS against size, per trajectory of a run of ${FOR_SIZES.trajectories}`);
  console.table(rows);
  return rows.every((row) => row.met);
}

/** Returns whether every target was met. */
export async function benchmarkHops() {
  return [await againstPeer(), againstSize()].every(Boolean);
}
