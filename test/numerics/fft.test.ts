import { expect, it } from 'vitest';
import { complex, phaseFactor, times } from '../../src-core/numerics/complex.ts';
import { fft, nextPowerOfTwo } from '../../src-core/numerics/fft.ts';
import { noise, sumOver } from './support.ts';

it.each([1, 2, 4, 8, 32, 256])('matches the defining sum for %i points, with either sign', (size) => {
  for (const sign of [1, -1] as const) {
    const samples = Array.from({ length: size }, () => complex(noise(), noise()));
    const re = Float64Array.from(samples, (sample) => sample.re);
    const im = Float64Array.from(samples, (sample) => sample.im);
    fft(re, im, sign);
    for (let k = 0; k < size; k++) {
      const sum = sumOver(size, (j) =>
        times(samples[j], phaseFactor((sign * 2 * Math.PI * ((j * k) % size)) / size)),
      );
      expect(Math.hypot(re[k] - sum.re, im[k] - sum.im)).toBeLessThan(1e-13);
    }
  }
});

it('refuses other lengths', () => {
  expect(() => fft(new Float64Array(6), new Float64Array(6), 1)).toThrow(/power of two/);
  expect(() => fft(new Float64Array(4), new Float64Array(8), 1)).toThrow(/one length/);
});

it('rounds up to a power of two', () => {
  expect([0, 1, 2, 2.5, 1024, 1025].map(nextPowerOfTwo)).toEqual([1, 1, 2, 4, 1024, 2048]);
  expect(() => nextPowerOfTwo(NaN)).toThrow(RangeError);
});
