/** The models of test/reference, which count from 0, as studies. */
import { readFileSync } from 'node:fs';

export function reference(name) {
  return JSON.parse(readFileSync(new URL(`../reference/${name}.json`, import.meta.url), 'utf8'));
}

function operatorText(terms) {
  const fromOne = (product) => product.replace(/\d+/g, (index) => `${Number(index) + 1}`);
  return terms.map(([coefficient, product]) => `${coefficient} ${fromOne(product)}`).join(' + ');
}

function aggregateOf(model, lindblad = model.lindblad) {
  const pairs = model.couplings.flatMap((row, i) =>
    row.map((value, j) => ({ sites: [i + 1, j + 1], value })).slice(i + 1),
  );
  return {
    kind: 'aggregate',
    sites: model.site_energies.map((energy, site) => ({ energy, dipole: model.dipoles[site] })),
    couplings: pairs,
    jumps: lindblad.map(({ operator, rate }) => ({ operator: operatorText(operator), rate })),
    ...(model.modes && {
      modes: model.modes.map(({ site, omega, d }) => ({
        site: site + 1,
        frequency: omega,
        huangRhys: d ** 2 / 2,
      })),
      maxQuanta: model.max_total_quanta,
      temperature: model.initial_state.kT,
    }),
  };
}

export function levelsOf({ levels, mu_plus: raising, element_decay_rates: decayRates }) {
  const operator = levels.map((energy, row) => levels.map((_, column) => (row === column ? energy : 0)));
  return { kind: 'levels', hamiltonian: [{ operator }], dipole: { x: raising }, decayRates };
}

function experimentOf(signal) {
  return {
    kind: 'polarization',
    pulses: signal.pulses.map((pulse, index) => ({
      shape: 'gaussian',
      ...pulse,
      polarization: signal.polarizations[index],
      interactions: signal.interactions[index],
    })),
    analyzer: signal.polarizations.at(-1),
    average: signal.average,
    delays: signal.delays,
    t: signal.t,
    ...(signal.diagrams === 'pulse_order_only' && { diagrams: ['Bu1 Bd2 Ku3', 'Bu1 Ku2 Bd3'] }),
  };
}

export function studyOf(model, signal, method = {}) {
  const system = model.levels ? levelsOf(model) : aggregateOf(model, signal.lindblad);
  return { format: 1, units: 'natural', system, experiment: experimentOf(signal), method };
}
