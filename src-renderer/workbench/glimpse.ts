/** What is shown while a slider moves: only the part of a result that is in sight. */
import { sum } from 'd3-array';
import type { Dataset, Result } from '../../src-core/data/result.ts';
import type { Sight } from '../../src-main/api/records.ts';
import type { Glimpse, Shown } from './state.ts';

/** Beyond this many values, computing and carrying what is not in sight makes a slider lag. */
const MANY_VALUES = 100_000;

export function isBulky({ datasets }: Result): boolean {
  return datasets.length > 1 && sum(datasets, ({ re }) => re.length) > MANY_VALUES;
}

/** A single map as entry `index` of a stack like `before`, whose other maps are missing. */
function inStack(single: Dataset, before: Dataset, index: number): Dataset {
  const [own, ...others] = single.axes;
  const values = before.axes[0].values.slice();
  values[index] = own.values[0];
  const spread = (map: Float64Array) => {
    const stack = new Float64Array(values.length * map.length).fill(NaN);
    stack.set(map, index * map.length);
    return stack;
  };
  const { re, im } = single;
  return { ...single, axes: [{ ...own, values }, ...others], re: spread(re), im: im && spread(im) };
}

/** From the service's reply to `sight`. A lone frame takes the shape of the last whole result, so that the controls stay. */
export function glimpseOf(reply: Shown, { dataset, frame }: Sight, whole: Result | undefined): Glimpse {
  const [single] = reply.result.datasets;
  const before = whole?.datasets.find(({ name }) => name === dataset);
  const [axis] = single.axes;
  if (!frame || !before || axis?.name !== frame.axis || axis.values.length > 1) return reply;
  const datasets = [inStack(single, before, frame.index)];
  return { ...reply, result: { ...reply.result, datasets }, frameIndex: frame.index };
}
