/** Every tolerance is met over many random models and pulses. */
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { aggregate, echo, threePulses } from '../support/arbitraries.ts';
import { datasetOf, relativeError } from '../support/measures.ts';
import { natural, range } from '../support/models.ts';

const detection = range(18.5, 21.5, 13);

const EXPERIMENTS = [
  { name: 'polarization', numRuns: 150, experimentWith: (pulses) => echo(pulses) },
  {
    name: 'pump-probe',
    numRuns: 100,
    experimentWith: ([pump, probe]) => ({
      kind: 'pump-probe',
      pump,
      probe,
      delays: range(-8, 8, 17),
      detection,
    }),
  },
  {
    name: '2d',
    numRuns: 30,
    experimentWith: (pulses) => ({
      kind: '2d',
      pulses,
      waitingTimes: [0, 3, 30],
      excitation: detection,
      detection,
      average: 'none',
    }),
  },
];

describe.each(EXPERIMENTS)('$name', ({ numRuns, experimentWith }) => {
  test('meets each tolerance with each propagator', async () => {
    const property = fc.asyncProperty(aggregate, threePulses, async (system, pulses) => {
      const experiment = experimentWith(pulses);
      const exact = await datasetOf(natural(system, experiment, { propagator: 'uf2', tolerance: 1e-6 }));
      for (const [propagator, tolerance] of [
        ['uf2', 1e-2],
        ['uf2', 1e-3],
        ['direct', 1e-3],
        ['uf2', 3e-5],
      ]) {
        const result = await runStudy(natural(system, experiment, { propagator, tolerance }));
        expect(result.warnings).toEqual([]);
        expect(relativeError(result.datasets[0], exact), `${propagator} at ${tolerance}`).toBeLessThan(
          tolerance,
        );
      }
    });
    await fc.assert(property, { seed: 101, numRuns, endOnFailure: true });
  });
});
