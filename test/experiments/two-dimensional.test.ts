import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { gaussLegendre } from '../../src-core/numerics/quadrature.ts';
import {
  combination,
  datasetOf,
  entryOf,
  named,
  normOf,
  relativeError,
  tabulated,
} from '../support/measures.ts';
import {
  acting,
  dimer,
  gaussian,
  impulsive,
  monomer,
  natural,
  NONREPHASING,
  range,
  REPHASING,
} from '../support/models.ts';
import { add, c, cis, div, mul } from '../support/oracle.ts';

const valuesOf = ({ axes }) => axes.map((axis) => axis.values);
/** ∫₀^∞ exp(±i (ω − ω₀) t − γt) dt. */
const line = (frequency, centre, width, sign = 1) => div(c(1), c(width, sign * (centre - frequency)));

describe('impulsive spectra in closed form', () => {
  test('a decaying monomer, on automatic axes', async () => {
    const system = { ...monomer, relaxation: { opticalDephasingTime: 5, lifetime: 10 } };
    const result = await runStudy(natural(system, { kind: '2d', waitingTimes: [0, 7] }));
    const peak = (sign) =>
      tabulated(valuesOf(result.datasets[0]), (T, first, third) =>
        mul(c((2 / 5) * Math.exp(-T / 10)), mul(line(first, 20, 0.25, sign), line(third, 20, 0.25))),
      );
    expect(result.datasets[0].axes.map((axis) => axis.name)).toEqual([
      'waitingTime',
      'excitation',
      'detection',
    ]);
    expect(relativeError(named(result, 'rephasing'), peak(-1))).toBeLessThan(1e-9);
    expect(relativeError(named(result, 'nonrephasing'), peak(1))).toBeLessThan(1e-9);
    expect(
      relativeError(named(result, 'absorptive'), { re: combination([1, peak(-1)], [1, peak(1)]).re }),
    ).toBeLessThan(1e-9);
  });

  test('a three-level site by pathway: the bleach recovers as the site decays', async () => {
    const system = {
      kind: 'aggregate',
      sites: [{ energy: 20, anharmonicity: 1.5, upperDipoleRatio: 1.2 }],
      relaxation: { opticalDephasingTime: 4 },
    };
    const parts = await datasetOf(
      natural(system, { kind: '2d', waitingTimes: [3], average: 'none', split: 'pathway' }),
      'absorptiveByPathway',
    );
    const peak = (centre, height) =>
      tabulated(
        valuesOf(parts).slice(1),
        (_, first, third) => 2 * height * line(first, 20, 0.25).re * line(third, centre, 0.25).re,
      );
    expect(parts.axes[0].entries.slice(0, 3)).toEqual([
      'bleach',
      'stimulated emission',
      'excited-state absorption',
    ]);
    [peak(20, 1), peak(20, 1), peak(18.5, -1.44)].forEach((expected, index) =>
      expect(relativeError(entryOf(parts, index), expected)).toBeLessThan(1e-9),
    );
    expect(normOf(entryOf(parts, 3))).toBe(0);

    const decaying = { ...monomer, relaxation: { lifetime: 10 } };
    const experiment = {
      kind: '2d',
      waitingTimes: [0, 10],
      excitation: [20],
      detection: [20],
      split: 'pathway',
    };
    const { re } = await datasetOf(natural(decaying, experiment), 'absorptiveByPathway');
    expect([re[1] / re[0], re[3] / re[2], re[4], re[5]]).toEqual([
      expect.closeTo(Math.exp(-1)),
      expect.closeTo(Math.exp(-1)),
      0,
      0,
    ]);
  });

  test('the double-quantum spectrum of a three-level site', async () => {
    const system = {
      kind: 'aggregate',
      sites: [{ energy: 20, anharmonicity: 1.5 }],
      relaxation: { opticalDephasingTime: 4 },
    };
    const spectrum = await datasetOf(natural(system, { kind: '2d-double-quantum', average: 'none' }));
    const expected = tabulated(valuesOf(spectrum), (_, double, third) =>
      mul(mul(c(2), line(double, 38.5, 1)), add(line(third, 20, 0.25), mul(c(-1), line(third, 18.5, 0.25)))),
    );
    expect(relativeError(spectrum, expected)).toBeLessThan(1e-9);
  });

  const pair = {
    kind: 'aggregate',
    sites: [{ energy: 19 }, { energy: 21 }],
    relaxation: { siteDephasingTime: 4 },
  };
  const map = {
    waitingTimes: [40],
    excitation: range(18, 22, 9),
    detection: range(18, 22, 11),
    average: 'none',
  };
  const peaks = (centres) =>
    tabulated([map.excitation, map.detection], (first, third) =>
      centres.reduce(
        (total, [a, b, height]) => total + height * line(first, a, 0.25).re * line(third, b, 0.25).re,
        0,
      ),
    );

  test('uncoupled sites have no cross peaks', async () => {
    expect(
      relativeError(
        await datasetOf(natural(pair, { kind: '2d', ...map })),
        peaks([
          [19, 19, 4],
          [21, 21, 4],
        ]),
      ),
    ).toBeLessThan(1e-7);
  });

  test.each([
    [[1, 2], 0],
    [[1], 2],
  ])('in fluorescence detection, yields %j give cross peaks of %i', async (yields, cross) => {
    const expected = peaks([
      [19, 19, 4],
      [21, 21, 4],
      [19, 21, cross],
      [21, 19, cross],
    ]);
    expect(
      relativeError(await datasetOf(natural(pair, { kind: '2d-fluorescence', ...map, yields })), expected),
    ).toBeLessThan(1e-7);
  });

  test('crossed pulses see a third of the parallel signal of a monomer', async () => {
    const run = (pulses) => datasetOf(natural(monomer, { kind: '2d', waitingTimes: [0], pulses }));
    const crossed = await run(['y', 'y', 'x'].map((polarization) => impulsive({ polarization })));
    expect(relativeError(combination([3, crossed]), await run(impulsive()))).toBeLessThan(1e-9);
  });
});

