import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError, runStudy } from '../../src-core/index.ts';
import { estimateStudy } from '../../src-core/study/estimate.ts';
import { acting, REPHASING } from '../support/models.ts';

const good = {
  format: 1,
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
  experiment: {
    kind: 'polarization',
    pulses: acting({ shape: 'gaussian', sigma: 8, carrier: 12500, polarization: [1, 0, 0] }, REPHASING),
    delays: [{ start: 0, stop: 30, count: 2 }, [0]],
    t: { start: -30, stop: 300, count: 4 },
  },
  method: { kind: 'lindblad' },
};

/** The good study with a value at each dotted path, whose indices count from 0. */
function changed(changes) {
  const study = JSON.parse(JSON.stringify(good));
  for (const [path, value] of Object.entries(changes)) {
    const keys = path.split('.');
    const parent = keys.slice(0, -1).reduce((inner, key) => inner[key], study);
    if (value === undefined) delete parent[keys.at(-1)];
    else parent[keys.at(-1)] = value;
  }
  return study;
}

const many = (count, item) => Array.from({ length: count }, (_, index) => item(index));
const modes = (count) => many(count, () => ({ site: 1, frequency: 200, huangRhys: 0.5 }));
const levels = (fields) => ({
  system: {
    kind: 'levels',
    hamiltonian: [
      {
        operator: [
          [0, 0],
          [0, 12500],
        ],
      },
    ],
    dipole: { x: '|2><1|' },
    ...fields,
  },
});

