import { expect, test } from 'vitest';
import { InputError } from '../../src-core/data/input-error.ts';
import { type MeasuredDataset, SIGNAL_QUANTITIES } from '../../src-core/data/measurement.ts';
import { productOf } from '../../src-core/data/series.ts';
import { Random } from '../../src-core/numerics/random.ts';
import { prepareMeasurement } from '../../src-core/preparation/prepare.ts';
import { pulseFromMeasurement } from '../../src-core/preparation/pulse.ts';
import { startersFor } from '../../src-renderer/measurement/step-kinds.ts';
import { delays, measured, wavelengths } from './support.ts';

const ROUNDS = Number(process.env.REPHASE_FUZZ ?? 150);

/** Tiny, flat, full of gaps, or on axes that repeat and descend. */
function awkwardDataset(random: Random): MeasuredDataset {
  const values = (start: number) =>
    Array.from({ length: [1, 2, 3, 14][random.integer(4)] }, (_, k) => start + [k, -k, k >> 1][start % 3]);
  const all = [
    delays(values(random.integer(3))),
    wavelengths(values(500 + random.integer(3)), 'excitation'),
    wavelengths(values(600)),
  ];
  const kinds = [
    () => 0,
    () => NaN,
    () => random.normal(),
    () => (random.integer(3) ? random.normal() : NaN),
    (x = 0) => Number(x > 3),
  ];
  const quantity = SIGNAL_QUANTITIES[random.integer(SIGNAL_QUANTITIES.length)];
  return measured(
    quantity,
    all.filter(() => random.integer(3) > 0),
    kinds[random.integer(kinds.length)],
  );
}

function unlessRefused<Value>(work: () => Value): Value | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

test(
  'any step on awkward data gives sound datasets or a message, and leaves its input alone',
  { timeout: 300_000 },
  () => {
    for (let round = 0; round < ROUNDS; round++) {
      const random = new Random(round);
      const raw = awkwardDataset(random);
      const before = structuredClone(raw);
      for (const step of startersFor(raw)) {
        const prepared = unlessRefused(() => prepareMeasurement(raw, [step]));
        for (const { axes, re } of prepared ? [prepared.dataset, ...prepared.analyses] : []) {
          expect(re.length, `${step.kind}, round ${round}`).toBe(
            productOf(axes.map(({ values }) => values.length)),
          );
          expect(
            axes.every(({ values }) => values.every(Number.isFinite)),
            `${step.kind}, round ${round}`,
          ).toBe(true);
        }
      }
      expect(unlessRefused(() => pulseFromMeasurement([raw]))?.duration ?? 1).toBeGreaterThan(0);
      expect(raw).toEqual(before);
    }
  },
);
