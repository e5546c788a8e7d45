import { expect, test } from 'vitest';
import { runStudy } from '../../src-core/index.ts';
import { Device } from '../../src-core/methods/circuits/device.ts';
import { diffusionEquation } from '../../src-core/methods/circuits/diffusion-equation.ts';
import {
  circuitTrajectory,
  directTrajectory,
  generatorOf,
  layerOf,
} from '../../src-core/methods/circuits/diffusion-trajectory.ts';
import { conjugateNoise } from '../../src-core/methods/circuits/noise.ts';
import { pauliFrom } from '../../src-core/methods/circuits/pauli.ts';
import { meanReading } from '../../src-core/methods/many-body/readings.ts';
import {
  complex,
  conjugate,
  magnitude,
  minus,
  ONE,
  phaseFactor,
  plus,
  scaled,
  times,
} from '../../src-core/numerics/complex.ts';
import { basisKet, overlap } from '../../src-core/numerics/ket.ts';
import { Random } from '../../src-core/numerics/random.ts';
import {
  BATHS,
  correlationError,
  datasetOf,
  DIMER_ABSORPTION,
  dimerStudy,
  errorOf,
  ISING,
  isingPair,
  isingStudy,
  studyOf,
} from '../many-body/support.ts';
import { IDEAL } from './support.ts';

const diffusion = (fields = {}) => ({ kind: 'diffusion-circuit', ...fields });

/** The largest miss of the spin's amplitudes, for the trajectory of the reference. */
function fixedDriveError(encoding, trajectoryOf) {
  const { t, psi_0: up, psi_1: down } = BATHS.expected.guo_fixed_drive;
  const drift = ['Z', 'X'].map((letter) => ({ ...pauliFrom(letter), factor: complex(0, -1) }));
  const terms = [{ amplitude: scaled(complex(1 / Math.tan(0.0625), -1), 0.0625), rate: complex(0.25) }];
  const bath = { operator: [{ ...pauliFrom('Z'), factor: ONE }], terms, remainder: 0 };
  const equation = diffusionEquation(
    { qubits: 1, drift, jumps: [], radius: 2 },
    [bath],
    { encoding, levels: 3 },
    5,
  );
  const drive = (time) =>
    plus(scaled(phaseFactor(-0.7 * time), 0.6), times(complex(0, 0.4), phaseFactor(1.3 * time)));
  const trajectory = trajectoryOf(generatorOf(equation, [drive]), equation.embedded(basisKet(2)), equation);
  const misses = t.flatMap((time, at) => {
    trajectory.stepper.advanceTo(time, () => {});
    const { norm, ket } = trajectory.state();
    return [up, down].map(({ re, im }, spin) =>
      magnitude(
        minus(scaled(overlap(equation.embedded(basisKet(2, spin)), ket), norm), complex(re[at], im[at])),
      ),
    );
  });
  return Math.max(...misses);
}

test.each(['binary', 'one-hot'])(
  'one trajectory in the %s code follows QuTiP, directly and as three layers',
  (encoding) => {
    expect(
      fixedDriveError(encoding, (generator, start) =>
        directTrajectory(generator, start, { step: 0.002 / 4 }),
      ),
    ).toBeLessThan(1e-6);
    const variation = {
      device: new Device(IDEAL),
      layers: 3,
      regularizer: { kind: 'series', size: 1e-5 },
      random: new Random(1),
    };
    const layered = (generator, start, equation) =>
      circuitTrajectory(generator, start, { step: 0.02, accuracy: 1e-4 }, layerOf(equation), variation);
    expect(fixedDriveError(encoding, layered)).toBeLessThan(0.02);
  },
);

test('the noise has the correlation of its spectrum', () => {
  const band = { spectrum: (frequency) => 2 / (1 + (frequency - 2) ** 2), highest: 40, period: 8 };
  const products = Array.from({ length: 1500 }, (_, index) => {
    const noise = conjugateNoise(band, new Random(1, index));
    return times(conjugate(noise(0.8)), noise(0.3));
  });
  const mean = meanReading(products);
  expect(magnitude(minus(mean, scaled(phaseFactor(-1), Math.exp(-0.5))))).toBeLessThan(
    4 * Math.sqrt(mean.variance),
  );
});

test('circuits match direct integration on the same noise, also when every overlap is measured', async () => {
  const [direct, ...circuits] = await Promise.all(
    [{ integration: 'direct' }, {}, { gateError: 1e-12 }].map((fields) =>
      runStudy(isingPair(5, diffusion({ trajectories: 2, levels: 2, layers: 2, ...fields }), [0, 0.2, 0.4])),
    ),
  );
  for (const result of circuits)
    expect(errorOf(result, 'overlap', datasetOf(direct, 'overlap').re)).toBeLessThan(0.01);
});

test('jumps, as white noise, average to the Lindblad equation', async () => {
  const { re, standardError } = datasetOf(
    await runStudy(
      isingStudy('kamakari_tls', diffusion({ integration: 'direct', trajectories: 150, tolerance: 0.01 }), 4),
    ),
    'populations',
  );
  re.forEach((value, at) =>
    expect(Math.abs(value - ISING.expected.kamakari_tls.population_0[at])).toBeLessThan(
      0.01 + 3 * standardError[at],
    ),
  );
});

test("a monomer's correlation is exp(−iεt − g(t)), and a dimer's has its closed form", async () => {
  const [d, rate] = [complex(0.3, -0.1), 1];
  const system = {
    kind: 'aggregate',
    sites: [{ energy: 10, dipole: [1, 0, 0] }],
    baths: [{ kind: 'exponentials', terms: [{ g: d, w: rate }] }],
  };
  const t = [0, 1, 2, 4, 8];
  const result = await runStudy(studyOf(system, { kind: 'absorption', t, average: 'none' }, diffusion()));
  const { re, im } = datasetOf(result, 'correlation');
  t.forEach((time, at) => {
    const g = scaled(d, (Math.expm1(-rate * time) + rate * time) / rate ** 2);
    expect(
      magnitude(minus(complex(re[at], im[at]), scaled(phaseFactor(-10 * time - g.im), Math.exp(-g.re)))),
    ).toBeLessThan(2e-3);
  });
  expect(result.warnings).toEqual([]);
  expect(correlationError(await runStudy(dimerStudy(DIMER_ABSORPTION, diffusion())))).toBeLessThan(2e-3);
});

test('too many modes are refused with their qubits', async () => {
  await expect(runStudy(isingPair(5, diffusion({ levels: 12, encoding: 'one-hot' })))).rejects.toThrow(
    /would need 15 qubits/,
  );
});
