/** How far an excitation has gone from where it started, or two from one another. */
import { InputError } from '../data/input-error.ts';
import type { Term } from '../data/operator-text.ts';
import type { Dataset } from '../data/result.ts';
import { unitOf } from '../data/units.ts';
import type { Vector } from '../data/values.ts';
import type { SparseMatrix } from '../numerics/sparse.ts';
import { n, term } from '../systems/aggregate/terms.ts';
import { dot, lengthOf, moved } from '../systems/aggregate/vectors.ts';
import type { InitialState } from '../systems/common-schema.ts';
import type { QuantumSystem } from '../systems/quantum-system.ts';
import type { Context } from './experiment.ts';

export const DIFFUSION = 'diffusionCoefficient';

const PATH = ['experiment', 'spreading'];
/** Sites within this share of the aggregate's size of a line or a plane lie in it. */
const FLATNESS = 0.05;

interface Measure extends Pick<Dataset, 'name' | 'label' | 'unit'> {
  operators(built: QuantumSystem): SparseMatrix[];
}

export interface Spreading {
  readonly measures: readonly Measure[];
  /** Adds what follows from the measures, which lead the datasets. */
  completed(datasets: readonly Dataset[]): Dataset[];
}

function dimensionsOf(displacements: readonly Vector[]): number {
  const longest = (vectors: readonly Vector[]) =>
    vectors.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
  const least = FLATNESS * lengthOf(longest(displacements));
  let [rest, dimensions] = [displacements, 0];
  for (let axis = longest(rest); dimensions < 3 && lengthOf(axis) > least; axis = longest(rest), dimensions++)
    rest = rest.map((vector) => moved(vector, axis, -dot(vector, axis) / dot(axis, axis)));
  return Math.max(1, dimensions);
}

/** From the time nearest to half of each time, if there is an earlier one. That leaves out the ballistic start. */
function slopesOf(times: readonly number[], values: Float64Array): Float64Array {
  return values.map((value, at) => {
    let from = -1;
    times.forEach((time, index) => {
      const isNearer = from < 0 || Math.abs(time - times[at] / 2) < Math.abs(times[from] - times[at] / 2);
      if (time < times[at] && isNearer) from = index;
    });
    if (times[at] === 0) return 0;
    return from < 0 ? value / times[at] : (value - values[from]) / (times[at] - times[from]);
  });
}

export function spreadingOf(
  { initial, t }: { readonly initial: InitialState; readonly t: readonly number[] },
  { system, units }: Context,
): Spreading {
  if (system.definition.kind !== 'aggregate')
    throw new InputError(PATH, 'needs the sites of an aggregate. Name operators under "observables".');
  const { sites } = system.definition;
  const isPlaced = sites.every((site) => site.position);
  const positions = sites.map((site, index): Vector => (isPlaced ? site.position! : [index, 0, 0]));
  const length = isPlaced ? unitOf('length', units) : 'sites';
  const area = length && `${length}²`;
  const measure = (name: string, label: string, unit: string, terms: () => Term[]): Measure => ({
    name,
    label,
    unit,
    operators: (built) => [built.operator({ terms: terms() }, PATH)],
  });

  if (system.excitationsIn(initial) === 2) {
    const pairs = () =>
      positions.flatMap((first, i) =>
        positions.slice(0, i).map((second, j) => term(lengthOf(moved(first, second, -1)), n(i), n(j))),
      );
    return {
      measures: [measure('separation', 'Separation', length, pairs)],
      completed: (datasets) => [...datasets],
    };
  }

  const origin = positions[(initial.site ?? 0) - 1];
  if (!origin)
    throw new InputError(
      PATH,
      `needs an initial "site" from 1 to ${sites.length}, or a "state" with two excitations.`,
    );
  const displacements = positions.map((position) => moved(position, origin, -1));
  const moment = (power: number) => () =>
    displacements.map((vector, site) => term(lengthOf(vector) ** power, n(site)));
  return {
    measures: [
      measure('meanSquaredDisplacement', 'Mean squared displacement', area, moment(2)),
      measure('distance', 'Distance', length, moment(1)),
    ],
    completed([squared, ...others]) {
      const twiceDimensions = 2 * dimensionsOf(displacements);
      const time = unitOf('time', units);
      const diffusion = {
        name: DIFFUSION,
        label: 'Diffusion coefficient',
        unit: time && `${area}/${time}`,
        axes: squared.axes,
        re: slopesOf(t, squared.re).map((slope) => slope / twiceDimensions),
      };
      return [squared, diffusion, ...others];
    },
  };
}
