import { expect, test } from 'vitest';
import { runFit } from '../../src-core/index.ts';
import { faddeeva } from '../../src-core/numerics/faddeeva.ts';
import { Random } from '../../src-core/numerics/random.ts';

const TRUTH = { temperature: 325, density: 4, shift: 35 };
const [LOWER_A, UPPER_A, DECAY, WAVELENGTH, LENGTH] = [1011.911, 120.527, 5.75, 794.979e-9, 0.075];

/** The D1 lines of ⁸⁵Rb as four Voigt profiles. Each cross-section has the area λ²Γ/8π, times its share. */
function transmissionAt(detuning: number): number {
  const centres = [-7 / 4, 5 / 4].flatMap((lower) =>
    [-7 / 4, 5 / 4].map((upper) => upper * UPPER_A - lower * LOWER_A),
  );
  const width = (1e-6 * Math.sqrt((2 * 8314.462618 * TRUTH.temperature) / 84.912)) / WAVELENGTH;
  const profile = [10, 35, 35, 28].reduce((sum, share, line) => {
    const { re } = faddeeva({ re: (detuning - TRUTH.shift - centres[line]) / width, im: DECAY / 2 / width });
    return sum + ((share / 108) * re) / (Math.sqrt(Math.PI) * width);
  }, 0);
  return Math.exp(-1e16 * TRUTH.density * LENGTH * ((WAVELENGTH ** 2 * DECAY) / 4) * profile);
}

const study = {
  parameters: { temperature: 300, density: 2, shift: 0 },
  sweep: { detuning: [0] },
  system: {
    kind: 'atom',
    nuclearSpin: 2.5,
    levels: [
      { J: 0.5, hyperfineA: LOWER_A },
      { J: 0.5, hyperfineA: UPPER_A, energy: 'shift' },
    ],
    fields: [
      {
        transitions: [{ levels: [1, 2], dipole: 4.2329 }],
        intensity: 1,
        wavelength: 794.979,
        detuning: 'detuning',
      },
    ],
    decays: [{ from: 2, to: 1, rate: DECAY }],
    vapour: { temperature: 'temperature', mass: 84.912, density: '1e16 density', length: '7.5 cm' },
  },
  experiment: { kind: 'steady-state', approximation: 'weak-probe' },
};

test('a simulated transmission spectrum in GHz gives back the temperature and density of its vapour', async () => {
  const random = new Random(1);
  const detunings = Array.from({ length: 261 }, (_, index) => 25 * index - 3000);
  const rows = detunings.map(
    (detuning) => `${detuning / 1000},${0.9 * transmissionAt(detuning) + 0.003 * random.normal()}`,
  );
  const bytes = new TextEncoder().encode(['Detuning (GHz),Transmission', ...rows].join('\n'));
  const targets = [{ study, dataset: 'transmission', file: 'cell.csv', offset: 0, noise: 0.003 }];
  const fitted = await runFit(
    { format: 1, parameters: study.parameters, targets },
    { readFile: () => bytes },
  );
  expect(fitted.status).toBe('converged');
  expect(fitted.reducedChiSquared).toBeLessThan(1.3);
  expect(fitted.parameters.temperature.standardError).toBeLessThan(3);
  for (const [name, value] of Object.entries(TRUTH)) {
    const found = fitted.parameters[name];
    expect(Math.abs(found.value - value), name).toBeLessThan(3 * found.standardError!);
  }
});
