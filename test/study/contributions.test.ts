import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import {
  contributionsAt,
  gridPointOf,
  signalOfDiagram,
  splitByDiagram,
  studyAtPoint,
  studyOfDiagram,
  wholeSignalOf,
} from '../../src-core/study/contributions.ts';
import { named, relativeError } from '../support/measures.ts';
import { acting, closedDimer, dimer, gaussian, monomer, natural, REPHASING } from '../support/models.ts';

const grids = { excitation: [19.4, 20, 20.6], detection: [19.4, 20, 20.6] };
const map = { kind: '2d', waitingTimes: [0, 6], ...grids };
const sequence = {
  kind: 'polarization',
  pulses: acting(gaussian(), REPHASING),
  delays: [
    [0, 2],
    [1, 3],
  ],
};
const disordered = { ...dimer, sites: dimer.sites.map((site) => ({ ...site, disorder: 0.1 })) };
const vibronic = { ...monomer, modes: [{ site: 1, frequency: 0.8, huangRhys: 0.1, dampingTime: 9 }] };
const swept = { ...dimer, couplings: [{ sites: [1, 2], value: 'J' }] };
const EXACT = 1e-9;
/** One point alone chooses its own time steps, to the default tolerance. */
const TOLERANCE = 1e-3;

test.each([
  ['an absorptive map with overlap', natural(dimer, { ...map, pulses: gaussian() }), 'absorptive', TOLERANCE],
  ['a complex map', natural(dimer, map), 'nonrephasing', EXACT],
  ['a map split by pathway', natural(dimer, { ...map, split: 'pathway' }), 'absorptiveByPathway', EXACT],
  [
    'chosen diagrams of one signal',
    natural(dimer, { ...map, diagrams: ['Ku1 Kd2 Ku3'] }),
    'absorptive',
    EXACT,
  ],
  [
    'automatic axes and broadening',
    natural(closedDimer, { kind: '2d', waitingTimes: [1] }),
    'absorptive',
    EXACT,
  ],
  [
    'lines too narrow for the grid',
    natural({ ...dimer, relaxation: { opticalDephasingTime: 1e5 } }, { kind: '2d', waitingTimes: [1] }),
    'absorptive',
    EXACT,
  ],
  [
    'decay to the ground state',
    natural({ ...monomer, relaxation: { lifetime: 5 } }, map),
    'absorptive',
    EXACT,
  ],
  ['disorder', natural(disordered, map), 'absorptive', EXACT],
  ['automatic quanta', natural(vibronic, map), 'absorptive', EXACT],
  ['a sweep', { ...natural(swept, map), parameters: { J: 0 }, sweep: { J: [0.1, 0.4] } }, 'rephasing', EXACT],
  ['fluorescence detection', natural(dimer, { ...map, kind: '2d-fluorescence' }), 'absorptive', EXACT],
  [
    'two quanta',
    natural(dimer, { ...grids, kind: '2d-double-quantum', excitation: [40, 41] }),
    'doubleQuantum',
    EXACT,
  ],
  [
    'fifth-order pump-probe',
    natural(dimer, { kind: 'pump-probe', order: 5, pump: gaussian(), delays: [0, 1] }),
    'signal',
    TOLERANCE,
  ],
  ['a polarization', natural(dimer, { ...sequence, t: [1, 2] }), 'P', TOLERANCE],
  [
    'a heterodyne signal',
    natural(dimer, { ...sequence, detector: { kind: 'heterodyne' } }),
    'signal',
    TOLERANCE,
  ],
])('the contributions add up to %s', async (_what, study, dataset, tolerance) => {
  const result = await runStudy(study);
  const signal = wholeSignalOf(result, dataset);
  // The strongest point of the later half, so that the leading axes are not at their first value.
  const sizes = Array.from(signal.re, (re, index) =>
    2 * index < signal.re.length ? 0 : Math.hypot(re, signal.im?.[index] ?? 0),
  );
  const place = sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)));
  let stride = signal.re.length;
  const point = Object.fromEntries(
    signal.axes.map(({ name, values }) => [
      name,
      values[Math.floor(place / (stride /= values.length)) % values.length],
    ]),
  );
  const atPoint = await runStudy(studyAtPoint(study, result, point));
  expect(named(atPoint, signal.name).re).toHaveLength(1);
  const total = (part) => [
    contributionsAt(atPoint, signal.name, point).reduce((sum, { value }) => sum + value[part], 0),
  ];
  const wanted = { re: [signal.re[place]], im: [signal.im?.[place] ?? 0] };
  expect(relativeError({ re: total('re'), im: total('im') }, wanted)).toBeLessThan(tolerance);
});

