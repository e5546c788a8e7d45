/** Populations and other expectation values after a given start, without any field. */
import { z } from 'zod';
import { InputError } from '../data/input-error.ts';
import { operator } from '../data/operator-text.ts';
import type { Dataset } from '../data/result.ts';
import { described, grid, type ResolvedOf } from '../data/values.ts';
import { initialStateSchema } from '../systems/common-schema.ts';
import { isHermitian } from '../systems/states.ts';
import { axisOf, type Context, countingAxis, type Experiment } from './experiment.ts';
import { NO_PLAN } from './plan.ts';

export const dynamicsSchema = z.strictObject({
  kind: z.literal('dynamics'),
  initial: described(
    initialStateSchema,
    'Initial state',
    'Made at t = 0, with the vibrations thermal on the ground surface.',
  ),
  t: described(grid('time', 'nonNegative'), 'Times', 'Counted from the start.'),
  observables: described(
    z.record(z.string().min(1), operator('number')).default({}),
    'Observables',
    'Each gives a dataset of its name.',
  ),
});

/** Columns `first` to `first + count` of a table that is `width` wide. */
function columnsOf(table: Float64Array, width: number, first: number, count: number): Float64Array {
  return Float64Array.from(
    { length: (table.length / width) * count },
    (_, at) => table[Math.floor(at / count) * width + first + (at % count)],
  );
}

export function dynamics(
  definition: ResolvedOf<typeof dynamicsSchema>,
  { system, units }: Context,
): Experiment {
  const named = Object.entries(definition.observables);
  const pathOf = (name: string) => ['experiment', 'observables', name];
  if (named.some(([name]) => name === 'populations'))
    throw new InputError(pathOf('populations'), 'is the name of another dataset; choose another.');
  const excitations = system.excitationsIn(definition.initial);
  const { label, names } = system.parts;
  const width = names.length + named.length;
  return {
    excitations,
    plan: () => NO_PLAN,
    demands: () => [{ times: definition.t, observables: width, excitations }],
    measure(_plan, _slice, { solver, built, progress }) {
      const observables = named.map(([name, written]) => built.operator(written, pathOf(name)));
      const density = built.prepare(definition.initial, ['experiment', 'initial']);
      const { re, im } = solver.expectations(
        density,
        [...built.occupations(), ...observables],
        definition.t,
        progress,
      );
      const time = axisOf('t', 'Time', 'time', definition.t, units);
      const others = named.map(([name], index): Dataset => {
        const column = (table: Float64Array) => columnsOf(table, width, names.length + index, 1);
        return {
          name,
          label: name,
          unit: '',
          axes: [time],
          re: column(re),
          ...(!isHermitian(observables[index]) && { im: column(im) }),
        };
      });
      const axes = [time, countingAxis('site', label, names)];
      return [
        {
          name: 'populations',
          label: 'Population',
          unit: '',
          axes,
          re: columnsOf(re, width, 0, names.length),
        },
        ...others,
      ];
    },
  };
}
