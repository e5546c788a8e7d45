/**
 * The four finite-pulse workloads, each in a process of its own, beside UFSS where UFSS_DIR names a checkout of it.
 * `node test/bench/uf2.ts NAME` is that process: it prints one line of JSON.
 */
import { normOf, relativeError } from '../support/measures.ts';
import { reference, studyOf } from '../support/reference-studies.ts';
import { cpuSecondsOf, inTurns, lastLineOf, median, pathOf, PYTHON, rounded, uncached } from './timing.ts';

const { model: models, expected } = reference('uf2-workloads');
const TARGETS = { a_dimer_2d: 200, b_vibronic_ta_small: 30, b_vibronic_ta_large: 30, c_fmo_2d: 200 };
const ALLOWED_ERROR = 0.01;
const ALLOWED_MEGABYTES = 500;
/** The optimising compiler is still at work, and counted, for the first hundred runs of a short workload. */
const SECONDS = { warming: 5, timed: 2, setUp: 0.3 };
const ROUNDS = 5;

async function measureOurs(name) {
  const { runStudy } = await import('../../dist/library/index.js');
  const [model, { sample, l2_norm_of_whole_array: norm }] = [models[name], expected[name]];
  const fresh = () => uncached(studyOf(model, model.signal));
  const times = async (studyFor, budget) => {
    const seconds = [];
    while (seconds.reduce((a, b) => a + b, 0) < budget)
      seconds.push(await cpuSecondsOf(runStudy.bind(null, studyFor(), {})));
    return seconds;
  };
  const cold = await cpuSecondsOf(runStudy.bind(null, fresh(), {}));
  const megabytes = process.resourceUsage().maxRSS / 1000;
  await times(fresh, SECONDS.warming);
  const seconds = median(await times(fresh, SECONDS.timed));
  const result = await runStudy(studyOf(model, model.signal));
  // One point with impulses needs all that does not depend on the pulses, and next to nothing else.
  const bare = () => {
    const { experiment, ...study } = fresh();
    const pulses = experiment.pulses.map(({ interactions }) => ({ shape: 'impulsive', interactions }));
    const delays = experiment.delays.map(() => [0]);
    return {
      ...study,
      experiment: { ...experiment, pulses, delays, t: [0] },
      method: { propagator: result.settings.propagator },
    };
  };
  const setup = median(await times(bare, SECONDS.setUp));
  const withGarbage = process.resourceUsage().maxRSS / 1000;

  const converged = async (signalAsked) =>
    (await runStudy(studyOf(model, signalAsked, { tolerance: 1e-7 }))).datasets[0];
  const exact = await converged(model.signal);
  const sampleError = relativeError(
    await converged({ ...model.signal, delays: sample.delays, t: sample.t }),
    sample.P,
  );
  const isReferenceMet = sampleError < 1e-5 && Math.abs(normOf(exact) / norm - 1) < 1e-5;
  const error = relativeError(result.datasets[0], exact);
  return {
    cold,
    seconds,
    setup,
    megabytes,
    withGarbage,
    error,
    isReferenceMet,
    propagator: result.settings.propagator,
  };
}

function measurePeer(name) {
  const peer = lastLineOf(PYTHON, [pathOf('time_ufss.py'), pathOf('../reference/uf2-workloads.json'), name]);
  return { ...peer, seconds: peer.setup + peer.signal };
}

/** Returns whether every target was met. */
export async function benchmarkUf2() {
  const rows = {};
  for (const [name, target] of Object.entries(TARGETS)) {
    const { ours, peer, ratio, spread } = await inTurns(
      () => lastLineOf(process.execPath, [pathOf('uf2.ts'), name]),
      process.env.UFSS_DIR && (() => measurePeer(name)),
      ROUNDS,
    );
    const isAccurate =
      ours.isReferenceMet &&
      ours.error < ALLOWED_ERROR &&
      Math.abs((peer?.normRatio ?? 1) - 1) < ALLOWED_ERROR;
    rows[name] = {
      propagator: ours.propagator,
      error: rounded(ours.error),
      'cold s': rounded(ours.cold),
      'set-up s': rounded(ours.setup),
      'whole s': rounded(ours.seconds),
      MB: Math.round(ours.megabytes),
      'MB after all': Math.round(ours.withGarbage),
      ...(peer && {
        'UFSS set-up s': rounded(peer.setup),
        'UFSS whole s': rounded(peer.seconds, 3),
        ratio: rounded(ratio),
        spread,
        target,
      }),
      met: isAccurate && ours.megabytes < ALLOWED_MEGABYTES && !(ratio < target),
    };
  }
  console.log('Finite-pulse workloads, in CPU seconds at default settings');
  console.table(rows);
  if (!process.env.UFSS_DIR)
    console.log('UFSS was not timed, so speed was not judged: set UFSS_DIR to a checkout of it.');
  return Object.values(rows).every((row) => row.met);
}

if (import.meta.main) console.log(JSON.stringify(await measureOurs(process.argv[2])));
