/** `low-rank` beside QuTiP's mesolve on the 3 × 3 XYZ lattice, where PYTHON has it; and its memory for 14 spins. */
import { deviation, fieldIsing, XYZ, xyzDynamics } from '../many-body/support.ts';
import { inPlainProcess, lastLineOf, pathOf, PYTHON, pythonHas, rounded } from './timing.ts';

const TARGETS = { error: 1e-3, speedUp: 5, megabytes: 2000 };
const METHOD = { kind: 'low-rank', tolerance: 1e-3 };
/** Each program at its defaults, and each loosened as far as still gives the error aimed at. */
const ROUNDS = [
  { name: 'defaults', tolerance: 1e-3, peer: { rtol: 1e-6, atol: 1e-8 } },
  { name: 'loosened', tolerance: 2.5e-3, peer: { rtol: 1e-3, atol: 1e-4 } },
];

function measure(study) {
  const script = `const result = await runStudy(study);
    const { user, system } = process.cpuUsage();
    const Mz = [...result.datasets.find(({ name }) => name === 'Mz').re];
    const { settings: { highestRank: rank }, errorEstimate } = result;
    return { seconds: (user + system) / 1e6, megabytes: process.resourceUsage().maxRSS * 1024e-6, rank, errorEstimate, Mz };`;
  return inPlainProcess(script, study);
}

function race({ name, tolerance, peer }) {
  const expected = XYZ.expected['3x3'].dynamics_Jy_1.Mz;
  const own = measure(xyzDynamics(3, 3, { ...METHOD, tolerance }));
  const error = deviation(own.Mz, expected);
  console.log(`3 × 3 XYZ, ${name}: ${rounded(own.seconds)} s, rank ${own.rank}, error ${rounded(error)}`);
  if (!pythonHas('qutip')) {
    console.log('  QuTiP is not installed, so it is not timed.');
    return error <= TARGETS.error;
  }
  const asked = { count: 9, bonds: XYZ.model.bonds['3x3'], t: XYZ.expected.t, ...peer };
  const { seconds, Mz } = lastLineOf(PYTHON, [pathOf('time_qutip_lattice.py')], JSON.stringify(asked));
  console.log(
    `  mesolve: ${rounded(seconds)} s, error ${rounded(deviation(Mz, expected))}, ${rounded(seconds / own.seconds)} times as long`,
  );
  return error <= TARGETS.error && seconds / own.seconds >= TARGETS.speedUp;
}

export function benchmarkLowRank() {
  const races = ROUNDS.map(race);
  const large = measure(fieldIsing(7, 2, METHOD, [0, 0.5, 1]));
  console.log(
    `7 × 2 Ising to t = 1: ${rounded(large.seconds)} s, ${rounded(large.megabytes)} MB, rank ${large.rank}, estimated error ${rounded(large.errorEstimate)}`,
  );
  return races.every(Boolean) && large.megabytes <= TARGETS.megabytes;
}
