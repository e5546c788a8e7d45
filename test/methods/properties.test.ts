/** Laws that every model obeys, on seeded random aggregates and pulses. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { UNITS } from '../../src-core/data/units.ts';
import { aggregate, between, echo, threePulses } from '../support/arbitraries.ts';
import { combination, datasetOf, entryOf, named, normOf, relativeError } from '../support/measures.ts';
import { acting, dimer, gaussian, natural, NONREPHASING, range, REPHASING } from '../support/models.ts';

const check = (numRuns, ...property) =>
  fc.assert(fc.asyncProperty(...property), { seed: 7, numRuns, endOnFailure: true });

test('default settings meet their tolerance for any mixture of pulses, in time', () =>
  check(25, aggregate, threePulses, async (system, pulses) => {
    const exact = await datasetOf(natural(system, echo(pulses), { tolerance: 1e-7 }));
    expect(relativeError(await datasetOf(natural(system, echo(pulses))), exact)).toBeLessThan(1e-3);
  }));

test('default settings meet their tolerance in 2D and pump-probe spectra', () =>
  check(8, aggregate, threePulses, async (system, pulses) => {
    const detection = range(18.5, 21.5, 13);
    for (const experiment of [
      { kind: '2d', waitingTimes: [0, 9], average: 'none', pulses, excitation: detection, detection },
      { kind: 'pump-probe', pump: pulses[0], probe: pulses[1], delays: range(-6, 6, 9), detection },
    ]) {
      const exact = await datasetOf(natural(system, experiment, { tolerance: 3e-5 }));
      expect(relativeError(await datasetOf(natural(system, experiment)), exact)).toBeLessThan(1e-3);
    }
  }));

test('pulses far off resonance and off each other meet the tolerance too', async () => {
  const pulses = [
    gaussian({ sigma: 1.7, carrier: 21.5 }),
    gaussian({ sigma: 2.2, carrier: 18.5 }),
    { shape: 'sech', width: 0.3, carrier: 20.9 },
  ];
  const system = {
    ...dimer,
    sites: [{ energy: 19.6 }, { energy: 19.9 }],
    relaxation: { opticalDephasingTime: 13, lifetime: 90 },
  };
  const exact = await datasetOf(natural(system, echo(pulses), { tolerance: 1e-7 }));
  expect(relativeError(await datasetOf(natural(system, echo(pulses))), exact)).toBeLessThan(1e-3);
});

test('an isotropic signal does not change when the molecule is turned', () =>
  check(8, aggregate, between(0, 6), async (system, angle) => {
    const turn = ([x, y, z]) => [
      z,
      x * Math.cos(angle) - y * Math.sin(angle),
      x * Math.sin(angle) + y * Math.cos(angle),
    ];
    const turned = { ...system, sites: system.sites.map((each) => ({ ...each, dipole: turn(each.dipole) })) };
    const experiment = echo(
      ['x', 'magic', [1, { im: 1 }, 0]].map((polarization) => gaussian({ polarization })),
      { analyzer: 'y' },
    );
    const [first, second] = [
      await datasetOf(natural(system, experiment)),
      await datasetOf(natural(turned, experiment)),
    ];
    expect(relativeError(first, second)).toBeLessThan(1e-5);
  }));

test('spectroscopic and natural units give the same signal', () =>
  check(5, aggregate, async (system) => {
    const { angular, boltzmann } = UNITS.spectroscopic;
    const spectroscopic = {
      ...system,
      sites: system.sites.map((each) => ({ ...each, energy: each.energy / angular })),
      couplings: system.couplings.map((each) => ({ ...each, value: each.value / angular })),
      temperature: system.temperature / (angular * boltzmann),
    };
    const converted = await datasetOf({
      system: spectroscopic,
      experiment: echo(gaussian({ carrier: 20 / angular })),
    });
    expect(relativeError(converted, await datasetOf(natural(system, echo(gaussian()))))).toBeLessThan(1e-6);
  }));

test('the opposite direction gives the conjugate polarization, since ρ is Hermitian', () =>
  check(6, aggregate, threePulses, async (system, pulses) => {
    const opposite = echo(pulses, {
      pulses: acting(pulses, [
        [1, 0],
        [0, 1],
        [0, 1],
      ]),
    });
    const [P, mirrored] = [
      await datasetOf(natural(system, echo(pulses))),
      await datasetOf(natural(system, opposite)),
    ];
    expect(relativeError({ re: P.re, im: P.im.map((value) => -value) }, mirrored)).toBeLessThan(1e-5);
  }));

test('diagrams and pathways each add up to the whole signal', () =>
  check(
    8,
    aggregate,
    threePulses,
    fc.constantFrom(REPHASING, NONREPHASING),
    async (system, pulses, interactions) => {
      const run = (split) =>
        runStudy(
          natural(system, echo(pulses, { pulses: acting(pulses, interactions), split }), { tolerance: 1e-6 }),
        );
      const whole = named(await run('none'), 'P');
      for (const [split, name] of [
        ['diagram', 'PByDiagram'],
        ['pathway', 'PByPathway'],
      ]) {
        const parts = named(await run(split), name);
        expect(
          relativeError(
            combination(...parts.axes[0].entries.map((_, index) => [1, entryOf(parts, index)])),
            whole,
          ),
        ).toBeLessThan(3e-6);
      }
    },
  ));

test('the trace is kept and populations stay positive', () =>
  check(15, aggregate, async (system) => {
    const withoutDecay = { ...system, relaxation: { ...system.relaxation, lifetime: undefined } };
    const result = await runStudy(
      natural(withoutDecay, {
        kind: 'dynamics',
        initial: { site: 1 },
        t: [0, 1, 30, 1e4],
        observables: { one: '1' },
      }),
    );
    expect(relativeError(named(result, 'one'), { re: [1, 1, 1, 1] })).toBeLessThan(1e-7);
    expect(Math.min(...named(result, 'populations').re)).toBeGreaterThan(-1e-9);
  }));

test('a harmonic aggregate has no nonlinear signal', async () => {
  const sites = [
    { energy: 19.7, dipole: [1, 0.2, 0] },
    { energy: 20.4, dipole: [0.3, 1, 0] },
  ];
  const withAnharmonicity = (anharmonicity) => ({
    kind: 'aggregate',
    sites: sites.map((each) => ({ ...each, anharmonicity })),
    couplings: [{ sites: [1, 2], value: 0.3 }],
    relaxation: { lifetime: 6 },
  });
  const size = async (anharmonicity) =>
    normOf(await datasetOf(natural(withAnharmonicity(anharmonicity), echo(gaussian()))));
  expect(await size(0)).toBeLessThan(1e-8 * (await size(0.3)));
});

test('the order of a grid does not matter', async () => {
  const system = fc.sample(aggregate, { seed: 3, numRuns: 1 })[0];
  const forward = await datasetOf(natural(system, echo(gaussian())));
  const reversed = echo(gaussian());
  const backward = await datasetOf(
    natural(system, {
      ...reversed,
      delays: reversed.delays.map((grid) => grid.toReversed()),
      t: reversed.t.toReversed(),
    }),
  );
  expect(relativeError({ re: backward.re.toReversed(), im: backward.im.toReversed() }, forward)).toBeLessThan(
    1e-5,
  );
});
