import { expect, test } from 'vitest';
import { circuitOf } from '../../src-core/data/circuit.ts';
import { runStudy } from '../../src-core/index.ts';
import { jumped } from '../../src-core/methods/circuits/boltzmann-motion.ts';
import { BoltzmannCircuit } from '../../src-core/methods/circuits/boltzmann.ts';
import { pauliFrom, sumOn } from '../../src-core/methods/circuits/pauli.ts';
import { coshAndTanh, exponentialOf } from '../../src-core/methods/neural/network.ts';
import { complex, times } from '../../src-core/numerics/complex.ts';
import { dot, normalised } from '../../src-core/numerics/ket.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { datasetOf, errorOf, ISING, isingStudy, quenchStudy } from '../many-body/support.ts';
import { fidelityOf, stateOfText } from './support.ts';

const random = new Random(4);
const circuit = new BoltzmannCircuit(3, 4);
const parameters = new Float64Array(circuit.parameterCount).map(() => 0.4 * random.normal());

test('the post-selected circuit makes the state of the formula', () => {
  const amplitudes = [...Array(8).keys()].flatMap((state) => {
    const spins = [4, 2, 1].map((bit) => (state & bit ? -1 : 1));
    const sumFrom = (first, stride) =>
      spins.reduce((sum, spin, at) => sum + spin * parameters[first + stride * at], 0);
    const units = [6, 11, 16, 21].map(
      (first) => coshAndTanh(complex(parameters[first], parameters[first + 1] + sumFrom(first + 2, 1))).cosh,
    );
    return Object.values(units.reduce(times, exponentialOf(complex(sumFrom(0, 2), sumFrom(1, 2)))));
  });
  const expected = normalised(Float64Array.from(amplitudes));
  const { ket, rate } = circuit.prepared(parameters);
  expect(1 - fidelityOf(ket, expected)).toBeLessThan(1e-12);
  const kept = stateOfText(circuitOf('', '', 4, circuit.gates(parameters))).filter((_, at) => at % 4 < 2);
  expect(1 - fidelityOf(normalised(kept), expected)).toBeLessThan(1e-10);
  expect(dot(kept, kept)).toBeCloseTo(rate, 10);
});

test.each([
  [{ IXI: complex(1), IYI: complex(0, -1) }],
  [{ XII: complex(1), YII: complex(0, 1) }],
  [{ IIZ: complex(1) }],
  [{ III: complex(1), IZI: complex(0.3, 0.5) }],
])('the jump %j has a closed form', (terms) => {
  const jump = Object.entries(terms).map(([letters, factor]) => ({ ...pauliFrom(letters), factor }));
  const after = circuit.prepared(jumped({ circuit, leastProbability: 1e-6 }, parameters, jump, random)).ket;
  expect(1 - fidelityOf(after, normalised(sumOn(jump, circuit.prepared(parameters).ket)))).toBeLessThan(2e-6);
});

test('imaginary time finds the ground state of six spins, and a quench starts as in QuTiP', async () => {
  const { ground_energy: energy, X0 } = ISING.expected.lee_quench_6;
  const result = await runStudy(quenchStudy({ kind: 'neural-circuit', hiddenDensity: 3 }, 3));
  expect(Math.abs(result.settings.groundEnergy - energy)).toBeLessThan(1e-3);
  expect(errorOf(result, 'X0', X0)).toBeLessThan(0.005);
});

test('quantum jumps of an emitter average to its decay', async () => {
  const result = await runStudy(
    isingStudy(
      'kamakari_tls',
      { kind: 'neural-circuit', hiddenDensity: 1, trajectories: 60, tolerance: 0.01 },
      5,
    ),
  );
  const { re, standardError } = datasetOf(result, 'populations');
  re.forEach((value, at) =>
    expect(Math.abs(value - ISING.expected.kamakari_tls.population_0[at])).toBeLessThan(
      0.01 + 3 * standardError[at],
    ),
  );
  expect(result.settings.jumps).toBeGreaterThan(20);
});
