import fc from 'fast-check';
import { expect, it } from 'vitest';
import { plus, times, ZERO } from '../../src-core/numerics/complex.ts';
import { addScaledSlices, mixSlices, mixSlicesByRow } from '../../src-core/numerics/slices.ts';
import { describeEachBuild, expectWrites, randomView, sumOver } from './support.ts';

const count = fc.integer({ min: 0, max: 9 });
const widths = fc.constantFrom(0, 1, 1, 2, 3, 9);

describeEachBuild('slices', () => {
  it('mixes with shared weights and with weights for each row', () => {
    const property = fc.property(count, count, count, widths, (rows, outSlices, inSlices, width) => {
      const x = randomView(rows, inSlices * width);
      const shared = randomView(outSlices, inSlices);
      const byRow = randomView(rows, outSlices * inSlices);
      const member = (row: number, column: number, slice: number) =>
        x.get(row, slice * width + (column % width));
      expectWrites(
        rows,
        outSlices * width,
        (out) => mixSlices(out, x, shared, width),
        (row, column) =>
          sumOver(inSlices, (k) => times(shared.get(Math.floor(column / width), k), member(row, column, k))),
      );
      expectWrites(
        rows,
        outSlices * width,
        (out) => mixSlicesByRow(out, x, byRow, width),
        (row, column) =>
          sumOver(inSlices, (k) =>
            times(byRow.get(row, Math.floor(column / width) * inSlices + k), member(row, column, k)),
          ),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it('scales each slice', () => {
    const property = fc.property(count, count, widths, fc.boolean(), (rows, slices, width, accumulate) => {
      const x = randomView(rows, slices * width);
      const factors = randomView(1, slices);
      expectWrites(
        rows,
        slices * width,
        (out) => addScaledSlices(out, x, factors, width, accumulate),
        (row, column, before) =>
          plus(
            accumulate ? before : ZERO,
            times(factors.get(0, Math.floor(column / width)), x.get(row, column)),
          ),
      );
    });
    fc.assert(property, { seed: 2 });
  });

  it('refuses wrong shapes and mixing in place', () => {
    const x = randomView(2, 6);
    expect(() => mixSlices(randomView(2, 4), x, randomView(1, 1), 4)).toThrow(/whole slices/);
    expect(() => mixSlices(randomView(2, 4), x, randomView(3, 2), 2)).toThrow(/Shape mismatch/);
    expect(() => mixSlicesByRow(randomView(2, 4), x, randomView(2, 5), 2)).toThrow(/Shape mismatch/);
    expect(() => addScaledSlices(x, x, randomView(1, 2), 2)).toThrow(/Shape mismatch/);
    expect(() => mixSlices(x, x, randomView(3, 3), 2)).toThrow(/overlaps/);
  });
});
