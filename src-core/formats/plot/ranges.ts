import type { Range } from '../../data/analysis/axes.ts';
import { type Part, partOf } from '../../data/analysis/parts.ts';
import { entryOf } from '../../data/collections.ts';
import type { Dataset } from '../../data/result.ts';

interface Values {
  readonly values: Float64Array;
  readonly standardError?: Float64Array;
}

/** The range of the finite values with their error bands. It includes zero and is never empty. */
export function rangeOf(lines: readonly Values[]): Range {
  let low = 0;
  let high = 0;
  for (const { values, standardError } of lines) {
    for (let index = 0; index < values.length; index++) {
      const margin = standardError ? standardError[index] || 0 : 0;
      const [bottom, top] = [values[index] - margin, values[index] + margin];
      if (bottom < low && bottom > -Infinity) low = bottom;
      if (top > high && top < Infinity) high = top;
    }
  }
  return low === high ? [0, 1] : [low, high];
}

const wholeRanges = new WeakMap<Dataset, Map<string, Range>>();

/** Over all of a dataset. It is remembered, so that stepping through the cuts does not read them all each time. */
export function wholeRangeOf(dataset: Dataset, part: Part, withErrors = false): Range {
  const known = wholeRanges.get(dataset) ?? new Map<string, Range>();
  wholeRanges.set(dataset, known);
  return entryOf(known, `${part} ${withErrors}`, () =>
    rangeOf([
      { values: partOf(dataset, part).re, standardError: withErrors ? dataset.standardError : undefined },
    ]),
  );
}
