import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { meanReading } from '../../src-core/methods/many-body/readings.ts';
import { censusOf, expectationOf } from '../../src-core/methods/neural/flow.ts';
import { DensityNetwork, parameterCount } from '../../src-core/methods/neural/network.ts';
import { exactSums, metropolis } from '../../src-core/methods/neural/sampling.ts';
import { complex, magnitude, minus, reciprocal, scaled, times } from '../../src-core/numerics/complex.ts';
import { hermitianEigen } from '../../src-core/numerics/hermitian-eigen.ts';
import { dot } from '../../src-core/numerics/ket.ts';
import { matrixFrom } from '../../src-core/numerics/matrix.ts';
import { withScope } from '../../src-core/numerics/memory.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { SparseBuilder } from '../../src-core/numerics/sparse.ts';
import { datasetOf, errorOf, ISING, isingStudy, studyOf, xyzSteady } from './support.ts';

const shape = { spins: 3, hidden: 3, mixing: 2 };
const random = new Random(5);
const parameters = new Float64Array(parameterCount(shape)).map(() => 0.2 * random.normal());
const network = new DensityNetwork(shape, parameters);

function randomOperator() {
  const builder = new SparseBuilder(8, 8);
  for (let entry = 0; entry < 20; entry++)
    builder.add(random.integer(8), random.integer(8), random.normal(), random.normal());
  return builder.build();
}

test('any parameters give a Hermitian, positive matrix, and its logarithmic derivatives', () => {
  expect(parameterCount({ spins: 4, hidden: 4, mixing: 4 })).toBe(84);
  const values = withScope(
    (scope) =>
      hermitianEigen(
        scope,
        matrixFrom(scope, 8, 8, (row, column) => network.element(row, column)),
      ).values,
  );
  expect(values[0]).toBeGreaterThan(-1e-12);
  const derivatives = new Float64Array(2 * parameters.length);
  network.logDerivatives(1, 6, derivatives, 0, 2);
  parameters.forEach((_, index) => {
    const at = (change) =>
      new DensityNetwork(shape, parameters.with(index, parameters[index] + change)).element(1, 6);
    const slope = times(scaled(minus(at(1e-5), at(-1e-5)), 5e4), reciprocal(at(0)));
    expect(magnitude(minus(slope, complex(derivatives[2 * index], derivatives[2 * index + 1])))).toBeLessThan(
      1e-6,
    );
  });
});

test('sampled forces and observables agree with the exact sums within four standard errors', () => {
  const liouvillian = { drift: randomOperator(), jumps: [randomOperator()] };
  const observable = randomOperator();
  const estimatesBy = (sampler) => {
    const { derivatives, rates } = censusOf(
      liouvillian,
      network,
      sampler.elements(network),
      parameters.length,
    );
    const forces = Array.from(parameters, (_, at) =>
      complex(dot(rates, derivatives.subarray(at * rates.length, (at + 1) * rates.length))),
    );
    return [...forces, expectationOf(observable, network, sampler.diagonal(network))];
  };
  const walk = metropolis(3, liouvillian.drift, 2000, new Random(1));
  const runs = Array.from({ length: 30 }, () => estimatesBy(walk));
  estimatesBy(exactSums(3)).forEach((exact, at) => {
    const mean = meanReading(runs.map((run) => run[at]));
    expect(magnitude(minus(mean, exact))).toBeLessThan(4 * Math.sqrt(mean.variance));
  });
});

test('two XYZ spins have the exact steady state; and the pure one where Jy = Jx', async () => {
  const result = await runStudy(xyzSteady(2, 1, 1.5, { kind: 'neural' }));
  for (const name of ['Mz', 'Sxx0'])
    expect(errorOf(result, name, datasetOf(result, `${name}Exact`).re)).toBeLessThan(0.01);
  const { re } = datasetOf(result, 'residual');
  expect(re.at(-1)).toBeLessThan(re[0] / 10);
  expect(errorOf(await runStudy(xyzSteady(2, 1, 0.9, { kind: 'neural' })), 'Mz', [-1])).toBeLessThan(1e-3);
});

test('a sampled run has error bars, and one seed gives one result', async () => {
  const method = { kind: 'neural', sampling: 'metropolis', configurations: 100, iterations: 200 };
  const {
    system,
    experiment: { observables },
  } = isingStudy('santos_2', method);
  const [first, again, other] = await Promise.all(
    [1, 1, 2].map(async (seed) =>
      datasetOf(
        await runStudy(studyOf(system, { kind: 'steady-state', observables }, { ...method, seed })),
        'sz',
      ),
    ),
  );
  expect(again.re).toEqual(first.re);
  expect(other.re).not.toEqual(first.re);
  expect(first.standardError[0]).toBeLessThan(0.03);
  expect(Math.abs(first.re[0] - ISING.expected.santos_2.steady.sz)).toBeLessThan(
    0.01 + 4 * first.standardError[0],
  );
});

test('three levels fill two spins, and the spare state stays empty', async () => {
  const jump = (to, from) => ({
    operator: [0, 1, 2].map((row) => [0, 1, 2].map((column) => Number(row === to && column === from))),
    rate: 1,
  });
  const hamiltonian = [
    {
      operator: [
        [0, 0.8, 0],
        [0.8, 0.3, 0.6],
        [0, 0.6, 0],
      ],
    },
  ];
  const result = await runStudy(
    studyOf(
      { kind: 'levels', hamiltonian, jumps: [jump(0, 1), jump(1, 2)] },
      { kind: 'steady-state' },
      { kind: 'neural' },
    ),
  );
  expect(errorOf(result, 'populations', datasetOf(result, 'populationsExact').re)).toBeLessThan(0.02);
});

test.each([1, 2, 3, 10])(
  'a strong drive does not throw the network off, from the start of seed %d',
  async (seed) => {
    const example = JSON.parse(readFileSync('assets/examples/neural-saturation.json', 'utf8'));
    const sweep = { detuning: [1, 1.25, 1.5, 1.75] };
    const result = await runStudy({ ...example, sweep, method: { ...example.method, seed } });
    expect(errorOf(result, 'Excitations', datasetOf(result, 'ExcitationsExact').re)).toBeLessThan(0.02);
  },
);
