import { describe, expect, test } from 'vitest';
import { UNITS } from '../../src-core/data/units.ts';
import { runStudy } from '../../src-core/index.ts';
import { rationalFits } from '../../src-core/numerics/aaa.ts';
import { bandOf } from '../../src-core/systems/junction/band.ts';
import { LogarithmicTerms } from '../../src-core/systems/junction/lead-terms.ts';
import { andersonJunction, andersonTransient, lorentzian, transientMiss } from '../support/junctions.ts';
import { datasetOf, entryOf, named, relativeError, tabulated } from '../support/measures.ts';
import { closedDimer, natural, range } from '../support/models.ts';
import { reference } from '../support/reference-studies.ts';

const { model, expected, tolerance } = reference('heom-anderson');
const fermionic = (more = {}) => ({ kind: 'fermionic-heom', ...more });
const steady = (system, method?, biases = [0]) =>
  runStudy(natural(system, { kind: 'current-voltage', biases }, method));

describe('transients computed with QuTiP', () => {
  test.each(['noninteracting', 'interacting'])('%s', async (name) => {
    const result = await runStudy(andersonTransient(name));
    expect(result.settings.auxiliaryOperators).toBe(model[name].ado_count);
    expect(transientMiss(result, expected[name])).toBeLessThan(tolerance.absolute);
  });

  test('the steady current with repulsion, at the fourth tier', async () => {
    const result = await steady(andersonJunction('interacting'), fermionic({ padeTerms: 2, depth: 4 }));
    expect(named(result, 'current').re[0]).toBeCloseTo(
      tolerance.interacting_distance_from_converged.steady_current_depth_4,
      4,
    );
  });

  test('dropping small auxiliaries keeps the tolerance, with fewer of them', async () => {
    const [kept, dropped] = await Promise.all(
      [false, true].map((dropping) =>
        runStudy(andersonTransient('interacting', fermionic({ padeTerms: 2, depth: 4, dropping }))),
      ),
    );
    expect(relativeError(dropped.datasets[0], kept.datasets[0])).toBeLessThan(3e-4);
    expect(dropped.settings.elementsKept).toBeLessThan(0.8 * dropped.settings.elements);
  });
});

