/** The datasets of steady states. Their arrays hold every point, but their axes are those of one. */
import type { Axis, Dataset } from '../../data/result.ts';
import { sidebandsOf } from '../../methods/bloch/harmonics.ts';
import type { ComplexArray } from '../../methods/solver.ts';
import type { FamilySolution } from '../../methods/steady/solve-family.ts';
import { datasetOf, distinct, expectationsIn, type Group, stacked, stateGroups } from '../bloch/readout.ts';
import { type SteadyCase, textOf } from './case.ts';
import { opticalDatasets } from './probe.ts';

const PHASES = 256;

function range(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

function axisOver(name: string, label: string, values: readonly number[]): Axis {
  return { name, label, unit: '', values: Float64Array.from(values), entries: values.map(String) };
}

/** The largest less the smallest real part over a period, from harmonics −K to K. */
function swingOf(harmonics: readonly ComplexArray[]): Float64Array {
  const order = (harmonics.length - 1) / 2;
  const [cosines, sines] = [Math.cos, Math.sin].map((part) =>
    range(0, PHASES - 1).map((step) => part((2 * Math.PI * step) / PHASES)),
  );
  const values = new Float64Array(PHASES);
  return harmonics[0].re.map((_, point) => {
    values.fill(0);
    harmonics.forEach(({ re, im }, index) => {
      for (let step = 0; step < PHASES; step++) {
        const angle = (step * (index - order + PHASES)) % PHASES;
        values[step] += re[point] * cosines[angle] - im[point] * sines[angle];
      }
    });
    return Math.max(...values) - Math.min(...values);
  });
}

/** `order` is the highest harmonic that the solution holds. */
export function steadyDatasets(
  steady: SteadyCase,
  { orders, radii }: Pick<FamilySolution, 'orders' | 'radii'>,
  layout: { order: number; size: number; copies: readonly number[] },
): Dataset[] {
  const { definition, built, context, driving, probe, observables, susceptibility, absorptionRate } = steady;
  const { order, size, copies } = layout;
  const { derivative, sidebands } = definition;
  const { count } = orders[0];
  const ofState = stateGroups(
    definition,
    built,
    context,
    (order > 0 ? 2 * sidebands + 2 : 1) + (derivative?.order ?? 0),
  );
  const probeHarmonic = probe ? sidebandsOf(probe, driving).indexOf(1) - 1 : 0;
  const read = (
    group: Group,
    power = 0,
    harmonic = group === susceptibility || group === absorptionRate ? probeHarmonic : 0,
  ) =>
    expectationsIn(
      orders[power],
      copies.map((first) => first + (order + harmonic) * size),
      group.operators,
    );
  const plain = (group: Group) => datasetOf(group, read(group));
  const renamed = (group: Group, suffix: string, label: string) => ({
    ...group,
    name: group.name + suffix,
    label: `${group.label}, ${label}`,
  });

  const periodic = (group: Group): Dataset => {
    const listed = range(-sidebands, sidebands);
    const values = stacked(
      listed.map((harmonic) => read(group, 0, harmonic)),
      count,
    );
    return datasetOf({ ...renamed(group, 'Harmonics', 'by harmonic'), isReal: false }, values, [
      axisOver('harmonic', 'Harmonic', listed),
    ]);
  };
  const swing = (group: Group): Dataset => {
    const re = swingOf(range(-order, order).map((harmonic) => read(group, 0, harmonic)));
    return datasetOf({ ...renamed(group, 'Swing', 'peak to peak'), isReal: true }, { re, im: re });
  };
  const expanded = (group: Group): Dataset[] => {
    const slope = datasetOf(
      renamed(group, 'Derivative', `derivative in ${derivative!.parameter}`),
      read(group, 1),
    );
    if (orders.length === 2) return [slope];
    const powers = [...orders.keys()];
    const terms = stacked(
      powers.map((power) => read(group, power)),
      count,
    );
    return [
      slope,
      datasetOf(renamed(group, 'Series', 'Taylor coefficient'), terms, [axisOver('order', 'Order', powers)]),
    ];
  };
  const isFixed = (group?: Group) =>
    group && textOf(steady.raised('derivative')[0].other.susceptibility) === textOf(group);

  return distinct([
    ...observables.map(plain),
    ...(susceptibility
      ? [...opticalDatasets(read(susceptibility), probe!, driving), plain(susceptibility)]
      : []),
    ...(absorptionRate ? [plain(absorptionRate)] : []),
    ...ofState.map(plain),
    ...(order > 0 ? [...observables.map(swing), ...[...observables, ...ofState].map(periodic)] : []),
    ...(derivative
      ? [...observables, ...(isFixed(susceptibility) ? [susceptibility!] : []), ...ofState].flatMap(expanded)
      : []),
    ...(radii
      ? [
          {
            name: 'seriesRadius',
            label: 'Radius of convergence',
            unit: '',
            axes: [],
            re: radii.map((radius) => Math.min(radius, 1e30)),
          },
        ]
      : []),
  ]);
}
