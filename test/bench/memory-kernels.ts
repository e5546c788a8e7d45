/** 20 ps of FMO through a memory kernel beside direct HEOM, and the Anderson transient beside QuTiP. */
import { runStudy } from '../../src-core/index.ts';
import { fmoDynamics, largestMiss } from '../support/bath-studies.ts';
import { andersonTransient, transientMiss } from '../support/junctions.ts';
import { range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';
import { inPlainProcess, lastLineOf, pathOf, PYTHON, pythonHas, rounded } from './timing.ts';

const TARGETS = { gqme: 4, gqmeError: 0.005, anderson: 5, megabytes: 1000 };

/** The least CPU time of some runs, each on a model that is not cached; and the last result. */
function timed(study, runs) {
  const script = `let [seconds, result] = [Infinity];
    for (let run = 0; run < ${runs}; run++) {
      study.method.seed = run;
      const before = process.cpuUsage();
      result = await runStudy(study);
      const { user, system } = process.cpuUsage(before);
      seconds = Math.min(seconds, (user + system) / 1e6);
    }
    return { seconds, megabytes: process.resourceUsage().maxRSS * 1024e-6, re: [...result.datasets[0].re], settings: result.settings };`;
  return inPlainProcess(script, study);
}

function longTransfer() {
  const { hamiltonian, cases } = reference('heom-fmo-populations').model;
  const study = fmoDynamics(hamiltonian, { ...cases.kramer_300K_depth3, depth: 6 }, range(0, 20_000, 201));
  const direct = timed(study, 2);
  const rows = [{ memoryTime: 500 }, {}].map((memory) => {
    const ours = timed(
      {
        ...study,
        method: { kind: 'gqme', source: study.method, subset: 'populations', tolerance: 0.005, ...memory },
      },
      2,
    );
    const [error, ratio] = [largestMiss(ours, direct), direct.seconds / ours.seconds];
    return {
      memory: `${ours.settings.memoryTime} fs, ${memory.memoryTime ? 'given' : 'automatic'}`,
      error: rounded(error),
      s: rounded(ours.seconds),
      'direct s': rounded(direct.seconds),
      ratio: rounded(ratio),
      target: TARGETS.gqme,
      met: error < TARGETS.gqmeError && ratio >= TARGETS.gqme,
    };
  });
  console.log('20 ps of FMO at 300 K and depth 6, by a GQME of the populations, in CPU seconds');
  console.table(rows);
  return rows;
}

async function anderson() {
  const { expected, tolerance } = reference('heom-anderson');
  const study = andersonTransient('interacting');
  const error = transientMiss(await runStudy(study), expected.interacting);
  const { seconds, megabytes } = timed(study, 10);
  const peer = pythonHas('qutip.nonmarkov.heom')
    ? lastLineOf(PYTHON, [pathOf('time_qutip_anderson.py'), pathOf('../reference/heom-anderson.json')])
    : undefined;
  const isPeerRight =
    !peer || largestMiss({ re: peer.values }, { re: expected.interacting.occupation }) < tolerance.absolute;
  const ratio = peer && peer.seconds / seconds;
  const met =
    error < tolerance.absolute && isPeerRight && megabytes < TARGETS.megabytes && !(ratio < TARGETS.anderson);
  const rows = [
    {
      error: rounded(error),
      s: rounded(seconds),
      MB: Math.round(megabytes),
      ...(peer && { 'QuTiP s': rounded(peer.seconds), ratio: rounded(ratio), target: TARGETS.anderson }),
      met,
    },
  ];
  console.log('The interacting Anderson transient, in CPU seconds');
  console.table(rows);
  if (!peer)
    console.log('QuTiP was not timed, so speed was not judged: set PYTHON to an interpreter that has it.');
  return rows;
}

/** Returns whether every target was met. */
export async function benchmarkMemoryKernels() {
  return [...longTransfer(), ...(await anderson())].every((row) => row.met);
}
