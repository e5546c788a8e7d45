import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isotropicWeights } from '../../src-core/fields/orientation.ts';
import { gaussLegendre } from '../../src-core/numerics/quadrature.ts';
import { combination, datasetOf, relativeError } from '../support/measures.ts';
import { acting, dimer, gaussian, natural } from '../support/models.ts';
import { add, c, mul } from '../support/oracle.ts';

/** Rotations and weights that average any polynomial of this degree exactly: a product rule in the Euler angles. */
function rotations(degree) {
  const angles = Array.from({ length: degree + 1 }, (_, k) => (2 * Math.PI * k) / (degree + 1));
  const { nodes, weights } = gaussLegendre(degree / 2 + 1);
  const aboutZ = ([x, y, z], angle) => [
    x * Math.cos(angle) - y * Math.sin(angle),
    x * Math.sin(angle) + y * Math.cos(angle),
    z,
  ];
  const aboutY = ([x, y, z], cosine) => [
    x * cosine + z * Math.sqrt(1 - cosine ** 2),
    y,
    z * cosine - x * Math.sqrt(1 - cosine ** 2),
  ];
  return angles.flatMap((alpha) =>
    angles.flatMap((gamma) =>
      [...nodes].map((node, k) => ({
        weight: weights[k] / angles.length ** 2,
        turn: (vector) => aboutZ(aboutY(aboutZ(vector, gamma), 2 * node - 1), alpha),
      })),
    ),
  );
}

test.each([2, 4, 6, 8])(
  'weights of rank %i equal an average over rotations, for complex polarizations',
  (rank) => {
    const part = fc.integer({ min: -10, max: 10 }).map((value) => value / 10);
    const vector = fc.array(fc.record({ re: part, im: part }), { minLength: 3, maxLength: 3 });
    const paired = fc
      .array(fc.nat(2), { minLength: rank / 2, maxLength: rank / 2 })
      .map((axes) => [...axes, ...axes]);
    const axes = fc.oneof(paired, fc.array(fc.nat(2), { minLength: rank, maxLength: rank }));
    const property = fc.property(
      fc.array(vector, { minLength: rank, maxLength: rank }),
      axes,
      (laboratory, chosen) => {
        const terms = rotations(rank).map(({ weight, turn }) => {
          const turned = chosen.map((axis) => turn([0, 1, 2].map((k) => Number(k === axis))));
          return laboratory
            .map((field, slot) => field.map((value, k) => mul(value, c(turned[slot][k]))).reduce(add))
            .reduce(mul, c(weight));
        });
        const [actual, mean] = [isotropicWeights(laboratory)(chosen), terms.reduce(add)];
        expect(Math.hypot(actual.re - mean.re, actual.im - mean.im)).toBeLessThan(1e-11);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 20 });
  },
);

test('a fifth-order signal with circular and oblique pulses is the mean over turned molecules', async () => {
  const pulses = acting(
    [gaussian({ polarization: [1, { im: 1 }, 0] }), gaussian({ polarization: [0.6, 0, 0.8] })],
    [
      [2, 2],
      [1, 0],
    ],
  );
  const run = (system, average) =>
    datasetOf(
      natural(
        system,
        { kind: 'polarization', pulses, analyzer: [1, 0.5, 0], delays: [[1]], t: [0, 6], average },
        { pulsePoints: 12, propagator: 'uf2' },
      ),
    );
  const terms = [];
  for (const { weight, turn } of rotations(6)) {
    terms.push([
      weight,
      await run(
        { ...dimer, sites: dimer.sites.map((site) => ({ ...site, dipole: turn(site.dipole) })) },
        'none',
      ),
    ]);
  }
  expect(relativeError(await run(dimer, 'isotropic'), combination(...terms))).toBeLessThan(1e-10);
});
