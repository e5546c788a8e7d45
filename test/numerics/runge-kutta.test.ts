import { expect, it } from 'vitest';
import { multiplyInto, product, scaleInto } from '../../src-core/numerics/algebra.ts';
import { complex, magnitude, minus, phaseFactor, times } from '../../src-core/numerics/complex.ts';
import { matrixExponential } from '../../src-core/numerics/exponential.ts';
import { matrixFrom } from '../../src-core/numerics/matrix.ts';
import { type Derivative, integrateAdaptive } from '../../src-core/numerics/runge-kutta.ts';
import { describeEachBuild, deviation, randomMatrix, randomView, scope } from './support.ts';

function scalar(value: number) {
  return matrixFrom(scope, 1, 1, () => complex(value));
}

/** dy/dt = 2i·t·y, so y = exp(i·t²). */
const chirp: Derivative = (out, state, time) => scaleInto(out, state, complex(0, 2 * time));

function chirpError(stop: number, options: Parameters<typeof integrateAdaptive>[4]): number {
  const state = scalar(1);
  integrateAdaptive(chirp, state, 0, stop, options);
  return magnitude(minus(state.get(0, 0), phaseFactor(stop ** 2)));
}

describeEachBuild('integrateAdaptive', () => {
  it('converges at fifth order with fixed steps', () => {
    const [coarse, fine] = [1 / 32, 1 / 64].map((step) =>
      chirpError(2, { tolerance: 1, firstStep: step, maxStep: step }),
    );
    expect(Math.log2(coarse / fine)).toBeCloseTo(5, 0);
  });

  it.each([1e-4, 1e-8, 1e-12])('follows the tolerance %d', (tolerance) => {
    const error = chirpError(4, { tolerance });
    expect(error).toBeLessThan(30 * tolerance);
    expect(error).toBeGreaterThan(tolerance / 30);
  });

  it('advances a view in pieces as the matrix exponential does', () => {
    const generator = randomMatrix(5, 5);
    const state = randomView(5, 3);
    const exact = product(scope, matrixExponential(scope, generator), state);
    const derivative: Derivative = (out, current) => multiplyInto(out, generator, current);
    const firstStep = integrateAdaptive(derivative, state, 0, 1e-9, { tolerance: 1e-11, firstStep: 0.01 });
    expect(firstStep).toBe(0.01);
    integrateAdaptive(derivative, state, 1e-9, 1, { tolerance: 1e-11, firstStep });
    expect(deviation(state, exact)).toBeLessThan(1e-9);
  });

  it.each<[string, (time: number) => number, number]>([
    ['nothing', () => 0, 0],
    ['a Gaussian', (time) => Math.exp(-(((time - 1) * 10) ** 2)), Math.sqrt(Math.PI) / 10],
    ['a step', (time) => Number(time > 0.7), 1.3],
    ['a slow onset', (time) => Math.max(time - 1, 0) ** 6, 1 / 7],
  ])('drives a zero state with %s', (_name, source, integral) => {
    const state = scalar(0);
    integrateAdaptive((out, _state, time) => out.set(0, 0, source(time), 0), state, 0, 2, {
      tolerance: 1e-9,
    });
    expect(state.get(0, 0).re).toBeCloseTo(integral, 7);
  });

  it('follows a decay through underflow', () => {
    const state = scalar(1);
    integrateAdaptive((out, current) => scaleInto(out, current, complex(-1000)), state, 0, 1, {
      tolerance: 1e-6,
    });
    expect(magnitude(state.get(0, 0))).toBeLessThan(1e-290);
  });

  it('says so when the step collapses or the request is wrong', () => {
    const options = { tolerance: 1e-8 };
    const square: Derivative = (out, state) => out.set(0, 0, times(state.get(0, 0), state.get(0, 0)).re, 0);
    expect(() => integrateAdaptive(square, scalar(1), 0, 2, options)).toThrow(/collapsed at t = (1|0\.9999)/);
    expect(() => integrateAdaptive((out) => out.set(0, 0, NaN, 0), scalar(1), 0, 1, options)).toThrow(
      /collapsed/,
    );
    expect(() => integrateAdaptive(chirp, scalar(1), 1, 0, options)).toThrow(RangeError);
    expect(() => integrateAdaptive(chirp, scalar(1), 0, 1, { tolerance: 0 })).toThrow(RangeError);
  });
});
