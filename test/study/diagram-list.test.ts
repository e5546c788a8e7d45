import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ACTIONS, diagramName, parseDiagram } from '../../src-core/fields/diagrams.ts';
import { listDiagrams, runStudy } from '../../src-core/index.ts';
import { signalOfDiagram } from '../../src-core/study/contributions.ts';
import { signalsOf } from '../../src-core/study/diagram-list.ts';
import { OpenStudy } from '../../src-core/study/open.ts';
import { datasetOf, normOf, relativeError } from '../support/measures.ts';
import { acting, dimer, gaussian, impulsive, monomer, natural, REPHASING } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const { expected } = reference('diagram-counts');
const fromOne = (name) => name.replace(/\d+/g, (pulse) => `${Number(pulse) + 1}`);
const namesOf = (diagrams) => diagrams.map(({ name }) => name).sort();
const listed = (experiment, system: object = dimer) => listDiagrams(natural(system, experiment)).diagrams;
const echo = (pulse, delays) => ({ kind: 'polarization', pulses: acting(pulse, REPHASING), delays, t: [1] });
const ladder = { ...dimer, relaxation: { lifetime: 50 } };

describe('the list', () => {
  test('of an impulsive 2D spectrum is the six of the textbooks', () => {
    const diagrams = listed({ kind: '2d', waitingTimes: [0, 5] });
    expect(diagrams.map(({ signal, direction, kind, name }) => [signal, direction, kind, name])).toEqual([
      ['Rephasing', '−k₁ + k₂ + k₃', 'bleach', 'Bu1 Bd2 Ku3'],
      ['Rephasing', '−k₁ + k₂ + k₃', 'stimulated emission', 'Bu1 Ku2 Bd3'],
      ['Rephasing', '−k₁ + k₂ + k₃', 'excited-state absorption', 'Bu1 Ku2 Ku3'],
      ['Non-rephasing', 'k₁ − k₂ + k₃', 'bleach', 'Ku1 Kd2 Ku3'],
      ['Non-rephasing', 'k₁ − k₂ + k₃', 'stimulated emission', 'Ku1 Bu2 Bd3'],
      ['Non-rephasing', 'k₁ − k₂ + k₃', 'excited-state absorption', 'Ku1 Bu2 Ku3'],
    ]);
    expect(diagrams.filter(({ needsOverlap, isOn }) => needsOverlap || !isOn)).toEqual([]);
  });

  test.each([
    ['time_ordered', [[40], [40]]],
    ['first_two_overlap', [[1], [40]]],
    ['all_overlap', [[1], [1]]],
  ])('with pulses %s is that of UFSS, and marks all but the time-ordered', (timing, delays) => {
    const diagrams = listed(echo(gaussian(), delays));
    const lists = expected.rephasing_2d;
    expect(namesOf(diagrams)).toEqual(lists[timing].list[2].map(fromOne).sort());
    expect(namesOf(diagrams.filter(({ needsOverlap }) => !needsOverlap))).toEqual(
      lists.time_ordered.list[2].map(fromOne).sort(),
    );
  });

  test('at the seventh order has the counts of Rose and Krich', () => {
    const experiment = { kind: 'pump-probe', order: 7, pump: gaussian(), probe: gaussian(), delays: [0] };
    const diagrams = listed(experiment, ladder);
    expect([diagrams.length, diagrams.filter(({ needsOverlap }) => !needsOverlap).length]).toEqual([
      3584, 570,
    ]);
  });

  test('is cut short, and says so, where there are millions', () => {
    const pulses = acting(gaussian(), [
      [3, 3],
      [4, 4],
      [1, 0],
    ]);
    const study = natural(ladder, { ...echo(gaussian(), [[0], [0]]), pulses, average: 'none' });
    const { diagrams, isComplete } = listDiagrams(study);
    expect([diagrams.length, isComplete]).toEqual([4000, false]);
  });

  test.each([
    ['absorption', { kind: 'absorption' }, [['Ku1', 'absorption', 0]]],
    ['fluorescence', { kind: 'fluorescence' }, [['Bd1', 'emission', 1]]],
    ['dynamics', { kind: 'dynamics', initial: { site: 1 }, t: [0] }, []],
  ])('of %s', (_kind, experiment, wanted) => {
    expect(
      listed(experiment).map(({ name, kind, startingManifold }) => [name, kind, startingManifold]),
    ).toEqual(wanted);
  });

  test('covers every point of a sweep', () => {
    const study = natural(dimer, echo(gaussian({ sigma: 'width' }), [[40], [40]]));
    const count = (width) =>
      listDiagrams({ ...study, parameters: { width: 1 }, sweep: { width } }).diagrams.length;
    expect([count([1, 2]), count([1, 20])]).toEqual([3, 16]);
  });

  test('keeps a named diagram that the pulses no longer allow, and says why it is zero', () => {
    const diagrams = listed({ ...echo(gaussian(), [[40], [40]]), diagrams: ['Ku2  Bu1 Bd3', 'Bu1 Bd2 Ku3'] });
    expect(diagrams.filter(({ isOn }) => isOn)).toMatchObject([
      { name: 'Bu1 Bd2 Ku3' },
      { name: 'Ku2 Bu1 Bd3', whyZero: expect.stringMatching(/Pulse 2 cannot act before pulse 1/) },
    ]);
    expect(diagrams).toHaveLength(4);
  });
});

