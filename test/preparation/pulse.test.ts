import { expect, test } from 'vitest';
import { UNITS } from '../../src-core/data/units.ts';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { pulseFromMeasurement, runStudy, type Study } from '../../src-core/index.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { read } from '../formats/read/support.ts';
import { relativeError } from '../support/measures.ts';
import { measured, wavelengths } from './support.ts';

const [CARRIER, SIGMA, CHIRP] = [12_500, 8, 120];
const detuningOf = (nm: number) => UNITS.spectroscopic.angular * (1e7 / nm - CARRIER);
const amplitudeOf = (nm: number) => Math.exp(-0.5 * (SIGMA * detuningOf(nm)) ** 2);
const GAUSSIAN = { shape: 'gaussian', sigma: SIGMA, carrier: CARRIER };

/** The polarization that the pulse drives in two lines on either side of its carrier. */
async function polarizationBy(pulse: object) {
  const system = {
    kind: 'aggregate',
    sites: [11_900, 12_800].map((energy) => ({ energy, dipole: [1, 0, 0] })),
  };
  const experiment = {
    kind: 'polarization',
    pulses: [{ ...pulse, interactions: [1, 0] }],
    delays: [],
    t: evenlySpaced(-40, 80, 25),
  };
  return (await runStudy({ system, experiment } as Study)).datasets[0];
}

test('a spectrometer’s record of a Gaussian pulse acts as that pulse', async () => {
  const random = new Random(3);
  const counts = (nm: number) => 170 + 0.5 * random.normal() + 4e4 * (amplitudeOf(nm) * (800 / nm)) ** 2;
  const { pulse, duration } = pulseFromMeasurement([
    measured('intensity', [wavelengths(evenlySpaced(550, 1150, 900))], counts),
  ]);
  expect(pulse.carrier).toBeCloseTo(CARRIER, -1);
  expect(duration / (2 * Math.sqrt(Math.LN2) * SIGMA)).toBeCloseTo(1, 1);
  expect(relativeError(await polarizationBy(pulse), await polarizationBy(GAUSSIAN))).toBeLessThan(0.01);
});

test.for([1, -1])(
  'a FROG retrieval keeps its chirp, with either sign (%i) of its field columns',
  async (sign) => {
    const rows = evenlySpaced(16_500, 8500, 256).map((wavenumber) => {
      const nm = 1e7 / wavenumber;
      const [amplitude, phase] = [amplitudeOf(nm), 0.5 * CHIRP * detuningOf(nm) ** 2];
      return [
        nm,
        (amplitude * (800 / nm)) ** 2,
        phase,
        amplitude * Math.cos(phase),
        sign * amplitude * Math.sin(phase),
      ].join(' ');
    });
    const { format, datasets } = await read(rows.join('\n'));
    expect(format).toBe('FROG retrieval');
    for (const flipTime of [false, true]) {
      const expected = await polarizationBy({ ...GAUSSIAN, chirp: flipTime ? -CHIRP : CHIRP });
      expect(
        relativeError(await polarizationBy(pulseFromMeasurement(datasets, { flipTime }).pulse), expected),
      ).toBeLessThan(0.01);
    }
  },
);

test('a retrieval in time needs a carrier', async () => {
  const rows = evenlySpaced(-64, 63, 128).map((t) => {
    const field = Math.exp(-0.5 * (t / SIGMA) ** 2);
    return [t + 7, field ** 2, Math.PI, -field, 0].join('\t');
  });
  const { datasets } = await read(rows.join('\n'));
  expect(() => pulseFromMeasurement(datasets)).toThrow(/does not tell its carrier/);
  const { pulse } = pulseFromMeasurement(datasets, { carrier: CARRIER });
  expect(
    relativeError(await polarizationBy(pulse), await polarizationBy({ ...GAUSSIAN, amplitude: -1 })),
  ).toBeLessThan(0.01);
});
