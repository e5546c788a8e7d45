/** The anisotropy r = (I∥ − I⊥)/(I∥ + 2 I⊥) of any signal that follows a pump. One dipole has 0.4. */
import * as z from 'zod';
import { InputError } from '../data/input-error.ts';
import type { Dataset } from '../data/result.ts';
import { type ComplexVector, described } from '../data/values.ts';
import { ALONG_X, ALONG_Y } from '../fields/directions.ts';
import { partOf } from '../methods/solver.ts';
import type { Experiment } from './experiment.ts';
import { ratioOf, weightedSum } from './ratios.ts';

export const anisotropySchema = described(
  z.boolean().default(false),
  'Anisotropy',
  'Detects parallel and perpendicular to the pump, whatever the polarizations, and gives (∥ − ⊥)/(∥ + 2⊥).',
);

const SIDES = [
  { name: 'parallel', detected: ALONG_X },
  { name: 'perpendicular', detected: ALONG_Y },
];

export function anisotropyOf(
  title: Pick<Dataset, 'name' | 'label'>,
  parallel: Pick<Dataset, 'axes' | 're'>,
  perpendicular: Pick<Dataset, 're'>,
): Dataset {
  const difference = weightedSum([1, parallel.re], [-1, perpendicular.re]);
  const total = weightedSum([1, parallel.re], [2, perpendicular.re]);
  return ratioOf(title, difference, { axes: parallel.axes, re: total });
}

/** The leading `signal` becomes `parallel`, `signalByPathway` `parallelByPathway`, and `other` `parallelOther`. */
function renamed(datasets: readonly Dataset[], side: string): Dataset[] {
  const leading = datasets[0].name;
  return datasets.map((dataset) => {
    const { name, label } = dataset;
    const rest = name.startsWith(leading)
      ? name.slice(leading.length)
      : name[0].toUpperCase() + name.slice(1);
    return { ...dataset, name: side + rest, label: `${label}, ${side}` };
  });
}

function withRatios(measured: readonly Dataset[]): Dataset[] {
  const half = measured.length / 2;
  const ratios = measured.slice(0, half).flatMap((parallel, index) => {
    const rest = parallel.name.slice(SIDES[0].name.length);
    if (rest.startsWith('By')) return [];
    const title = rest
      ? { name: `anisotropyOf${rest}`, label: `Anisotropy of the ${rest.toLowerCase()}` }
      : { name: 'anisotropy', label: 'Anisotropy' };
    return anisotropyOf(title, parallel, measured[half + index]);
  });
  return [...ratios, ...measured];
}

/** `open` gives the experiment with these polarizations of the pump and of what is detected. */
export function anisotropyExperiment(
  average: 'isotropic' | 'none',
  open: (pumped: ComplexVector, detected: ComplexVector) => Experiment,
): Experiment {
  if (average === 'none')
    throw new InputError(['experiment', 'average'], 'must be "isotropic" for an anisotropy. Remove it.');
  const experiments = SIDES.map(({ detected }) => open(ALONG_X, detected));
  return {
    ...experiments[0],
    demands: (plan, slice) => experiments.flatMap((experiment) => experiment.demands(plan, slice)),
    measure: (plan, slice, bench) =>
      experiments.flatMap((experiment, index) => {
        const progress = partOf(bench.progress, index, SIDES.length);
        return renamed(experiment.measure(plan, slice, { ...bench, progress }), SIDES[index].name);
      }),
    derive: withRatios,
  };
}