describe('exact results without repulsion', () => {
  test.each([
    [undefined, 1e-3],
    [1e-6, 1e-5],
  ])('the transient, by a rational fit at the tolerance %s', async (asked, allowed) => {
    const result = await runStudy(andersonTransient('noninteracting', { tolerance: asked }));
    expect(transientMiss(result, expected.noninteracting_exact)).toBeLessThan(allowed);
    expect(result.warnings).toEqual([]);
  });

  test('two spins give twice the steady state of one', async () => {
    const result = await steady({ ...andersonJunction('noninteracting'), spins: 2 }, { tolerance: 1e-6 });
    const { occupation, current_L } = expected.noninteracting_exact_steady;
    expect(named(result, 'occupation').re[0]).toBeCloseTo(2 * occupation, 5);
    expect([...named(result, 'current').re]).toEqual(
      [2 * current_L, -2 * current_L].map((value) => expect.closeTo(value, 5)),
    );
  });

  const cold = expected.exact_low_temperature.ye_2017_fig4;
  const coldAt = (energy) => ({
    kind: 'junction',
    energy,
    spins: 1,
    temperature: 0.01,
    leads: [lorentzian(1, 20), lorentzian(1, 20)],
  });

  test('the occupation and current of Ye et al. 2017, Fig. 4', async () => {
    const swept = await runStudy({
      ...natural(coldAt('level'), { kind: 'current-voltage' }),
      parameters: { level: 0 },
      sweep: { level: cold.eps },
    });
    expect(relativeError(named(swept, 'occupation'), { re: cold.equilibrium_occupation })).toBeLessThan(1e-3);
    const { current_L } = cold.steady_at_eps_minus3_mu_plus_minus1;
    expect(named(await steady(coldAt(-3), {}, [2]), 'current').re[0] / current_L).toBeCloseTo(1, 2);
  });

  test('eleven logarithmic terms come much closer to it than eleven Padé terms', async () => {
    const [logarithmic, pade] = await Promise.all(
      ['logarithmic', 'pade'].map((expansion) => steady(coldAt(-3), fermionic({ expansion, terms: 11 }))),
    );
    const missOf = (result) => Math.abs(named(result, 'occupation').re[0] - cold.equilibrium_occupation[0]);
    expect(missOf(logarithmic)).toBeLessThan(missOf(pade) / 5);
  });

  const { kT_eV, current_microampere } = expected.exact_low_temperature.dan_2023_fig13;

  test.each(kT_eV.map((kT, index) => [kT, current_microampere[index]]))(
    "Landauer's current between semi-elliptic leads at kT = %s eV",
    async (kT, current) => {
      const lead = { kind: 'semi-elliptic', coupling: '0.08 eV', halfWidth: '2 eV' };
      const system = {
        kind: 'junction',
        energy: '-0.5 eV',
        spins: 1,
        temperature: kT * 11604.518,
        leads: [lead, lead],
      };
      const { datasets, warnings } = await runStudy({
        system,
        experiment: { kind: 'current-voltage', biases: ['0.1 eV'] },
        method: { tolerance: 0.01 },
      });
      expect(Math.abs((2 * datasets[0].re[0]) / current - 1)).toBeLessThan(0.02);
      expect([datasets[0].unit, datasets[0].axes[0].unit, warnings]).toEqual(['µA', 'V', []]);
      expect(datasets[0].axes[0].values[0]).toBeCloseTo(0.1, 12);
    },
  );

  test.each([1, 2])('the Green function, with %i spins', async (spins) => {
    const system = { ...andersonJunction('noninteracting'), spins };
    const energies = range(-6, 6, 49);
    const result = await runStudy(
      natural(
        system,
        { kind: 'spectral-function', energies, t: range(0, 16, 801) },
        fermionic({ padeTerms: 2 }),
      ),
    );
    const exact = tabulated([energies], (energy) => {
      const [re, im] = system.leads.reduce(
        ([real, imaginary], { coupling, halfWidth, chemicalPotential }) => {
          const weight = (coupling * halfWidth) / 2 / ((energy - chemicalPotential) ** 2 + halfWidth ** 2);
          return [real - weight * (energy - chemicalPotential), imaginary + weight * halfWidth];
        },
        [energy - system.energy, 0],
      );
      return { re: re / (re * re + im * im), im: -im / (re * re + im * im) };
    });
    expect(relativeError(named(result, 'green'), exact)).toBeLessThan(1e-4);
    const { im } = named(result, 'greenInTime');
    expect(im[0]).toBeCloseTo(-1, 6);
    expect(0.02 * (im.reduce((a, b) => a + b) - im[0] / 2)).toBeCloseTo(exact.im[24], 3);
  });

  test('a ramp and an alternating bias, against a level among discrete lead states', async () => {
    const [halfWidth, temperature, energy] = [2, 0.5, 0.3];
    const t = range(0, 4, 9);
    const leads = [1, 0.5].map((coupling) => ({ kind: 'semi-elliptic', coupling, halfWidth }));
    const experiment = {
      kind: 'transport',
      start: 'empty',
      t,
      bias: 1.5,
      riseTime: 1,
      alternating: { amplitude: 0.8, period: 3 },
    };
    const actual = await datasetOf(
      natural({ kind: 'junction', energy, spins: 1, temperature, leads }, experiment),
      'occupation',
    );
    const biasAt = (time) => 1.5 * (1 - Math.exp(-time)) + 0.8 * Math.sin((2 * Math.PI * time) / 3);
    const states = leads.flatMap(({ coupling }, lead) =>
      range(Math.PI / 31, (30 * Math.PI) / 31, 30).map((angle) => ({
        energy: halfWidth * Math.cos(angle),
        share: 0.5 - lead,
        hopping: Math.sin(angle) * Math.sqrt((coupling * halfWidth) / 62),
      })),
    );
    // The level's own orbital, taken back to t = 0 by leapfrog steps, says which lead states have filled it.
    const occupationAt = (end) => {
      const [re, im] = [
        [1, ...states.map(() => 0)],
        [0, ...states.map(() => 0)],
      ];
      const push = (out, x, time, step) => {
        out[0] += step * states.reduce((sum, { hopping }, k) => sum + hopping * x[k + 1], energy * x[0]);
        states.forEach(
          (state, k) =>
            (out[k + 1] +=
              step * (state.hopping * x[0] + (state.energy + state.share * biasAt(time)) * x[k + 1])),
        );
      };
      for (let time = end - 0.0025; time > 0; time -= 0.005) {
        push(re, im, time, -0.0025);
        push(im, re, time, 0.005);
        push(re, im, time, -0.0025);
      }
      return states.reduce(
        (sum, state, k) =>
          sum + (re[k + 1] ** 2 + im[k + 1] ** 2) / (1 + Math.exp(state.energy / temperature)),
        0,
      );
    };
    expect(relativeError(actual, tabulated([t], occupationAt))).toBeLessThan(1e-3);
  });
});

