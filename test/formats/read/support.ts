import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { ReadOptions } from '../../../src-core/formats/read/options.ts';
import { readMeasurement } from '../../../src-core/formats/read/read.ts';

export const FIXTURES = join(import.meta.dirname, 'fixtures');
export const FIXTURE_NAMES = readdirSync(FIXTURES);

/** The simulated spectrum and matrix that make-fixtures.py writes in every format. */
export const X = Array.from({ length: 16 }, (_, k) => 500 + 2.5 * k);
export const Y = X.map((x) => Number((0.05 + 0.8 * Math.exp(-(((x - 520) / 10) ** 2))).toFixed(4)));
export const WAVELENGTHS = [500, 510, 520, 530, 540];
export const DELAYS = [-1, 0, 0.5, 1, 10, 100];
export const Z = WAVELENGTHS.map((_, row) =>
  DELAYS.map((_delay, column) => ((row + 1) * (column - 1.5)) / 1000),
);

export function fixture(name: string): Buffer {
  return readFileSync(join(FIXTURES, name));
}

export function read(content: string | Uint8Array, options?: ReadOptions) {
  return readMeasurement(typeof content === 'string' ? Buffer.from(content) : content, '', options);
}

export async function mainOf(content: string | Uint8Array, options?: ReadOptions) {
  const { datasets, main } = await read(content, options);
  return datasets.find(({ name }) => name === main)!;
}

export function expectValues(
  actual: Iterable<number> | undefined,
  expected: readonly number[],
  digits = 8,
): void {
  expect([...(actual ?? [])]).toEqual(
    expected.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, digits))),
  );
}

/** A line for each point of the spectrum. */
export function lines(lineOf: (x: number, y: number, index: number) => string): string {
  return X.map((x, index) => `${lineOf(x, Y[index], index)}\n`).join('');
}
