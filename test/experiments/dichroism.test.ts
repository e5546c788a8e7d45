import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { combination, datasetOf, named, normOf, relativeError, tabulated } from '../support/measures.ts';
import { dimer, monomer, natural, range } from '../support/models.ts';

describe('circular dichroism', () => {
  const sites = [
    { energy: 12000, dipole: [6, 0, 0], position: [0, 0, 0] },
    { energy: 12200, dipole: [3, 4, 0], position: [2, 3, 9] },
  ];
  const frequencies = range(11500, 12700, 121);
  const studyOf = (change = (site) => site, method = {}) => ({
    system: {
      kind: 'aggregate',
      sites: sites.map(change),
      dipoleCoupling: {},
      relaxation: { opticalDephasingTime: 200 },
    },
    experiment: { kind: 'circular-dichroism', frequencies, t: [0, 10] },
    method,
  });

  test.each(['uf2', 'direct'])('is a couplet of Rosenfeld strengths, by %s', async (propagator) => {
    // Energies and rotational factors of this dimer by Quantarhei 0.0.69; ∫ Δε/ν dν = R/(2.297e-3 D²) per band.
    const bands = [
      [11982.681452, 56.475646],
      [12217.318548, -56.475646],
    ];
    const width = 1 / (200 * 1.883651567e-4);
    const expected = tabulated([frequencies], (frequency) =>
      bands.reduce((sum, [centre, factor]) => {
        const strength = Math.PI * frequency * 1e-8 * factor;
        const shape = width / Math.PI / ((frequency - centre) ** 2 + width ** 2);
        return sum + (frequency * strength * shape) / 2.2965e-3;
      }, 0),
    );
    const spectrum = await datasetOf(studyOf(undefined, { propagator }));
    expect(relativeError(spectrum, expected)).toBeLessThan(2e-4);
    expect(spectrum.unit).toBe('M⁻¹ cm⁻¹');
  });

  test('obeys the sum rule', async () => {
    const { re, im } = await datasetOf(studyOf(), 'correlation');
    expect(Math.hypot(re[0], im[0])).toBeLessThan(1e-12 * Math.hypot(re[1], im[1]));
  });

  test('does not depend on the origin, and changes sign in a mirror', async () => {
    const mirror = ([x, y, z]) => [x, -y, z];
    const [original, shifted, mirrored] = await Promise.all(
      [
        studyOf(),
        studyOf((site) => ({ ...site, position: site.position.map((value, axis) => value + 50 * axis) })),
        studyOf((site) => ({ ...site, dipole: mirror(site.dipole), position: mirror(site.position) })),
      ].map((study) => datasetOf(study)),
    );
    expect(relativeError(shifted, original)).toBeLessThan(1e-10);
    expect(relativeError(mirrored, combination([-1, original]))).toBeLessThan(1e-10);
  });

  test('vanishes in a plane, and needs positions', async () => {
    const flat = studyOf((site) => ({ ...site, position: [site.position[0], site.position[2], 0] }));
    expect(normOf(await datasetOf(flat))).toBe(0);
    await expect(runStudy(natural(dimer, { kind: 'circular-dichroism' }))).rejects.toThrow(
      /sites\[#1\]\.position.*needs the position/,
    );
  });
});

describe('linear dichroism', () => {
  const angle = 0.4;
  const axis = [2 * Math.cos(angle), 0, 2 * Math.sin(angle)];
  const legendre = (3 * Math.cos(angle) ** 2 - 1) / 2;

  test.each([
    ['rod', 1, 3 * legendre],
    ['disc', 0.5, -1.5 * legendre],
  ])('of one dipole in a %s is 3 S P₂(cos θ) of its absorption', async (alignment, orderParameter, ratio) => {
    const experiment = {
      kind: 'linear-dichroism',
      axis,
      alignment,
      orderParameter,
      frequencies: [19.8, 20, 60],
    };
    const result = await runStudy(natural(monomer, experiment));
    const absorption = named(result, 'absorption');
    expect(relativeError(result.datasets[0], combination([ratio, absorption]))).toBeLessThan(1e-10);
    expect([...named(result, 'reduced').re]).toEqual([
      expect.closeTo(ratio, 9),
      expect.closeTo(ratio, 9),
      NaN,
    ]);
  });

  test('of a dimer is the absorption along the axis less the mean of that across it', async () => {
    const frequencies = range(18, 22, 21);
    const along = (polarization) =>
      datasetOf(natural(dimer, { kind: 'absorption', frequencies, polarization, average: 'none' }));
    const expected = combination([1, await along('z')], [-0.5, await along('x')], [-0.5, await along('y')]);
    const spectrum = await datasetOf(natural(dimer, { kind: 'linear-dichroism', frequencies }));
    expect(relativeError(spectrum, expected)).toBeLessThan(1e-10);
  });
});
