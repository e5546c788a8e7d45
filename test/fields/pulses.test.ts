import { expect, test } from 'vitest';
import { Environment, resolve } from '../../src-core/data/environment.ts';
import { UNITS } from '../../src-core/data/units.ts';
import { pulseSchema } from '../../src-core/fields/pulse-schema.ts';
import { buildPulse } from '../../src-core/fields/pulse.ts';
import { range } from '../support/models.ts';
import { add, c, cis, mul } from '../support/oracle.ts';

function envelopeOf(definition) {
  const resolved = resolve(
    pulseSchema.parse({ carrier: 0, ...definition }),
    new Environment(new Map(), UNITS.natural),
    [],
  );
  return buildPulse(resolved, UNITS.natural, []).envelope;
}

const intensity = ({ re, im }) => re * re + im * im;
const samples = range(-6, 6, 121);
const sampledGaussian = {
  shape: 'sampled',
  t: samples,
  envelope: samples.map((time) => Math.exp(-(time ** 2) / 2) / Math.sqrt(2 * Math.PI)),
};

test.each(['gaussian', 'sech'])('a %s pulse has half its peak intensity at half its fwhm', (shape) => {
  const envelope = envelopeOf({ shape, fwhm: 15 });
  expect(intensity(envelope.at(7.5)) / intensity(envelope.at(0))).toBeCloseTo(0.5, 12);
});

test('group-delay dispersion lengthens a pulse as the textbook says, red first', () => {
  const envelope = envelopeOf({ shape: 'gaussian', fwhm: 10, chirp: 100 });
  const stretched = 10 * Math.hypot(1, (4 * Math.LN2 * 100) / 10 ** 2);
  expect(intensity(envelope.at(stretched / 2)) / intensity(envelope.at(0))).toBeCloseTo(0.5, 7);
  const phaseAt = (time) => Math.atan2(envelope.at(time).im, envelope.at(time).re);
  const detuningAt = (time) => -(phaseAt(time + 0.01) - phaseAt(time - 0.01)) / 0.02;
  expect(detuningAt(-3)).toBeLessThan(0);
  expect(detuningAt(3)).toBeGreaterThan(0);
});

test.each([
  [{ shape: 'gaussian', sigma: 1 }, (detuning) => Math.exp(-(detuning ** 2) / 2)],
  [{ shape: 'sech', width: 1 }, (detuning) => 1 / Math.cosh((Math.PI * detuning) / 2)],
  [sampledGaussian, (detuning) => Math.exp(-(detuning ** 2) / 2)],
])('a dispersed pulse has the spectrum and phase that it was given (%#)', (shape, amplitudeAt) => {
  const envelope = envelopeOf({
    ...shape,
    chirp: 2,
    thirdOrderDispersion: -1.5,
    fourthOrderDispersion: 0.05,
  });
  const times = range(...envelope.window(1e-8), 20_001);
  for (const detuning of [-1.7, 0, 0.4, 2]) {
    const wanted = mul(
      c(amplitudeAt(detuning)),
      cis(detuning ** 2 - detuning ** 3 / 4 + detuning ** 4 / 480),
    );
    const summed = mul(
      times.map((time) => mul(envelope.at(time), cis(detuning * time))).reduce(add),
      c(times[1] - times[0]),
    );
    for (const actual of [summed, envelope.spectrum(detuning)])
      expect(Math.hypot(actual.re - wanted.re, actual.im - wanted.im)).toBeLessThan(2e-6);
  }
});
