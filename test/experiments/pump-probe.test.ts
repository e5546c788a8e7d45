import { expect, test } from 'vitest';
import { datasetOf, relativeError, tabulated } from '../support/measures.ts';
import { acting, dimer, gaussian, impulsive, monomer, natural, range } from '../support/models.ts';
import { c, div, exp, mul } from '../support/oracle.ts';

const decaying = { ...monomer, relaxation: { opticalDephasingTime: 5, lifetime: 10 } };
const lorentzian = (frequency) => div(c(1), c(0.25, 20 - frequency));

// An impulse of area θ leaves ρ_gg − ρ_ee = cos 2θ = 1 − 2θ² + (2/3)θ⁴ − (4/45)θ⁶, and ⟨cos^2n⟩ = 1/(2n + 1).
test.each([
  [3, -2 / 5],
  [5, 2 / 3 / 7],
  [7, -4 / 45 / 9],
])(
  'order %i of a monomer is that term of its Rabi cycle, with a perturbed free decay before zero',
  async (order, factor) => {
    const signal = await datasetOf(natural(decaying, { kind: 'pump-probe', order, delays: [-3, 0, 6] }));
    const expected = tabulated([signal.axes[0].values, signal.axes[1].values], (delay, frequency) => {
      if (delay >= 0) return factor * Math.exp(-delay / 10) * lorentzian(frequency).re;
      // The pump turns the probe's coherence by cos²θ = (1 + cos 2θ)/2.
      return (factor / 2) * mul(exp(mul(c(delay), c(0.25, 20 - frequency))), lorentzian(frequency)).re;
    });
    expect(relativeError(signal, expected)).toBeLessThan(1e-8);
  },
);

test('a finite pump excites by the overlap of its spectrum with the line', async () => {
  const run = (pump) =>
    datasetOf(
      natural(
        { ...monomer, relaxation: { opticalDephasingTime: 1e7 } },
        { kind: 'pump-probe', pump, delays: [30], detection: [20] },
      ),
    );
  const ratio =
    (await run(gaussian({ carrier: 21.2, chirp: 3, amplitude: 2 }))).re[0] / (await run(impulsive())).re[0];
  expect(ratio / (4 * Math.exp(-(1.2 ** 2)))).toBeCloseTo(1, 3);
});

test.each([gaussian({ chirp: 0.5 }), impulsive()])(
  'the integrated signal is the integral of the spectrum ($shape probe)',
  async (probe) => {
    const experiment = { kind: 'pump-probe', pump: gaussian(), probe, delays: [-2, 0, 9] };
    // ω = 20 + tan θ covers the whole axis, wings included.
    const angles = range(-Math.PI / 2, Math.PI / 2, 8001).filter((_, index) => index % 2);
    const spectrum = await datasetOf(
      natural(
        dimer,
        { ...experiment, detection: angles.map((angle) => 20 + Math.tan(angle)) },
        { tolerance: 1e-6 },
      ),
    );
    const re = [0, 1, 2].map(
      (row) =>
        angles.reduce((total, angle, k) => total + spectrum.re[row * 4000 + k] / Math.cos(angle) ** 2, 0) /
        8000,
    );
    expect(
      relativeError(await datasetOf(natural(dimer, { ...experiment, integrated: true })), { re }),
    ).toBeLessThan(1e-3);
  },
);

test('at the magic angle a cross peak does not depend on the angle between the dipoles', async () => {
  const run = (dipole) => {
    const system = {
      ...dimer,
      couplings: [],
      sites: [
        { energy: 19, dipole: [1, 0, 0] },
        { energy: 21, dipole },
      ],
    };
    return datasetOf(
      natural(system, {
        kind: 'pump-probe',
        probe: impulsive({ polarization: 'magic' }),
        delays: [400],
        detection: range(18, 22, 9),
      }),
    );
  };
  expect(relativeError(await run([0, 1, 0]), await run([0.8, 0, 0.6]))).toBeLessThan(1e-8);
});

test("a local oscillator's phase turns the heterodyne signal", async () => {
  const run = (localOscillator) => {
    const detector = { kind: 'heterodyne', frequencies: [19.5, 20.2], localOscillator };
    return datasetOf(
      natural(monomer, {
        kind: 'polarization',
        pulses: acting(gaussian(), [[1, 0]]),
        detector,
        average: 'none',
      }),
    );
  };
  const linear = (factor) =>
    tabulated([[19.5, 20.2]], (frequency) =>
      mul(mul(factor, c(Math.exp(-((frequency - 20) ** 2)))), lorentzian(frequency)),
    );
  expect(relativeError(await run(undefined), linear(c(1)))).toBeLessThan(1e-3);
  expect(relativeError(await run(gaussian({ phase: 'pi/2' })), linear(c(0, -1)))).toBeLessThan(1e-3);
});
