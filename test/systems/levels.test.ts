import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { datasetOf, relativeError } from '../support/measures.ts';
import { acting, gaussian, natural, range, REPHASING } from '../support/models.ts';
import { c, dagger, dot, loweringOperators, matrix, sum } from '../support/oracle.ts';
import { reference, studyOf } from '../support/reference-studies.ts';

const { model, expected } = reference('uf2-dimer-2d');
const name = 'rephasing_fixed_xxxx_with_decay_to_ground';
const study = studyOf(model, model.signals[name], { tolerance: 1e-6 });

const [a0, a1] = loweringOperators([2, 2]);
const operators = { a0, a1, ad0: dagger(a0), ad1: dagger(a1) };
const operatorOf = (terms) =>
  sum(
    ...terms.map(([factor, product]) => [
      factor,
      dot(...product.split(' ').map((symbol) => operators[symbol])),
    ]),
  );
const hamiltonian = operatorOf([
  [19.6, 'ad0 a0'],
  [20.5, 'ad1 a1'],
  [0.35, 'ad0 a1'],
  [0.35, 'ad1 a0'],
]);
const jumps = model.signals[name].lindblad.map(({ operator, rate }) => ({
  operator: operatorOf(operator),
  rate,
}));
const raising = operatorOf([
  [1, 'ad0'],
  [0.4, 'ad1'],
]);

const indices = (count) => [...Array(count).keys()];
const partsOf = (size, at) => ({
  re: indices(size).map((i) => indices(size).map((j) => at(i, j, 0))),
  im: indices(size).map((i) => indices(size).map((j) => at(i, j, 1))),
});
const typed = (a) => partsOf(4, (i, j, part) => a[2 * (4 * i + j) + part]);

/** The matrix of a map of ρ, from what it does to each |k⟩⟨l|. */
function superoperator(map) {
  const images = indices(16).map((element) =>
    map(matrix(indices(4).map((k) => indices(4).map((l) => Number(4 * k + l === element))))),
  );
  return partsOf(16, (row, column, part) => images[column][2 * row + part]);
}

const dissipate = (rho) =>
  sum(
    ...jumps.flatMap(({ operator: o, rate }) => [
      [rate, dot(o, rho, dagger(o))],
      [-rate / 2, dot(dagger(o), o, rho)],
      [-rate / 2, dot(rho, dagger(o), o)],
    ]),
  );
const move = (rho) =>
  sum([c(0, -1), dot(hamiltonian, rho)], [c(0, 1), dot(rho, hamiltonian)], [1, dissipate(rho)]);

const own = { hamiltonian: [{ operator: typed(hamiltonian) }] };

test.each([
  [
    'jumps and a Hermitian dipole',
    {
      ...own,
      jumps: jumps.map(({ operator, rate }) => ({ operator: typed(operator), rate })),
      dipole: { x: typed(sum([1, raising], [1, dagger(raising)])) },
    },
  ],
  ['a dissipator', { ...own, dissipator: superoperator(dissipate), manifolds: [0, 1, 1, 2] }],
  ['a whole Liouvillian', { liouvillian: superoperator(move) }],
])('the reference dimer typed as matrices, with %s', async (_name, fields) => {
  const system = { kind: 'levels', dipole: { x: typed(raising) }, ...fields };
  expect(relativeError(await datasetOf({ ...study, system }), expected[name])).toBeLessThan(1e-5);
});

test('a dark level joins the manifold nearest in energy, and a shelved population keeps the bleach', async () => {
  const system = {
    kind: 'levels',
    count: 3,
    hamiltonian: [{ operator: 'n2', coefficient: 20 }, { operator: '17 n3' }],
    dipole: { x: '|2><1| + |1><2|' },
    jumps: [{ operator: '|3><2|', rate: 0.5 }],
  };
  const result = await runStudy(natural(system, { kind: 'pump-probe', delays: [0, 100], detection: [20] }));
  expect(result.settings.statesByManifold).toBe('1, 2');
  expect(result.datasets[0].re[1] / result.datasets[0].re[0]).toBeCloseTo(0.5, 8);
});

test('a permanent dipole is left out, with a warning', async () => {
  const system = {
    kind: 'levels',
    hamiltonian: [
      {
        operator: [
          [0, 0],
          [0, 20],
        ],
      },
    ],
    dipole: {
      x: [
        [0, 1],
        [1, 3],
      ],
    },
    decayRates: [
      [0, 0.2],
      [0.2, 0],
    ],
  };
  const result = await runStudy(
    natural(system, {
      kind: 'polarization',
      pulses: acting(gaussian(), REPHASING),
      delays: [[0], [0]],
      t: range(0, 3, 4),
    }),
  );
  expect(result.warnings.join()).toMatch(/rotating-wave/);
});