describe('with finite pulses', () => {
  const system = { ...dimer, relaxation: { ...dimer.relaxation, opticalDephasingTime: 2 } };
  const pulses = [
    gaussian({ chirp: 0.4 }),
    gaussian({ carrier: 20.3, sigma: 0.7 }),
    gaussian({ polarization: 'magic' }),
  ];
  const grid = range(18.5, 21.5, 7);

  test.each([
    ['rephasing', REPHASING, -1],
    ['nonrephasing', NONREPHASING, 1],
  ])('the %s spectrum is the transform of the polarization', async (name, interactions, sign) => {
    const { nodes, weights } = gaussLegendre(90);
    const [tau, t] = [[...nodes].map((node) => 28 * node), range(-6, 30, 91)];
    const experiment = { kind: 'polarization', pulses: acting(pulses, interactions), delays: [tau, [1]], t };
    const P = await datasetOf(natural(system, experiment, { tolerance: 1e-7 }));
    const expected = tabulated([grid, grid], (first, third) => {
      const term = (i, k) =>
        mul(
          mul(c(0, 28 * weights[i] * 0.4), c(P.re[i * 91 + k], P.im[i * 91 + k])),
          cis(sign * first * tau[i] + third * t[k]),
        );
      return tau.flatMap((_, i) => t.map((_time, k) => term(i, k))).reduce(add);
    });
    const spectrum = (tolerance) =>
      datasetOf(
        natural(
          system,
          { kind: '2d', pulses, waitingTimes: [1], excitation: grid, detection: grid },
          { tolerance },
        ),
        name,
      );
    expect(relativeError(await spectrum(1e-7), expected)).toBeLessThan(2e-6);
    expect(relativeError(await spectrum(undefined), expected)).toBeLessThan(1e-3);
  });

  test('the projection onto the detection axis is the pump-probe spectrum, overlap included', async () => {
    const excitation = range(13, 27, 281);
    const pulse = gaussian();
    const map = await datasetOf(
      natural(system, {
        kind: '2d',
        pulses: pulse,
        localOscillator: pulse,
        waitingTimes: [0.5],
        excitation,
        detection: grid,
      }),
    );
    const projection = grid.map((_, column) =>
      excitation.reduce((total, _value, row) => total + map.re[row * grid.length + column], 0),
    );
    const pumpProbe = await datasetOf(
      natural(system, { kind: 'pump-probe', pump: pulse, probe: pulse, delays: [0.5], detection: grid }),
    );
    // Both halves of the τ axis meet at τ = 0 with a kink, whose 1/ω² wings beyond this range are the 2 % that is allowed.
    expect(relativeError(combination([-0.05 / (2 * Math.PI), { re: projection }]), pumpProbe)).toBeLessThan(
      0.02,
    );
  });

  test('a list of diagrams gives the sum of those diagrams', async () => {
    const experiment = { kind: '2d', pulses, waitingTimes: [0], excitation: grid, detection: grid };
    const parts = await datasetOf(natural(system, { ...experiment, split: 'diagram' }), 'rephasingByDiagram');
    const diagrams = ['Bu1 Ku2 Ku3', 'Ku2 Ku3 Kd1'];
    const chosen = await runStudy(natural(system, { ...experiment, diagrams }));
    expect(
      relativeError(
        named(chosen, 'rephasing'),
        combination(...diagrams.map((name) => [1, entryOf(parts, parts.axes[0].entries.indexOf(name))])),
      ),
    ).toBeLessThan(1e-3);
    expect(normOf(named(chosen, 'nonrephasing'))).toBe(0);
  });
});