test.each([
  [
    { 'system.sites.1': { enrgy: 1 } },
    /^system\.sites\[#2\]\.enrgy: is not a known key\. The nearest is "energy"/,
  ],
  [{ metod: {} }, /^metod: .*"method"/],
  [{ 'experiment.t': { start: 0, stop: 1, cout: 3 } }, /^experiment\.t\.cout: .*"count"/],
  [{ 'experiment.pulses.0.sigm': 3 }, /pulses\[#1\]\.sigm: .*"sigma"/],
  [{ 'system.kind': undefined, 'system.knid': 'aggregate' }, /^system\.kind: .*"knid"/],
  [{ 'experiment.kind': '2D' }, /^experiment\.kind: is "2D", but must be one of .*"2d"/],
  [{ 'method.propagator': 'euler' }, /^method\.propagator: .*"uf2"/],
  [{ format: 2, unheardOf: 1 }, /^format: .*newer Rephase/],
  [{ 'system.jumps.0.rate': -0.02 }, /^system\.jumps\[#1\]\.rate: must not be negative, but is -0.02/],
  [{ 'system.jumps.0.rate': 'J' }, /rate: must not be negative, but "J" comes to -80/],
  [{ 'system.relaxation': { lifetime: 0 } }, /lifetime: must be greater than 0/],
  [{ 'system.couplings.0.sites': [1, 3] }, /^system\.couplings\[#1\]\.sites: site 3 does not exist.*1 to 2/],
  [{ 'system.couplings.0.sites': [0, 1] }, /sites\[#1\]: must be at least 1/],
  [{ 'system.couplings.0.sites': [2, 2] }, /site 2 twice/],
  [{ 'system.couplings.1': { sites: [2, 1], value: 1 } }, /each pair once/],
  [{ 'system.jumps.0.operator': 'ad1 a3' }, /operator: site 3 does not exist/],
  [{ 'system.jumps.0.operator': 'b1' }, /mode 1 does not exist/],
  [{ 'system.jumps.0.operator': 'ad1a2' }, /Separate factors by spaces/],
  [{ 'system.sites.0.energy': NaN }, /^system\.sites\[#1\]\.energy: is NaN; give a finite number/],
  [{ 'system.sites.0.energy': null }, /energy: must be a number or text, but is null/],
  [{ 'system.sites.0.energy': undefined }, /energy: is missing/],
  [{ 'parameters.J.value': Infinity }, /^parameters\.J\.value: is Infinity/],
  [{ 'experiment.t': [0, NaN] }, /^experiment\.t\[#2\]: is NaN/],
  [{ 'system.sites.0.dipole': [1, 0] }, /dipole: has 2 entries, but needs 3/],
  [{ 'system.sites': [] }, /sites: has 0 entries/],
  [{ 'experiment.t': [] }, /^experiment\.t: the grid is empty/],
  [{ 'experiment.t.count': 0 }, /^experiment\.t\.count: the grid is empty/],
  [{ 'experiment.t.count': 2.5 }, /count: must be a whole number/],
  [{ 'experiment.t.count': 1e9 }, /count: must be at most/],
  [{ 'experiment.delays': [[0]] }, /3 pulses need 2/],
  [{ 'experiment.pulses.0.interactions': [1, 0] }, /add up to 3/],
  [{ 'experiment.pulses.0.fwhm': 3 }, /one of "fwhm" and "sigma"/],
  [{ 'experiment.pulses.0.polarization': [0, 0, 0] }, /polarization: is zero/],
  [{ 'experiment.pulses.0.chirp': 1e12 }, /check its size and unit/],
  [{ 'experiment.diagrams': ['Bu0 Ku1 Bd2'] }, /diagrams\[#1\]: "Bu0" is not an interaction/],
  [{ 'experiment.diagrams': ['Ku1 Bu2 Bd3'] }, /does not belong to this signal/],
  [{ 'method.propagator': 'wavefunction' }, /relaxes or dephases. Use uf2/],
  [{ sweep: { j: [1, 2] } }, /^sweep\.j: nothing in the study uses "j". Did you mean "J"/],
  [{ sweep: { J: [-1, -2] }, 'experiment.t.start': 'J' }, /^sweep: changes/],
  [{ 'system.sites.0.energy': 1e20, 'method.propagator': 'direct' }, /would take about .* years/],
  [{ 'experiment.broadening': 10 }, /broadening: acts on frequency axes/],
  [{ 'system.dipoleCoupling': {} }, /position: is missing/],
  [
    { 'system.sites': many(3, () => ({ energy: 1, disorder: 1 })), 'system.disorderCorrelation': -0.9 },
    /no distribution has/,
  ],
  [{ 'system.sites': many(2, () => ({ energy: 1, dipole: [0, 0, 0] })) }, /no dipole/],
  [
    { experiment: { kind: 'dynamics', initial: { site: 3 }, t: [0] } },
    /initial\.site: is 3, but there are only 2 sites/,
  ],
  [
    { experiment: { kind: 'dynamics', initial: { site: 1 }, t: [0], observables: { x: 'n5' } } },
    /observables\.x: site 5/,
  ],
  [{ experiment: { kind: '2d', waitingTimes: [-1] } }, /waitingTimes\[#1\]: must not be negative/],
  [
    levels({
      hamiltonian: [
        {
          operator: [
            [0, 1],
            [0, 1],
          ],
        },
      ],
    }),
    /not Hermitian/,
  ],
  [
    levels({
      dissipator: [
        [0, 0],
        [0, 0],
      ],
    }),
    /2 levels need 4/,
  ],
  [levels({ hamiltonian: [{ operator: [[0, 0], [0]] }] }), /must be square/],
  [
    { 'system.sites': many(3000, (index) => ({ energy: 12000 + index })) },
    /^system: is too large: .*4498500 states it needs about .* GB.*Use a lower "maxExcitations"/,
  ],
  [{ 'system.modes': modes(30), 'system.maxQuanta': 40 }, /too large.*"maxQuanta" below 40/],
  [
    { 'system.modes': modes(3), 'system.maxQuanta': 6, 'method.propagator': 'uf2' },
    /too large.*Use the "direct" propagator/,
  ],
  [
    { 'experiment.delays': many(2, () => ({ start: 0, stop: 1, count: 1e5 })) },
    /values in memory.*coarser grids/,
  ],
])('%j is refused', async (changes, message) => {
  const error = await runStudy(changed(changes)).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
  expect(error.message).not.toMatch(/\n|undefined/);
});

test.each([[null], [[]], ['study'], [undefined]])('%j is not a study', async (input) => {
  await expect(runStudy(input)).rejects.toThrow(/^A study/);
});

test('any value at any place gives an estimate or an input error', () => {
  const pathsIn = (value, prefix) =>
    typeof value === 'object'
      ? Object.entries(value).flatMap(([key, inner]) => [prefix + key, ...pathsIn(inner, `${prefix + key}.`)])
      : [];
  const odd = fc.constantFrom(
    0,
    -1,
    1e-300,
    1e300,
    1e25,
    0.5,
    '',
    'J',
    '1/0',
    [],
    {},
    [[]],
    null,
    undefined,
    true,
  );
  const property = fc.property(
    fc.constantFrom(...pathsIn(good, '')),
    fc.oneof(odd, fc.jsonValue({ maxDepth: 2 })),
    (path, value) => {
      try {
        const { seconds, bytes } = estimateStudy(changed({ [path]: value }));
        expect(seconds + bytes).toBeLessThan(Infinity);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    },
  );
  fc.assert(property, { seed: 11, numRuns: 1500 });
});
