/** Comparisons of complex arrays, and short ways to a run's numbers. */
import { runStudy } from '../../src-core/index.ts';

const flat = (values) => (Array.isArray(values) ? values.flat(Infinity) : values);

/** ‖actual − expected‖₂ / ‖expected‖₂ for `{re, im?}`, nested or flat. */
export function relativeError(actual, expected) {
  const [re, im] = [flat(expected.re), expected.im && flat(expected.im)];
  if (actual.re.length !== re.length) throw new Error(`${actual.re.length} values, not ${re.length}`);
  let [difference, size] = [0, 0];
  for (let index = 0; index < re.length; index++) {
    const imaginary = im?.[index] ?? 0;
    difference += (actual.re[index] - re[index]) ** 2 + ((actual.im?.[index] ?? 0) - imaginary) ** 2;
    size += re[index] ** 2 + imaginary ** 2;
  }
  return Math.sqrt(difference / size);
}

export function normOf({ re, im }) {
  return Math.sqrt(re.reduce((sum, value, index) => sum + value ** 2 + (im?.[index] ?? 0) ** 2, 0));
}

export function named(result, name) {
  const dataset = result.datasets.find((candidate) => candidate.name === name);
  if (!dataset) throw new Error(`no dataset ${name} among ${result.datasets.map((other) => other.name)}`);
  return dataset;
}

/** The named dataset of a study, or its first. */
export async function datasetOf(study, name?) {
  const result = await runStudy(study);
  return name ? named(result, name) : result.datasets[0];
}

/** `{re, im}` of a function over the outer product of some axes, the last running fastest. */
export function tabulated(axes, valueAt) {
  const points = axes.reduce(
    (outer, axis) => outer.flatMap((point) => [...axis].map((x) => [...point, x])),
    [[]],
  );
  const values = points.map((point) => valueAt(...point));
  return { re: values.map((value) => value.re ?? value), im: values.map((value) => value.im ?? 0) };
}

/** Σ factor × dataset, over `[factor, dataset]` pairs. */
export function combination(...terms) {
  const part = (key) =>
    Array.from(terms[0][1].re, (_, index) =>
      terms.reduce((sum, [factor, data]) => sum + factor * (data[key]?.[index] ?? 0), 0),
    );
  return { re: part('re'), im: part('im') };
}

/** One entry of a dataset's leading axis. */
export function entryOf({ axes, re, im }, index) {
  const size = re.length / axes[0].values.length;
  return {
    axes: axes.slice(1),
    re: re.slice(index * size, (index + 1) * size),
    im: im?.slice(index * size, (index + 1) * size),
  };
}
