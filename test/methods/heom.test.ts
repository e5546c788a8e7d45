import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { Hierarchy, hierarchySize } from '../../src-core/methods/hierarchy.ts';
import { drude } from '../support/bath-studies.ts';
import { combination, datasetOf, named, normOf, relativeError, tabulated } from '../support/measures.ts';
import { acting, closedDimer, gaussian, impulsive, natural, range, REPHASING } from '../support/models.ts';

const warm = { ...closedDimer, temperature: 1, baths: [drude(0.15, 1.5)] };
const small = { kind: 'heom', depth: 3, padeTerms: 1 };

test('a hierarchy holds every set of quanta within its depth once, with the right steps', () => {
  const weightLists = fc
    .array(fc.integer({ min: 1, max: 3 }), { maxLength: 5 })
    .map((weights) => weights.sort((a, b) => a - b));
  const holds = (weights, depth) => {
    const { size, starts, below, modes, quanta } = new Hierarchy(weights, depth);
    const members = Array.from({ length: size.members }, (_, member) => {
      const counts = weights.map(() => 0);
      for (let step = starts[member]; step < starts[member + 1]; step++) counts[modes[step]] = quanta[step];
      return counts;
    });
    const all = weights.reduce(
      (sets, weight) =>
        sets.flatMap((set) => range(0, depth + 1, depth + 2).map((n) => [...set, n * weight])),
      [[]],
    );
    expect(new Set(members.map(String)).size).toBe(
      all.filter((set) => set.reduce((a, b) => a + b, 0) <= depth).length,
    );
    members.forEach((counts, member) => {
      for (let step = starts[member]; step < starts[member + 1]; step++)
        expect(members[below[step]]).toEqual(
          counts.map((count, mode) => count - Number(mode === modes[step])),
        );
    });
  };
  fc.assert(fc.property(weightLists, fc.integer({ min: 0, max: 4 }), holds), { seed: 4, numRuns: 30 });
  expect(
    hierarchySize(
      Array.from({ length: 35 }, () => 1),
      6,
    ).members,
  ).toBe(4496388);
});

describe('a monomer has the correlation function exp(−iEt − g(t))', () => {
  const t = range(0, 10, 21);
  const [g, w] = [
    { re: 0.4, im: -0.1 },
    { re: 0.3, im: 1.2 },
  ];
  const lineshape = (time) => {
    const squared = w.re ** 2 + w.im ** 2;
    const ratio = { re: (w.re ** 2 - w.im ** 2) / squared ** 2, im: (-2 * w.re * w.im) / squared ** 2 };
    const factor = { re: g.re * ratio.re - g.im * ratio.im, im: g.re * ratio.im + g.im * ratio.re };
    const [re, im] = [
      Math.exp(-w.re * time) * Math.cos(w.im * time) + w.re * time - 1,
      w.im * time - Math.exp(-w.re * time) * Math.sin(w.im * time),
    ];
    return { re: factor.re * re - factor.im * im, im: factor.re * im + factor.im * re };
  };
  const system = {
    kind: 'aggregate',
    sites: [{ energy: 20 }],
    baths: [{ kind: 'exponentials', terms: [{ g, w }] }],
  };

  test.each(['direct', 'uf2'])('by %s, to the tolerance', async (propagator) => {
    const experiment = { kind: 'absorption', t, frequencies: [20], average: 'none', broadening: 0.1 };
    const actual = await datasetOf(
      natural(system, experiment, { kind: 'heom', propagator, tolerance: 1e-6 }),
      'correlation',
    );
    const exact = tabulated([t], (time) => {
      const { re, im } = lineshape(time);
      return { re: Math.exp(-re) * Math.cos(20 * time + im), im: -Math.exp(-re) * Math.sin(20 * time + im) };
    });
    // The broadening acts on frequency axes alone.
    expect(relativeError(actual, exact)).toBeLessThan(1e-6);
  });
});

