/** The models of the HOPS references, as studies. */
import { largestMiss } from './bath-studies.ts';
import { datasetOf, entryOf, normOf, relativeError } from './measures.ts';
import { impulsive, natural, NONREPHASING, REPHASING } from './models.ts';

/** Equal sites in a row, each with a bath of the given terms. */
export function chain(count, coupling, terms, site = {}) {
  return {
    kind: 'aggregate',
    sites: Array.from({ length: count }, () => ({ energy: 0, ...site })),
    couplings: Array.from({ length: count - 1 }, (_, at) => ({ sites: [at + 1, at + 2], value: coupling })),
    baths: [{ kind: 'exponentials', terms }],
  };
}

/** The dimer of Chen et al. 2022, in natural units. */
export const vibronicDimer = (p, count = 2, coupling = 0.3) =>
  chain(count, coupling, [{ g: p, w: { re: 0.25, im: 1 } }]);

/** The reference's name of each entry of a signal that is split by pathway. */
const DIMER_PATHWAYS = {
  rephasing: { interactions: REPHASING, names: ['r3', 'r2', 'r5'] },
  nonrephasing: { interactions: NONREPHASING, names: ['r4', 'r1', 'r6'] },
};

export function pathwayExperiment(interactions, [first, second, t], more = {}) {
  return {
    kind: 'polarization',
    pulses: interactions.map((own) => impulsive({ interactions: own })),
    delays: [first, second],
    t,
    average: 'none',
    split: 'pathway',
    ...more,
  };
}

/** One of hops-workloads.json. */
export function workloadStudy(workload, more = {}) {
  const { n_sites, V, modes, k_max, adaptive, dt, t_max, initial_site } = workload;
  const t = { start: 0, stop: t_max, count: Math.round(t_max / dt) + 1 };
  return {
    system: chain(n_sites, V, modes),
    experiment:
      workload.kind === 'absorption'
        ? {
            kind: 'polarization',
            pulses: [impulsive({ interactions: [1, 0] })],
            delays: [],
            t,
            average: 'none',
          }
        : { kind: 'dynamics', initial: { site: initial_site + 1 }, t },
    method: {
      kind: 'hops',
      depth: k_max,
      timeStep: dt,
      basis: adaptive ? 'adaptive' : 'full',
      ...(adaptive && {
        auxiliaryError: adaptive.delta_A,
        stateError: adaptive.delta_S,
        updateSteps: adaptive.update_every_steps,
        discardFraction: adaptive.f_discard,
        earlySteps: adaptive.early_steps,
        earlyIterations: adaptive.early_iterations_max,
      }),
      ...more,
    },
  };
}

/** The largest miss of each of the reference's six pathways. */
export async function dimerMisses({ expected }, p, method, [firsts, seconds]) {
  const times = [firsts.map((at) => expected.tau[at]), seconds.map((at) => expected.T[at]), expected.t];
  const misses = {};
  for (const { interactions, names } of Object.values(DIMER_PATHWAYS)) {
    const study = natural(vibronicDimer(p), pathwayExperiment(interactions, times), method);
    const byPathway = await datasetOf(study, 'PByPathway');
    names.forEach((name, pathway) => {
      const { re, im } = entryOf(byPathway, pathway);
      // i P is the response, and its negative for excited-state absorption.
      const sign = pathway === 2 ? -1 : 1;
      const picked = (table) => firsts.map((first) => seconds.map((second) => table[second][first]));
      const wanted = expected[`p=${p}`][name];
      misses[name] = largestMiss(
        { re: im.map((value) => -sign * value), im: re.map((value) => sign * value) },
        { re: picked(wanted.re), im: picked(wanted.im) },
      );
    });
  }
  return misses;
}

/** The five sites of Varvelo et al. 2021, with the fast mode to first order. */
export function fiveSiteStudy({ model, expected }, method, count = expected.t.length) {
  const terms = model.modes.map((mode, index) => ({ ...mode, markovian: index === 1 }));
  return {
    system: chain(5, 50, terms),
    experiment: {
      kind: 'dynamics',
      initial: { site: model.initial_site + 1 },
      t: expected.t.slice(0, count),
      observables: { coherence: 'ad3 a2' },
    },
    method: { kind: 'hops', ...method },
  };
}

/** ‖actual − expected‖ over the norm of the standard error, which is about 1 if there is no bias. */
export function inStandardErrors(actual, expected) {
  return (
    (relativeError(actual, expected) * normOf(expected)) / normOf({ re: actual.standardError, im: undefined })
  );
}