test('at the peak of a two-level system each of the four diagrams gives μ⁴/γ²', async () => {
  const study = natural(monomer, { ...map, average: 'none', split: 'diagram' });
  const result = await runStudy(study);
  const point = gridPointOf(result.datasets[0], { waitingTime: 5, excitation: 20.1, detection: 19.9 });
  expect(point).toEqual({ waitingTime: 6, excitation: 20, detection: 20 });
  const values = contributionsAt(result, 'absorptive', point).map(({ value }) => value.re);
  expect(values).toEqual([16, 16, 16, 16].map((value) => expect.closeTo(value, 9)));
});

test("a diagram's own spectrum is the product of two Lorentzians", async () => {
  const name = 'Bu1 Ku2 Bd3';
  const result = await runStudy(studyOfDiagram(natural(monomer, { ...map, average: 'none' }), name));
  const own = signalOfDiagram(result, name);
  expect(own.label).toBe('Rephasing, Bu1 Ku2 Bd3');
  // At the first waiting time, excited at 19.4 and detected at 20: 1 / ((γ + iΔ) γ) with γ = 0.25 and Δ = −0.6.
  const norm = 0.25 * (0.25 ** 2 + 0.6 ** 2);
  expect([own.re[1], own.im[1]]).toEqual([expect.closeTo(0.25 / norm, 9), expect.closeTo(0.6 / norm, 9)]);
});

test.each([
  ['uf2', dimer],
  ['direct', dimer],
  ['wavefunction', closedDimer],
])('with finite pulses and %s, a diagram alone is its part of the split', async (propagator, system) => {
  const experiment = { ...map, pulses: gaussian(), broadening: 0.2, average: 'none' };
  const study = natural(system, experiment, { propagator });
  const split = await runStudy(splitByDiagram(study));
  for (const name of ['Ku3 Kd1 Ku2', 'Ku1 Bu2 Ku3']) {
    const alone = signalOfDiagram(await runStudy(studyOfDiagram(study, name)), name);
    expect(relativeError(alone, signalOfDiagram(split, name))).toBeLessThan(TOLERANCE);
  }
});

test.each([
  ['Padé', 1, {}],
  ['fitted', 0.1, { kind: 'heom', expansion: 'rational' }],
])('a point has the hierarchy of its map, with %s terms', async (family, temperature, method) => {
  const baths = [{ kind: 'drude', reorganization: 0.1, correlationTime: 2 }];
  const experiment = { kind: 'pump-probe', delays: [2], detection: [19, 20, 21] };
  const study = natural({ ...monomer, temperature, baths }, experiment, { ...method, tolerance: 0.01 });
  const result = await runStudy(study);
  const point = { delay: 2, detection: 21 };
  const atPoint = await runStudy(studyAtPoint(study, result, point));
  const { depth, expansion, auxiliaryOperators } = result.settings;
  expect(expansion).toContain(family);
  expect(atPoint.settings).toMatchObject({ depth, expansion, auxiliaryOperators });
  expect(atPoint.settings).not.toHaveProperty('convergence');
  const total = contributionsAt(atPoint, 'signal', point).reduce((sum, { value }) => sum + value.re, 0);
  expect(total / result.datasets[0].re[2]).toBeCloseTo(1, 3);
});

test('a result says that it holds only the chosen diagrams', async () => {
  const chosen = await runStudy(natural(monomer, { ...map, diagrams: ['Ku1 Kd2 Ku3', 'Bu1 Ku2 Bd3'] }));
  expect(chosen.settings.chosenDiagrams).toBe(2);
  expect((await runStudy(natural(monomer, map))).settings).not.toHaveProperty('chosenDiagrams');
});