describe('with repulsion', () => {
  const symmetric = (temperature) => ({
    kind: 'junction',
    energy: -2,
    repulsion: 4,
    temperature,
    leads: [lorentzian(0.5, 10), lorentzian(0.5, 10)],
  });

  test('the Kondo peak grows on cooling, and stays below the value of Friedel', async () => {
    const peakAt = async (temperature) =>
      (
        await datasetOf(
          natural(
            symmetric(temperature),
            { kind: 'spectral-function', energies: [0] },
            fermionic({ depth: 4, terms: 4 }),
          ),
        )
      ).re[0];
    const [warm, cool, cold] = [await peakAt(1), await peakAt(0.3), await peakAt(0.1)];
    expect(cool).toBeGreaterThan(1.2 * warm);
    expect(cold).toBeGreaterThan(1.5 * cool);
    expect(cold).toBeLessThan(2 / Math.PI);
  });

  test("the spectral function gives Meir and Wingreen's current", async () => {
    const leads = [lorentzian(0.6, 1e3), lorentzian(0.4, 1e3)];
    const system = { ...symmetric(1), energy: -1, leads };
    const method = fermionic({ depth: 3, padeTerms: 2 });
    const energies = range(-25, 25, 501);
    const { re } = await datasetOf(natural(system, { kind: 'spectral-function', energies, bias: 2 }, method));
    const window = (energy) => 1 / (1 + Math.exp(energy - 1)) - 1 / (1 + Math.exp(energy + 1));
    const current = 2 * 0.24 * 0.1 * energies.reduce((sum, energy, at) => sum + re[at] * window(energy), 0);
    expect(named(await steady(system, method, [2]), 'current').re[0] / current).toBeCloseTo(1, 2);
  });

  test('alike leads are merged without changing anything', async () => {
    const experiment = { kind: 'transport', start: 'empty', t: [0.5, 2] };
    const [merged, apart] = await Promise.all(
      [10, 10 + 1e-9].map((width) =>
        runStudy(
          natural(
            { ...symmetric(1), leads: [lorentzian(0.7, 10), lorentzian(0.3, width)] },
            experiment,
            fermionic({ depth: 3, padeTerms: 1 }),
          ),
        ),
      ),
    );
    expect(relativeError(merged.datasets[0], apart.datasets[0])).toBeLessThan(1e-6);
    expect(merged.settings.auxiliaryOperators).toBeLessThan(apart.settings.auxiliaryOperators / 6);
  });
});

describe('the expansions of a lead', () => {
  test.each([
    [
      0.1,
      2,
      3,
      81.7,
      5.2e-3,
      [
        [5, 0.29],
        [10, 0.02],
      ],
    ],
    // 1.824e-3 is from SciPy's adaptive quadrature, and 2.43e-3 stands the quoted 0.6e-3 above it.
    [
      0.01,
      6,
      4,
      74.3,
      2.43e-3,
      [
        [10, 0.83],
        [50, 1.824e-3],
      ],
    ],
  ])(
    'logarithmic terms at T = %s have the rate and the error of Ye et al. 2017',
    (temperature, pade, count, fastest, error, others) => {
      const fitter = new LogarithmicTerms(bandOf(lorentzian(1, 20), UNITS.natural, []).band, temperature);
      const terms = fitter.terms(pade, count);
      // Their Δ = 1 is a coupling of 2.
      const near = (value, wanted) => expect(Math.abs(value / wanted - 1)).toBeLessThan(0.03);
      near(terms[1 + pade].rate.re, fastest);
      near(4 * fitter.squaredError(terms), error);
      for (const [poles, own] of others) near(4 * fitter.squaredError(fitter.terms(poles, 0)), own);
    },
  );

  test.each([
    [1, 6],
    [0.05, 10],
    [0.01, 12],
  ])('AAA fits the Fermi function at T = %s to 0.001 with at most %i terms', (temperature, most) => {
    const positive = range(-4, Math.log10(200), 500).map((exponent) => 10 ** exponent);
    const points = Float64Array.from([0, ...positive, ...positive.map((point) => -point)]);
    const values = points.map((point) => -Math.tanh(point / (2 * temperature)) / 2);
    const { poles } = rationalFits(points, [{ values, weights: points.map(() => 1) }]).find(
      ({ error }) => error <= 1e-3,
    );
    expect(poles.filter(({ re, im }) => im > 1e-6 * Math.abs(re)).length).toBeLessThanOrEqual(most);
  });

  test.each([
    ['Lorentzian', lorentzian(1, 5)],
    [
      'tabulated',
      {
        kind: 'tabulated',
        energies: range(-6, 6, 121),
        values: range(-6, 6, 121).map((x) => Math.exp(-((x - 0.5) ** 2) / 3)),
      },
    ],
  ])('the curves of a %s lead at zero temperature lie on their fit', async (_name, lead) => {
    const result = await runStudy(
      natural(
        { kind: 'junction', energy: 0, leads: [lead] },
        { kind: 'lead', t: range(0.2, 3, 15) },
        { tolerance: 1e-4 },
      ),
    );
    const curves = entryOf(named(result, 'correlation'), 0);
    expect(relativeError(entryOf(curves, 1), entryOf(curves, 0))).toBeLessThan(0.01);
  });
});

test.each([
  [
    natural(andersonJunction('interacting'), { kind: 'absorption' }),
    /experiment.kind: does not apply to a junction/,
  ],
  [natural(closedDimer, { kind: 'current-voltage' }), /needs a system whose "kind" is "junction"/],
  [andersonTransient('interacting', { kind: 'heom' }), /a junction needs "fermionic-heom"/],
  [
    andersonTransient('interacting', fermionic({ padeTerms: 9, depth: 6 })),
    /too large.* GB.*"depth" below 6/,
  ],
  [
    natural(
      { ...andersonJunction('interacting'), temperature: 0 },
      { kind: 'lead' },
      fermionic({ padeTerms: 2 }),
    ),
    /needs Lorentzian leads and a "temperature"/,
  ],
])('what cannot be done is refused: %#', async (study, message) => {
  await expect(runStudy(study)).rejects.toThrow(message);
});
