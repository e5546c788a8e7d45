import { expect } from 'vitest';

/** Equal to rounding in every value and standard error, with the same axes, settings and warnings. Either may be JSON. */
export function expectSameResult(actual, expected, tolerance = 1e-11) {
  const timeless = ({ datasets }) => datasets.filter(({ name }) => name !== 'methodSeconds');
  const outline = (result) =>
    timeless(result).map(({ name, axes }) => [name, axes.map(({ values }) => [...values])]);
  expect(outline(actual)).toEqual(outline(expected));
  timeless(expected).forEach((dataset, index) => {
    const scale = dataset.re.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 1e-3);
    for (const key of ['re', 'im', 'standardError']) {
      const [values, wanted] = [timeless(actual)[index][key], dataset[key]];
      expect(values?.length).toBe(wanted?.length);
      const gap = (at) => (Object.is(values[at], wanted[at]) ? 0 : Math.abs(values[at] - wanted[at]));
      const largest = wanted?.reduce((most, _, at) => Math.max(most, gap(at)), 0) ?? 0;
      expect(largest / scale, `${dataset.name}.${key}`).toBeLessThan(tolerance);
    }
  });
  const untimed = ({ settings }) =>
    Object.entries(settings).filter(([, value]) => !/^[\d.e-]+ s, /.test(value));
  expect(Object.fromEntries(untimed(actual))).toEqual(Object.fromEntries(untimed(expected)));
  expect(actual.warnings).toEqual(expected.warnings);
}
