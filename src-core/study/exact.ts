/** Lays the exact answer beside an approximate one, and says how far apart they are. */
import { type Dataset, exactNameOf } from '../data/result.ts';
import { normOf, type Outcome } from './outcome.ts';

/** A dataset is judged on no less than this share of the largest of its unit, since one may vanish by symmetry. */
const LEAST_SCALE = 0.1;
/** A difference that is lost in a plot is not warned of. */
const NOTICEABLE = 0.03;

function deviationOf(datasets: readonly Dataset[], exact: readonly Dataset[]): number {
  const typical = (dataset: Pick<Dataset, 're' | 'im'>) => normOf(dataset) / Math.sqrt(dataset.re.length);
  const deviations = exact.map((reference, index) => {
    const minus = (key: 're' | 'im') =>
      reference[key]?.map((value, at) => value - (datasets[index][key]?.[at] ?? 0));
    const alike = exact.filter(({ unit }) => unit === reference.unit);
    const scale = Math.max(typical(reference), LEAST_SCALE * Math.max(...alike.map(typical)));
    return typical({ re: minus('re')!, im: minus('im') }) / (scale || 1);
  });
  return Math.max(...deviations);
}

export function twinOf(exact: Dataset): Dataset {
  return { ...exact, name: exactNameOf(exact.name), label: `${exact.label}, exact` };
}

export function besideExact(
  outcome: Outcome,
  { datasets: exact, errorEstimate }: Pick<Outcome, 'datasets' | 'errorEstimate'>,
  remedy: string,
  tolerance: number,
): Outcome {
  const deviation = deviationOf(outcome.datasets, exact);
  const warning = `The result differs from the exact one by ${Number((100 * deviation).toPrecision(2))} %. ${remedy}`;
  return {
    ...outcome,
    exact,
    settings: { ...outcome.settings, differenceFromExact: Number(deviation.toPrecision(2)) },
    errorEstimate: Math.hypot(deviation, errorEstimate),
    warnings: [...outcome.warnings, ...(deviation > Math.max(NOTICEABLE, 3 * tolerance) ? [warning] : [])],
  };
}