describe('the propagators agree on a stiff hierarchy', () => {
  const stiff = { kind: 'heom', depth: 2, padeTerms: 2, tolerance: 1e-5 };
  const frequencies = range(18, 22, 9);
  const lossy = { ...warm, relaxation: { lifetime: 10 } };

  test.each([
    [
      'overlapping, detuned pulses',
      {
        kind: 'polarization',
        pulses: acting(gaussian({ carrier: 21 }), REPHASING),
        delays: [[0, 3], [1]],
        t: [-1, 0, 4],
        average: 'none',
      },
    ],
    ['a 2D spectrum', { kind: '2d', waitingTimes: [0, 30], excitation: frequencies, detection: frequencies }],
    ['a linear spectrum on a wide axis', { kind: 'absorption', frequencies: range(-20, 60, 81), t: [0] }],
    ['fluorescence', { kind: 'fluorescence', frequencies, t: [0] }],
  ])('%s', async (_name, experiment) => {
    const [stepped, modal] = await Promise.all(
      ['direct', 'uf2'].map((propagator) => runStudy(natural(lossy, experiment, { ...stiff, propagator }))),
    );
    expect(modal.settings.steppedDirectly).toBeUndefined();
    expect(relativeError(stepped.datasets[0], modal.datasets[0])).toBeLessThan(1e-5);
  });

  test('trapping times', async () => {
    const sites = lossy.sites.map((site, index) => (index === 0 ? { ...site, trappingTime: 4 } : site));
    const [stepped, modal] = await Promise.all(
      ['direct', 'uf2'].map((propagator) =>
        datasetOf(natural({ ...lossy, sites }, { kind: 'trapping' }, { ...stiff, propagator })),
      ),
    );
    expect(relativeError(stepped, modal)).toBeLessThan(1e-5);
  });
});

test('a damped explicit mode and its bath give one fifth-order signal', async () => {
  // At zero temperature a mode that is damped towards its own minimum is exactly this bath.
  const [frequency, huangRhys, dampingTime] = [1.5, 0.1, 4];
  const pumpProbe = {
    kind: 'pump-probe',
    order: 5,
    pump: gaussian({ sigma: 0.4 }),
    delays: [0, 2],
    detection: range(18, 22, 5),
    average: 'none',
  };
  const system = { kind: 'aggregate', sites: [{ energy: 20 }], relaxation: { opticalDephasingTime: 3 } };
  const terms = [{ g: huangRhys * frequency ** 2, w: { re: 0.5 / dampingTime, im: frequency } }];
  const jumps = [{ operator: 'b1', rate: 1 / dampingTime }];
  const explicit = await datasetOf(
    natural({ ...system, modes: [{ site: 1, frequency, huangRhys }], jumps }, pumpProbe),
  );
  const hierarchy = await datasetOf(
    natural({ ...system, baths: [{ kind: 'exponentials', terms }] }, pumpProbe, { kind: 'heom' }),
  );
  expect(relativeError(hierarchy, explicit)).toBeLessThan(1e-3);
});

test('a bath may be coupled through any Hermitian operator, in any basis', async () => {
  const spinBoson = (hamiltonian, operator, state, observable) =>
    natural(
      {
        kind: 'levels',
        hamiltonian: [{ operator: hamiltonian }],
        temperature: 2,
        baths: [{ ...drude(0.25, 2), operator }],
      },
      { kind: 'dynamics', initial: { state }, t: range(0, 5, 11), observables: { z: observable } },
      small,
    );
  const [x, z] = [
    [
      [0, 1],
      [1, 0],
    ],
    [
      [1, 0],
      [0, -1],
    ],
  ];
  const y = {
    re: [
      [0, 0],
      [0, 0],
    ],
    im: [
      [0, -1],
      [1, 0],
    ],
  };
  const diagonal = await datasetOf(
    spinBoson(
      [
        [0.5, 1],
        [1, -0.5],
      ],
      z,
      [1, 0],
      z,
    ),
    'z',
  );
  const turned = await datasetOf(
    spinBoson(
      {
        re: x,
        im: [
          [0, -0.5],
          [0.5, 0],
        ],
      },
      y,
      [Math.SQRT1_2, { im: Math.SQRT1_2 }],
      y,
    ),
    'z',
  );
  expect(relativeError(turned, diagonal)).toBeLessThan(1e-6);
});

