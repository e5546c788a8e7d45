import { describe, expect, it } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { element, gap, named } from './support.ts';

const levels = (hamiltonian: string, jumps: object[], count = 2) => ({
  kind: 'levels',
  count,
  hamiltonian: [{ operator: hamiltonian }],
  jumps,
});

describe('steady-state', () => {
  it('saturates a two-level atom', async () => {
    const system = levels('-0.7 n2 - 1.5 |1><2| - 1.5 |2><1|', [{ operator: '|1><2|', rate: 2 }]);
    const experiment = { kind: 'steady-state', observables: { upper: 'n2', coherence: '|1><2|' } };
    const result = await runStudy({ units: 'natural', system, experiment });
    const denominator = 0.7 ** 2 + 1 + 4.5;
    const coherence = { re: [(-1.5 * 0.7) / denominator], im: [1.5 / denominator] };
    expect(named(result, 'upper').re[0]).toBeCloseTo(2.25 / denominator, 13);
    expect(named(result, 'coherence').im![0]).toBeCloseTo(coherence.im[0], 13);
    expect(gap(element(result, 2, 1), coherence)).toBeLessThan(1e-13);
    expect(result.warnings).toEqual([]);
  });

  it('follows the initial state where there are several', async () => {
    const jumps = [
      { operator: '|1><3|', rate: 1 },
      { operator: '|2><3|', rate: 3 },
    ];
    const experiment = { kind: 'steady-state', initial: { site: 3 } };
    const result = await runStudy({ units: 'natural', system: levels('n2 + 5 n3', jumps, 3), experiment });
    expect(gap(named(result, 'populations').re, [0.25, 0.75, 0])).toBeLessThan(1e-13);
    expect(result.warnings.join()).toMatch(/not unique/);
  });

  it('refuses a system that loses population', async () => {
    const system = {
      ...levels('|1><2| + |2><1|', []),
      decayRates: [
        [0, 1],
        [1, 2],
      ],
    };
    await expect(
      runStudy({ units: 'natural', system, experiment: { kind: 'steady-state' } }),
    ).rejects.toThrow(/loses or gains/);
  });

  it.each(['redfield', 'heom'])('is where the dynamics of a pumped dimer end, by %s', async (kind) => {
    const system = {
      kind: 'aggregate',
      sites: [12000, 12100].map((energy) => ({ energy, dipole: [1, 0, 0] })),
      couplings: [{ sites: [1, 2], value: 60 }],
      jumps: [
        { operator: 'ad2', rate: 0.004 },
        { operator: 'a1', rate: 0.01 },
      ],
      temperature: 300,
      baths: [{ kind: 'drude', reorganization: 20, correlationTime: 30 }],
    };
    const method = kind === 'heom' ? { kind, depth: 3, padeTerms: 0 } : { kind };
    const steady = await runStudy({ system, method, experiment: { kind: 'steady-state' } });
    const late = await runStudy({
      system,
      method,
      experiment: { kind: 'dynamics', initial: { site: 1 }, t: [6000] },
    });
    expect(gap(named(steady, 'populations').re, named(late, 'populations').re)).toBeLessThan(2e-4);
  });
});
