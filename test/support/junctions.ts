/** The junctions of test/reference, as studies in natural units. */
import { natural } from './models.ts';
import { reference } from './reference-studies.ts';

export const lorentzian = (coupling, halfWidth, chemicalPotential = 0) => ({
  kind: 'lorentzian',
  coupling,
  halfWidth,
  chemicalPotential,
});

export function andersonJunction(name) {
  const { T, W, leads, [name]: level } = reference('heom-anderson').model;
  const { eps: energy, U: repulsion, spins } = level;
  return {
    kind: 'junction',
    energy,
    repulsion,
    spins,
    temperature: T,
    leads: [leads.L, leads.R].map(({ g, mu }) => lorentzian(g, W, mu)),
  };
}

export function andersonTransient(name, method?) {
  const { model, expected } = reference('heom-anderson');
  const given = { kind: 'fermionic-heom', padeTerms: model[name].pade_N, depth: model[name].depth };
  return natural(
    andersonJunction(name),
    { kind: 'transport', start: 'empty', t: expected.t },
    method ?? given,
  );
}

/** The largest difference from a reference's occupation and currents. */
export function transientMiss({ datasets: [current, occupation] }, expected) {
  const misses = expected.occupation.flatMap((value, at) => [
    value - occupation.re[at],
    expected.current_L[at] - current.re[2 * at],
    expected.current_R[at] - current.re[2 * at + 1],
  ]);
  return Math.max(...misses.map(Math.abs));
}