test('stepping the upper triangles alone gives what the eigenbasis of the whole hierarchy does', async () => {
  const entry = fc.double({ min: -1, max: 1, noNaN: true }).map((value) => Math.round(100 * value) / 100);
  const nine = fc.array(entry, { minLength: 9, maxLength: 9 });
  const square = (valueAt) => [0, 1, 2].map((row) => [0, 1, 2].map((column) => valueAt(row, column)));
  const hermitian = nine.map((values) => ({
    re: square((i, j) => values[3 * Math.min(i, j) + Math.max(i, j)] + (i === j ? i : 0)),
    im: square((i, j) => Math.sign(j - i) * values[3 * Math.max(i, j) + Math.min(i, j)]),
  }));
  const holds = async (hamiltonian, operator, read) => {
    const system = {
      kind: 'levels',
      hamiltonian: [{ operator: hamiltonian }],
      temperature: 2,
      baths: [{ ...drude(0.05, 1), operator }],
      jumps: [{ operator: square((i, j) => Number(j === i + 1)), rate: 0.1 }],
    };
    const observables = {
      any: { re: square((i, j) => read[3 * i + j] + 2), im: square((i, j) => i - 2 * j) },
    };
    const experiment = {
      kind: 'dynamics',
      initial: { state: [0.6, { im: 0.8 }, 0] },
      t: [3, 0.5, 8],
      observables,
    };
    const [folded, whole] = await Promise.all(
      ['direct', 'uf2'].map((propagator) =>
        datasetOf(natural(system, experiment, { ...small, propagator, tolerance: 1e-6 }), 'any'),
      ),
    );
    expect(relativeError(folded, whole)).toBeLessThan(1e-8);
  };
  await fc.assert(fc.asyncProperty(hermitian, hermitian, nine, holds), { seed: 3, numRuns: 8 });
});

test('populations add up to one, and the density matrix stays Hermitian', async () => {
  const holds = async (reorganization, shift, temperature) => {
    const baths = [{ ...drude(reorganization, 1), kind: 'shifted-drude', frequency: shift }];
    const experiment = {
      kind: 'dynamics',
      initial: { site: 2 },
      t: [3],
      observables: { upper: 'ad1 a2', lower: 'ad2 a1' },
    };
    const result = await runStudy(
      natural({ ...closedDimer, temperature, baths }, experiment, { ...small, propagator: 'direct' }),
    );
    const [populations, upper, lower] = ['populations', 'upper', 'lower'].map((name) => named(result, name));
    expect(populations.re[0] + populations.re[1]).toBeCloseTo(1, 6);
    expect([upper.re[0], upper.im[0]]).toEqual(
      [lower.re[0], -lower.im[0]].map((value) => expect.closeTo(value, 6)),
    );
  };
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  await fc.assert(fc.asyncProperty(between(0.01, 0.3), between(0, 2), between(0.5, 3), holds), {
    seed: 7,
    numRuns: 10,
  });
});

describe('the checks of Kramer et al. 2018', () => {
  const frequencies = range(17, 23, 13);
  const map = (system, angles = [0, 0, 0, 0]) => {
    const [first, second, third, analyzer] = angles.map((angle) => [Math.cos(angle), Math.sin(angle), 0]);
    const pulses = [first, second, third].map((polarization) => impulsive({ polarization }));
    return datasetOf(
      natural(
        system,
        { kind: '2d', waitingTimes: [2], pulses, analyzer, excitation: frequencies, detection: frequencies },
        { ...small, depth: 8, padeTerms: 0, tolerance: 1e-5 },
      ),
    );
  };
  const only = (site) => ({ ...warm, sites: [warm.sites[site]], couplings: [] });

  test('one pigment has no signal in three times crossed less parallel', async () => {
    const [parallel, crossed] = await Promise.all([
      map(only(1)),
      map(only(1), [Math.PI / 2, Math.PI / 2, 0, 0]),
    ]);
    expect(normOf(combination([3, crossed], [-1, parallel]))).toBeLessThan(1e-9 * normOf(parallel));
  });

  test('two uncoupled sites have no cross peak', async () => {
    const [both, first, second] = await Promise.all(
      [{ ...warm, couplings: [] }, only(0), only(1)].map((system) => map(system)),
    );
    expect(relativeError(both, combination([1, first], [1, second]))).toBeLessThan(1e-4);
  });

  test('a weak bath relaxes to Boltzmann populations', async () => {
    const system = { ...warm, baths: [drude(0.005, 1)] };
    const { re } = await datasetOf(
      natural(system, { kind: 'dynamics', initial: { site: 2 }, t: [5000] }, { kind: 'heom' }),
    );
    const gap = Math.hypot(0.9, 0.7);
    expect(re[0] - re[1]).toBeCloseTo((0.9 / gap) * Math.tanh(gap / 2), 2);
  });
});

test('a hierarchy that cannot fit is refused at once, with its size and a way out', async () => {
  const sites = Array.from({ length: 30 }, () => ({ energy: 20 }));
  const study = natural(
    { ...warm, sites },
    { kind: 'dynamics', initial: { site: 1 }, t: [1] },
    { kind: 'heom', depth: 8, padeTerms: 2 },
  );
  await expect(runStudy(study)).rejects.toThrow(
    /too large.*GB.*auxiliary operators.*"depth" below 8.*"cumulant"/,
  );
});
