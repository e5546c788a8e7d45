/** Small models in natural units that many tests share. */

/** Two unlike sites with every kind of named relaxation but decay. */
export const dimer = {
  kind: 'aggregate',
  sites: [
    { energy: 19.6, dipole: [1, 0.2, 0] },
    { energy: 20.5, dipole: [0.4, 0.8, 0.3] },
  ],
  couplings: [{ sites: [1, 2], value: 0.35 }],
  temperature: 0.5,
  relaxation: { opticalDephasingTime: 5, siteDephasingTime: 20, transferTime: 12 },
};

export const closedDimer = { ...dimer, relaxation: {} };

/** Its coherence decays at 0.25. */
export const monomer = {
  kind: 'aggregate',
  sites: [{ energy: 20, dipole: [1, 0, 0] }],
  relaxation: { opticalDephasingTime: 4 },
};

export const gaussian = (more = {}) => ({ shape: 'gaussian', sigma: 1, carrier: 20, ...more });
export const impulsive = (more = {}) => ({ shape: 'impulsive', ...more });

export const REPHASING = [
  [0, 1],
  [1, 0],
  [1, 0],
];
export const NONREPHASING = [
  [1, 0],
  [0, 1],
  [1, 0],
];

/** Gives each pulse, or copies of one, its interactions. */
export function acting(pulses, interactions) {
  return interactions.map((counts, index) => ({ ...(pulses[index] ?? pulses), interactions: counts }));
}

export function natural(system, experiment, method = {}) {
  return { format: 1, units: 'natural', system, experiment, method };
}

export function range(start, stop, count) {
  return Array.from({ length: count }, (_, index) => start + ((stop - start) * index) / (count - 1));
}
