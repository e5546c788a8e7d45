import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import {
  aggregateWith,
  ANGULAR,
  drude,
  fmoDynamics,
  heomAt,
  heterodimer,
  inReferenceFrame,
  largestMiss,
  responseExperiment,
  turned,
} from '../support/bath-studies.ts';
import { datasetOf, named, relativeError, tabulated } from '../support/measures.ts';
import { reference } from '../support/reference-studies.ts';

describe('FMO populations computed with QuTiP', () => {
  const { model, expected, tolerance } = reference('heom-fmo-populations');
  const { hamiltonian, cases } = model;

  test.each(['kreisbeck_300K_depth4', 'kreisbeck_300K_depth6', 'kramer_300K_depth3', 'kramer_77K_depth3'])(
    '%s',
    async (name) => {
      const study = fmoDynamics(hamiltonian, cases[name], expected.t_fs);
      const result = await runStudy({
        ...study,
        experiment: { ...study.experiment, observables: { rho12: 'ad2 a1' } },
      });
      expect(result.settings.auxiliaryOperators).toBe(cases[name].ado_count);
      expect(largestMiss(named(result, 'populations'), { re: expected[name].populations })).toBeLessThan(
        tolerance.absolute,
      );
      expect(largestMiss(named(result, 'rho12'), expected[name].rho12)).toBeLessThan(tolerance.absolute);
    },
  );

  const withTraps = (site) => ({
    lifetime: '250 ps',
    ...([2, 3].includes(site) && { trappingTime: '2.5 ps' }),
  });

  test('with trapping and loss', async () => {
    const { t_fs, populations } = expected.trapping_depth4;
    const actual = await datasetOf(
      fmoDynamics(hamiltonian, cases.kreisbeck_300K_depth4, t_fs, withTraps),
      'populations',
    );
    expect(largestMiss(actual, { re: populations.map((row) => row.slice(0, 7)) })).toBeLessThan(
      tolerance.absolute,
    );
  });

  test.each(expected.trapping_times.rows.slice(0, 2))(
    'efficiency and trapping time for λ = $lambda_cm',
    async (row) => {
      const study = fmoDynamics(hamiltonian, { ...cases.kreisbeck_300K_depth4, ...row }, [0], withTraps);
      const result = await runStudy({ ...study, experiment: { kind: 'trapping' } });
      const start = row.start_site - 1;
      expect(Math.abs(named(result, 'efficiency').re[start] - row.efficiency)).toBeLessThan(
        tolerance.efficiency,
      );
      expect(Math.abs(named(result, 'trappingTime').re[start] / 1000 - row.trapping_time_ps)).toBeLessThan(
        tolerance.trapping_time_ps,
      );
    },
  );

  test('the automatic truncation meets its tolerance', async () => {
    const system = aggregateWith(
      hamiltonian.slice(0, 3).map((row) => row.slice(0, 3)),
      { temperature: 77, baths: [drude(35, 50)] },
    );
    const experiment = { kind: 'dynamics', initial: { site: 1 }, t: expected.t_fs };
    const result = await runStudy({ system, experiment, method: { kind: 'heom' } });
    const converged = await datasetOf({
      system,
      experiment,
      method: { kind: 'heom', depth: 5, padeTerms: 4 },
    });
    expect(relativeError(result.datasets[0], converged)).toBeLessThan(1e-3);
    expect(result.errorEstimate).toBeLessThan(1e-3);
    expect(result.settings.convergence).toMatch(/depth \d+ → .*; bath terms .*→/);
    expect(result.warnings).toEqual([]);
  });
});

describe('dimer spectra computed with QuTiP', () => {
  const { model, expected, tolerance } = reference('heom-dimer-spectra');
  const system = heterodimer(model);
  const method = heomAt(model);
  const t = expected.t_fs;
  const correlationOf = async (kind, given = method) =>
    turned(
      await datasetOf(
        { system, method: given, experiment: { kind, t, frequencies: [12500] } },
        'correlation',
      ),
      (at) => model.frame_cm * ANGULAR * t[at],
    );

  test.each(['absorption', 'fluorescence'])('%s', async (kind) => {
    expect(largestMiss(await correlationOf(kind), expected[kind])).toBeLessThan(tolerance.absolute);
    expect(largestMiss(await correlationOf(kind, { kind: 'heom' }), expected[kind])).toBeLessThan(5e-4);
  });

  test('circular dichroism, whose positions are in nm there', async () => {
    const { re, im } = await correlationOf('circular-dichroism');
    const inNanometres = { re: re.map((value) => value / 10), im: im.map((value) => value / 10) };
    expect(largestMiss(inNanometres, expected.circular_dichroism)).toBeLessThan(tolerance.absolute);
  });

  const grids = [expected.t1_fs, expected.t2_fs, expected.t3_fs];
  const indices = [1, 0, 2].map((axis) => [...grids[axis].keys()]);
  const cases = Object.keys(expected.response).flatMap((polarizations) =>
    ['RP', 'NR'].map((side) => [polarizations, side]),
  );

  async function largestPathwayMiss(polarizations, side, given) {
    const dataset = await datasetOf(
      { system, method: given, experiment: responseExperiment(side, grids, polarizations) },
      'PByPathway',
    );
    const valueAt = inReferenceFrame(dataset, side, grids, model.frame_cm);
    const misses = ['GSB', 'SE', 'ESA'].map((name, pathway) =>
      largestMiss(
        tabulated(indices, (...at) => valueAt(pathway, ...at)),
        expected.response[polarizations][`${name}_${side}`],
      ),
    );
    return Math.max(...misses);
  }

  test.each(cases)('third order, %s, %s', async (polarizations, side) => {
    expect(await largestPathwayMiss(polarizations, side, method)).toBeLessThan(tolerance.absolute);
  });

  test('third order with the automatic truncation', async () => {
    expect(await largestPathwayMiss('fixed', 'RP', { kind: 'heom' })).toBeLessThan(3e-3);
  });

  test('fluorescence over absorption falls as exp(−ω/kT)', async () => {
    const frequencies = [12300, 12400, 12500, 12600, 12700];
    const [absorbed, emitted] = await Promise.all(
      ['absorption', 'fluorescence'].map((kind) =>
        datasetOf({ system, method, experiment: { kind, frequencies, t: [0] } }, 'lineshape'),
      ),
    );
    const ratios = frequencies.map(
      (frequency, at) =>
        (emitted.re[at] / absorbed.re[at]) * Math.exp((frequency - 12500) / (0.6950348 * model.T_K)),
    );
    expect(Math.max(...ratios) / Math.min(...ratios)).toBeLessThan(1.02);
  });
});