describe('against the engine', () => {
  const grids = { excitation: [19.5, 20.5], detection: [19.5, 20.5] };
  const experiments = [
    { kind: '2d', waitingTimes: [0], pulses: gaussian(), ...grids },
    { kind: '2d-fluorescence', waitingTimes: [3], ...grids },
    { kind: '2d-double-quantum', ...grids },
    { kind: 'pump-probe', delays: [-2, 2], detection: [20] },
    { kind: 'pump-probe', delays: [-1, 1], pump: gaussian(), detection: [20] },
  ];

  test.each(experiments)('the diagrams of $kind, kind by kind, make up its pathways', async (experiment) => {
    const diagrams = listed(experiment);
    const [byDiagram, byPathway] = await Promise.all(
      ['diagram', 'pathway'].map((split) => runStudy(natural(dimer, { ...experiment, split }))),
    );
    const splits = byDiagram.datasets.filter(({ name }) => name.endsWith('ByDiagram'));
    expect(splits.flatMap(({ axes }) => axes[0].entries).sort()).toEqual(namesOf(diagrams));
    for (const { name, axes } of splits) {
      const pathways = byPathway.datasets.find((other) => other.name === name.replace('Diagram', 'Pathway'));
      const re = pathways.axes[0].entries.flatMap((pathway) =>
        diagrams
          .filter(({ kind, name: own }) => kind === pathway && axes[0].entries.includes(own))
          .map((diagram) => signalOfDiagram(byDiagram, diagram.name).re)
          .reduce(
            (total, values) => total.map((value, index) => value + values[index]),
            Array.from({ length: pathways.re.length / 4 }, () => 0),
          ),
      );
      expect(relativeError({ re }, { re: pathways.re })).toBeLessThan(1e-3);
    }
  });

  test('a probe before the pump needs no overlap, and nothing comes between the interactions of an impulse', async () => {
    const experiment = { kind: 'pump-probe', delays: [-2, 2], detection: [20] };
    const diagrams = listed(experiment);
    expect(diagrams.filter(({ needsOverlap }) => needsOverlap)).toEqual([]);
    expect(namesOf(diagrams)).toContain('Ku2 Kd1 Ku1');
    expect(namesOf(diagrams)).not.toContain('Ku1 Ku2 Kd1');
    expect(normOf(await datasetOf(natural(dimer, { ...experiment, diagrams: ['Ku1 Ku2 Kd1'] })))).toBe(0);
  });
});

describe('building by hand', () => {
  const signalOf = (experiment, system: object = dimer) =>
    signalsOf(new OpenStudy(natural(system, experiment)))[0];
  const apart = echo(gaussian(), [[40], [40]]);
  const action = { kind: '2d-fluorescence', waitingTimes: [0] };

  test.each([
    ['Ku1', apart, dimer, /must act as −k₁ .* −k₁ \+ k₂ \+ k₃: it can only take the ket down or the bra up/],
    ['Kd1', apart, dimer, /ket is in the ground state/],
    ['Ku2', apart, dimer, /Pulse 2 cannot act before pulse 1/],
    ['Bu1 Bu1', apart, dimer, /Pulse 1 has acted as often/],
    ['Bu1 Ku2 Ku3', apart, monomer, /no states with 2 excitations/],
    ['Bu1 Bd2 Ku3 Kd4', action, dimer, /ends in the ground state/],
    ['Bu1 Ku2 Bd3 Kd4', action, dimer, /ends in the ground state/],
    ['Ku1 Ku2', { kind: 'pump-probe', delays: [-2, 2] }, dimer, /Pulse 1 is impulsive/],
    [
      'Ku1 Ku1',
      {
        ...echo(impulsive(), [[1]]),
        pulses: acting(impulsive(), [
          [2, 0],
          [0, 1],
        ]),
      },
      monomer,
      /cannot go higher/,
    ],
    [
      'Ku1',
      {
        ...echo(impulsive(), [[1]]),
        pulses: acting(impulsive(), [
          [2, 0],
          [0, 1],
        ]),
      },
      monomer,
      /No diagram can be finished/,
    ],
  ])('the last step of %s is refused with its reason', (name, experiment, system, reason) => {
    const steps = parseDiagram(name, []);
    expect(signalOf(experiment, system).reasonAgainst(steps.slice(0, -1), steps.at(-1))).toMatch(reason);
  });

  test('the steps that are allowed lead to exactly the diagrams listed, described alike', () => {
    const pulse = fc.constantFrom(gaussian(), impulsive());
    const delay = fc.uniqueArray(fc.constantFrom(-40, -1, 0, 1, 40), { minLength: 1, maxLength: 2 });
    const systems = fc.constantFrom<object>(monomer, dimer, ladder);
    const property = fc.property(
      fc.tuple(pulse, pulse, pulse),
      fc.tuple(delay, delay),
      systems,
      (pulses, delays, system) => {
        const signal = signalOf(echo(pulses, delays), system);
        const steps = [0, 1, 2].flatMap((index) => ACTIONS.map((kind) => ({ action: kind, pulse: index })));
        const extend = (begun) =>
          steps.filter((step) => !signal.reasonAgainst(begun, step)).map((step) => [...begun, step]);
        const built = [[]].flatMap(extend).flatMap(extend).flatMap(extend);
        const diagrams = listed(echo(pulses, delays), system);
        expect(built.map(diagramName).sort()).toEqual(namesOf(diagrams));
        expect(diagrams).toEqual(expect.arrayContaining(built.map((diagram) => signal.describe(diagram))));
      },
    );
    fc.assert(property, { seed: 3, numRuns: 60 });
  });
});
