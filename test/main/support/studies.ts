/** A dimer's absorption: done in a moment. */
export const CHEAP_STUDY = {
  format: 1,
  name: 'Cheap dimer',
  parameters: { J: { value: -80, min: -300, max: 0 } },
  system: {
    kind: 'aggregate',
    sites: [
      { energy: 12400, dipole: [1, 0, 0] },
      { energy: 12600, dipole: [0.6, 0.8, 0] },
    ],
    couplings: [{ sites: [1, 2], value: 'J' }],
    jumps: [{ operator: 'n1 + n2', rate: 0.02 }],
  },
  experiment: { kind: 'absorption' },
};

/** The same dimer, averaged over this many draws of its disorder, which workers can share. */
export function disorderedStudy(samples: number) {
  const sites = CHEAP_STUDY.system.sites.map((site) => ({ ...site, disorder: 50 }));
  return {
    ...CHEAP_STUDY,
    name: 'Disordered dimer',
    system: { ...CHEAP_STUDY.system, sites },
    method: { samples },
  };
}

/** Goes on far longer than any test waits. */
export const LONG_STUDY = { ...disorderedStudy(1_000_000), name: 'Long study' };

const GRID = { start: 12_200, stop: 12_800, count: 12 };

/** A small 2D spectrum of the disordered dimer. */
export const DISORDERED_2D = {
  ...disorderedStudy(40),
  name: 'Disordered 2D',
  experiment: { kind: '2d', waitingTimes: [0, 100], excitation: GRID, detection: GRID },
};

/** Energy transfer in a dimer, by stochastic trajectories. */
export const HOPS_ENSEMBLE = {
  name: 'HOPS ensemble',
  system: {
    kind: 'aggregate',
    sites: [{ energy: 12_400 }, { energy: 12_600 }],
    couplings: [{ sites: [1, 2], value: -80 }],
    temperature: 295,
    baths: [{ kind: 'drude', reorganization: 35, correlationTime: 100 }],
  },
  experiment: { kind: 'dynamics', initial: { site: 2 }, t: { start: 0, stop: 200, count: 11 } },
  method: { kind: 'hops', depth: 6, trajectories: 24 },
};
