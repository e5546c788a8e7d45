/** How time and memory grow with the size of a study and with the runs of one process, and where the propagators cross. */
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { aggregateWith, fmoDynamics } from '../support/bath-studies.ts';
import { range } from '../support/models.ts';
import { reference, studyOf } from '../support/reference-studies.ts';
import { inPlainProcess, rounded, warmRun } from './timing.ts';

const workloads = reference('uf2-workloads').model;
const { fmo, fmo_depth6: bathCase } = reference('heom-workloads').model;
/** A measured power may exceed the algorithm's by this much, for caches. */
const ALLOWED_EXCESS = 0.25;
/** The propagator that auto picks may be this much slower than the best, and its estimate this far off. */
const ALLOWED = { regret: 1.5, estimateMiss: 3, leakMegabytes: 10 };

const fmo2d = (delays) => studyOf(workloads.c_fmo_2d, { ...workloads.c_fmo_2d.signal, delays });
const [coherenceTimes, waitingTimes] = workloads.c_fmo_2d.signal.delays;
const longer = (grid, factor) => range(0, factor * grid.at(-1), factor * grid.length);

function chain(count) {
  const hamiltonian = Array.from({ length: count }, (_, i) =>
    Array.from({ length: count }, (_other, j) =>
      i === j ? 12500 + 80 * Math.sin(i * i) : Math.abs(i - j) === 1 ? -100 : 0,
    ),
  );
  const system = aggregateWith(hamiltonian, { relaxation: { siteDephasingTime: 100 } });
  return { system, experiment: { kind: 'dynamics', initial: { site: 1 }, t: range(0, 1000, 51) } };
}

/** Each gives the study at a small and at a tenfold size, and the power of the size that the algorithm needs. */
const GROWTHS = {
  'coherence times, FMO 2D': {
    power: 1,
    sizes: [1, 10],
    studyAt: (factor) => fmo2d([longer(coherenceTimes, factor), waitingTimes]),
  },
  'waiting times, FMO 2D': {
    power: 1,
    sizes: [1, 10],
    studyAt: (factor) => fmo2d([coherenceTimes, longer(waitingTimes, factor)]),
  },
  'sites, dynamics of a chain': { power: 2, sizes: [25, 250], studyAt: chain },
  // The fastest frequency of a hierarchy rises with its depth, by about the sixth root of its size.
  'auxiliary operators, FMO': {
    power: 1.15,
    sizes: [1716, 19448],
    studyAt: (members) =>
      fmoDynamics(fmo.hamiltonian, { ...bathCase, depth: members > 1716 ? 10 : 6 }, range(0, 1000, 51)),
  },
};

function growths() {
  const rows = Object.entries(GROWTHS).map(([name, { power, sizes, studyAt }]) => {
    const [small, large] = sizes.map((size) => warmRun(studyAt(size)));
    const measured = Math.log(large.seconds / small.seconds) / Math.log(sizes[1] / sizes[0]);
    const both = (key) => `${rounded(small[key])} → ${rounded(large[key])}`;
    return {
      name,
      size: sizes.join(' → '),
      s: both('seconds'),
      MB: both('megabytes'),
      power: rounded(measured),
      needed: power,
      met: measured <= power + ALLOWED_EXCESS,
    };
  });
  console.log('Growth, in CPU seconds and peak resident memory');
  console.table(rows);
  return rows;
}

/** The comparison of Rose and Krich 2021, Fig. 3. RKE is left out where it would take minutes. */
function crossover() {
  const model = workloads.b_vibronic_ta_small;
  const rows = [0, 1, 2, 3, 4].map((maxQuanta) => {
    const studyBy = (propagator) => {
      const study = studyOf(model, model.signal, { propagator });
      return { ...study, system: { ...study.system, maxQuanta } };
    };
    const names = ['uf2', 'direct', ...(maxQuanta <= 2 ? ['rke'] : [])];
    const seconds = Object.fromEntries(names.map((name) => [name, rounded(warmRun(studyBy(name)).seconds)]));
    const { propagator, statesByManifold } = warmRun(studyBy('auto'), 0).settings;
    const estimate = estimateStudy(studyBy('auto')).seconds;
    const miss = Math.max(estimate / seconds[propagator], seconds[propagator] / estimate);
    const met =
      seconds[propagator] <= ALLOWED.regret * Math.min(seconds.uf2, seconds.direct) &&
      miss <= ALLOWED.estimateMiss;
    return { states: statesByManifold, ...seconds, auto: propagator, estimate: rounded(estimate), met };
  });
  console.log('Pump-probe of a vibronic dimer by each propagator, in CPU seconds');
  console.table(rows);
  return rows;
}

function manyRuns() {
  const script = `const megabytes = [];
    for (let run = 0; run <= 1200; run++) {
      study.system.sites[0].energy += 1e-4;
      await runStudy(study);
      if (run % 1000 === 200) megabytes.push((gc(), gc(), process.memoryUsage().heapUsed + process.memoryUsage().external) / 1e6);
    }
    return megabytes;`;
  const { a_dimer_2d: model } = workloads;
  const [before, after] = inPlainProcess(
    script,
    studyOf(model, { ...model.signal, delays: [range(0, 20, 11), [0, 10]] }),
  );
  const rows = [
    {
      'MB after 200 runs': rounded(before, 3),
      'MB after 1200': rounded(after, 3),
      met: after - before <= ALLOWED.leakMegabytes,
    },
  ];
  console.log('Memory held by one process that runs a new model each time');
  console.table(rows);
  return rows;
}

/** Returns whether every target was met. */
export function benchmarkGrowth() {
  return [...growths(), ...crossover(), ...manyRuns()].every((row) => row.met);
}
