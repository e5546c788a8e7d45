import fc from 'fast-check';
import { expect, test } from 'vitest';
import { aggregateFromShape, excitonsOf, runStudy } from '../../src-core/index.ts';

/** 1 D²/Å³ in cm⁻¹, from SI constants. */
const COULOMB =
  3.33564095e-30 ** 2 / (4 * Math.PI * 8.8541878128e-12 * 1e-30) / (6.62607015e-34 * 2.99792458e10);

const excitonsIn = (system) => excitonsOf({ system, experiment: { kind: 'absorption' } });
const built = (shape) => excitonsIn(aggregateFromShape(shape));
const ascending = (values: number[]) => values.sort((a, b) => a - b);
const counted = <Item>(count: number, make: (k: number) => Item) =>
  Array.from({ length: count }, (_, k) => make(k));
const near = (values: number[], digits = 6) => values.map((value) => expect.closeTo(value, digits));
const standingWaves = (count: number) =>
  counted(count, (k) => 2 * Math.cos((Math.PI * (k + 1)) / (count + 1)));

test('a head-to-tail dimer is bright below, and a side-by-side one above', () => {
  const pair = { shape: 'dimer', energy: 12000, secondEnergy: 12000, dipole: 3, spacing: 10 };
  const scale = (9 * COULOMB) / 1000;
  const inLine = built({ ...pair, secondAngle: 0 });
  expect([...inLine.energies, ...inLine.strengths]).toEqual(
    near([12000 - 2 * scale, 12000 + 2 * scale, 18, 0], 4),
  );
  const twisted = built({ ...pair, angle: 90, secondAngle: 90, twist: 60 });
  expect([...twisted.energies, ...twisted.strengths]).toEqual(
    near([12000 - scale / 2, 12000 + scale / 2, 4.5, 13.5], 4),
  );
});

test('screening by distance multiplies the coupling by 1/ε + A exp(−R/ℓ)', () => {
  const system = aggregateFromShape({ shape: 'dimer', secondEnergy: 12350, secondAngle: 0, spacing: 10 });
  const dipoleCoupling = { permittivity: 2, screening: { amplitude: 3, length: 5 } };
  const { energies } = excitonsIn({ ...system, dipoleCoupling });
  expect(energies[1] - energies[0]).toBeCloseTo(((4 * 16 * COULOMB) / 1000) * (0.5 + 3 * Math.exp(-2)), 4);
});

test('a chain of neighbours has standing waves, and none couples at the magic angle', () => {
  const chain = built({ shape: 'chain', count: 9, coupling: -100, dipole: 1 });
  expect([...chain.energies]).toEqual(near(standingWaves(9).map((wave) => 12500 - 100 * wave)));
  expect(chain.strengths[0]).toBeCloseTo(2 / 10 / Math.tan(Math.PI / 20) ** 2, 8);
  expect(chain.participations[0]).toBeCloseTo(20 / 3, 8);
  const magic = built({ shape: 'chain', angle: (Math.acos(3 ** -0.5) * 180) / Math.PI });
  expect([...magic.energies]).toEqual(
    near(
      counted(10, () => 12500),
      3,
    ),
  );
});

test('a ring of tangent dipoles has Bloch waves, and only k = ±1 absorbs', () => {
  const [count, radius] = [12, 20];
  const couplingAt = (step: number) => {
    const half = (Math.PI * step) / count;
    return (
      (16 * COULOMB * (Math.cos(2 * half) - 3 * Math.cos(half) ** 2)) / (2 * radius * Math.sin(half)) ** 3
    );
  };
  const band = (k: number) =>
    counted(count - 1, (m) => couplingAt(m + 1) * Math.cos((2 * Math.PI * k * (m + 1)) / count)).reduce(
      (a, b) => a + b,
      12500,
    );
  const ring = built({ shape: 'ring', count, radius });
  expect([...ring.energies]).toEqual(near(ascending(counted(count, band)), 3));
  expect([...ring.strengths]).toEqual(
    near(
      counted(count, (k) => (k === 1 || k === 2 ? 96 : 0)),
      4,
    ),
  );
  const closed = built({ shape: 'ring', count: 4, coupling: 50 });
  expect([...closed.energies]).toEqual(near([12400, 12500, 12500, 12600]));
});

test('a helix is right-handed, and a lattice has the sums of its chains', () => {
  const helix = aggregateFromShape({
    shape: 'helix',
    count: 3,
    radius: 5,
    rise: 2,
    twist: 90,
    tilt: 30,
    dipole: 2,
    centre: [0, 0, 10],
  });
  expect(helix.sites[1]).toEqual({ energy: 12500, position: [0, 5, 10], dipole: [-1.732051, 0, 1] });
  expect(helix.sites[2].position).toEqual([-5, 0, 12]);
  const lattice = built({ shape: 'lattice', columns: 4, rows: 3, layers: 2, coupling: 10 });
  const sums = standingWaves(4).flatMap((x) =>
    standingWaves(3).flatMap((y) => standingWaves(2).map((z) => x + y + z)),
  );
  expect([...lattice.energies]).toEqual(near(ascending(sums.map((sum) => 12500 + 10 * sum))));
});

test('excitons keep the total dipole strength and the mean energy', () => {
  const angle = fc.integer({ min: -180, max: 180 });
  const shapes = fc.record({
    shape: fc.constantFrom('chain', 'ring', 'helix'),
    count: fc.integer({ min: 1, max: 30 }),
    angle,
    tilt: angle,
    alternation: angle,
  });
  const property = fc.property(shapes, (shape) => {
    const { energies, strengths } = built(shape);
    const means = [energies, strengths].map((values) => values.reduce((a, b) => a + b) / shape.count);
    expect(means).toEqual(near([12500, 16], 4));
  });
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test("the sticks add up to the engine's dipole correlation", async () => {
  const system = aggregateFromShape({ shape: 'helix', count: 6, tilt: 25 });
  const { energies, strengths } = excitonsIn(system);
  const { datasets } = await runStudy({ system, experiment: { kind: 'absorption', t: [0, 50] } });
  const phasePerWavenumber = 2 * Math.PI * 2.99792458e-5 * 50;
  const expected = energies.reduce(
    (sum, energy, k) => sum + (strengths[k] / 3) * Math.cos(energy * phasePerWavenumber),
    0,
  );
  expect(datasets.find(({ name }) => name === 'correlation').re[1]).toBeCloseTo(expected, 3);
});

test.each([
  [{ shape: 'ring', radios: 3 }, /radios: is not a known key. The nearest is "radius"/],
  [{ shape: 'chain', spacing: 0 }, /spacing: must be greater than 0/],
  [{ shape: 'chain', count: 1e9 }, /count: must be at most 10000/],
  [{ shape: 'lattice', columns: 1000, rows: 1000 }, /1000000 sites; the most is 10000/],
  [{ shape: 'chain', count: 3000 }, /at most 2500 sites/],
])('refuses %j', (shape, message) => expect(() => built(shape)).toThrow(message));
