/** Steady states along one axis of a sweep, or at a single point. */
import type { Dataset } from '../../data/result.ts';
import { ZHOU } from '../../methods/bloch/harmonics.ts';
import { POTVLIEGE } from '../../methods/bloch/master.ts';
import type { Diagnostics, Progress } from '../../methods/solver.ts';
import { NOT_UNIQUE } from '../../methods/steady/direct.ts';
import { occupied } from '../../methods/steady/equations.ts';
import { cancels, type Family, slopeBetween } from '../../methods/steady/family.ts';
import { type FamilySolution, solveFamily } from '../../methods/steady/solve-family.ts';
import { largestEntry } from '../../systems/states.ts';
import { type SteadyCase, textOf } from './case.ts';
import { steadyDatasets } from './datasets.ts';

const ORDERS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64];
/** Fewer points than this are solved one by one. */
const FEWEST_POINTS = 3;
/** Differences below this are rounding, whatever the size of a dataset. */
const NOISE = 1e-14;

export interface Line {
  /** Of the swept parameter. */
  readonly values: readonly number[];
  /** Whether the study is a polynomial in it. A few points then show whether the equations are linear. */
  readonly isPolynomial: boolean;
  caseAt(point: number): SteadyCase;
}

export interface Measured extends Diagnostics {
  /** Their arrays hold every point in turn. */
  readonly datasets: readonly Dataset[];
}

/** A line whose equations are linear, with the cases from which their slope is taken. */
export interface Straight {
  readonly line: Line;
  readonly origin: SteadyCase;
  readonly far?: { readonly at: SteadyCase; readonly offset: number; readonly offsets: readonly number[] };
  readonly isReadAlike: boolean;
  /** Whether the initial state is the same along the line, which matters if the steady state is not unique. */
  readonly startsAlike: boolean;
}

export function single(origin: SteadyCase): Straight {
  return {
    line: { values: [0], isPolynomial: true, caseAt: () => origin },
    origin,
    isReadAlike: true,
    startsAlike: true,
  };
}

function sameAverage(a: Family, b: Family): boolean {
  const scale = Math.max(...[a, b].map(({ equations }) => largestEntry(equations.matrix)));
  const isSame = (key: 'spread' | 'expansion') => {
    const [first, second] = [a[key]?.slope, b[key]?.slope];
    return first && second
      ? cancels(
          [
            [1, first],
            [-1, second],
          ],
          10 * scale,
        )
      : first === second;
  };
  return isSame('spread') && isSame('expansion') && a.spread?.width === b.spread?.width;
}

/** Nothing unless the equations are linear along the line. */
export function straighten(line: Line): Straight | undefined {
  const { values, caseAt } = line;
  if (values.length < FEWEST_POINTS) return undefined;
  const best = (score: (value: number) => number) =>
    values.reduce((found, value, at) => (score(value) > score(values[found]) ? at : found), 0);
  const first = best((value) => -Math.abs(value));
  const last = best((value) => Math.abs(value - values[first]));
  const offset = values[last] - values[first];
  if (offset === 0) return undefined;
  const [origin, far] = [caseAt(first), caseAt(last)];
  const familyOf = (steady: SteadyCase) => steady.family(Number(origin.isPeriodic));
  const [near, distant, { reading }] = [familyOf(origin), familyOf(far), origin];
  const spaced = [0, 0.19, 0.61, 0.83, 1].map((part) => Math.round(part * (values.length - 1)));
  const checked = new Set([
    last,
    ...(line.isPolynomial ? [...spaced, best((value) => -value)] : values.keys()),
  ]);
  let [isReadAlike, startsAlike] = [true, true];
  for (const point of checked) {
    if (point === first) continue;
    const steady = point === last ? far : caseAt(point);
    if (steady.isPeriodic !== origin.isPeriodic) return undefined;
    const family = point === last ? distant : familyOf(steady);
    const share = (values[point] - values[first]) / offset;
    const terms = [
      [1, family.equations.matrix],
      [share - 1, near.equations.matrix],
      [-share, distant.equations.matrix],
    ] as const;
    if (!cancels(terms) || !sameAverage(family, near)) return undefined;
    isReadAlike &&= steady.reading === reading;
    startsAlike &&= textOf(family.equations.start) === textOf(near.equations.start);
  }
  return {
    line,
    origin,
    far: { at: far, offset, offsets: values.map((value) => value - values[first]) },
    isReadAlike,
    startsAlike,
  };
}

function familyAlong({ origin, far }: Straight, order: number): Family {
  const family = origin.family(order);
  if (!far) return family;
  const { matrix, start } = far.at.family(order).equations;
  const equations = { ...family.equations, seeds: [...family.equations.seeds, ...occupied(start)] };
  return {
    ...family,
    equations,
    sweep: { slope: slopeBetween(equations.matrix, matrix, far.offset), offsets: far.offsets },
  };
}

function read({ line, origin, isReadAlike }: Straight, solution: FamilySolution, order: number): Dataset[] {
  const layout = { order, size: origin.master.free.rows, copies: origin.master.copies };
  if (isReadAlike) return steadyDatasets(origin, solution, layout);
  const points = line.values.map((_, point) => {
    const orders = solution.orders.map((states) => ({
      ...states,
      count: 1,
      data: states.data.subarray(point * states.stride),
    }));
    return steadyDatasets(
      line.caseAt(point),
      { orders, radii: solution.radii?.subarray(point, point + 1) },
      layout,
    );
  });
  return points[0].map((dataset, index) => {
    const join = (key: 're' | 'im') =>
      Float64Array.from(points.flatMap((own) => [...(own[index][key] ?? dataset.re.map(() => 0))]));
    return { ...dataset, re: join('re'), ...(points.some((own) => own[index].im) && { im: join('im') }) };
  });
}

/** The largest change of any dataset, over its peak. */
function changeBetween(before: readonly Dataset[], after: readonly Dataset[]): number {
  const changes = after.map((dataset, index) => {
    let [change, peak] = [0, 0];
    dataset.re.forEach((value, at) => {
      const imaginary = dataset.im?.[at] ?? 0;
      change = Math.max(
        change,
        Math.hypot(value - before[index].re[at], imaginary - (before[index].im?.[at] ?? 0)),
      );
      peak = Math.max(peak, Math.hypot(value, imaginary));
    });
    return change <= NOISE || dataset.name === 'seriesRadius' ? 0 : change / peak;
  });
  return Math.max(...changes);
}

/** Harmonics are added until no dataset changes, unless the study gives their number. */
export function measureLine(straight: Straight, tolerance: number, progress: Progress): Measured {
  const { definition, isPeriodic, driving, built } = straight.origin;
  // Under a weak probe alone, the populations are meant to stay as they start.
  const isMeantToStay = definition.approximation === 'weak-probe' && driving.fields.length === 1;
  const solveAt = (order: number, report: Progress): Measured => {
    const solution = solveFamily(familyAlong(straight, order), tolerance, report);
    return {
      datasets: read(straight, solution, order),
      settings: { ...solution.settings, ...(order > 0 && { harmonics: order }) },
      errorEstimate: solution.errorEstimate,
      warnings: [...built.warnings, ...solution.warnings].filter(
        (warning) => warning !== NOT_UNIQUE || !isMeantToStay,
      ),
      citations: [
        ...solution.citations,
        ...(driving.fields.length > 0 ? [POTVLIEGE] : []),
        ...(driving.fields.some(({ beat }) => beat) ? [ZHOU] : []),
      ],
    };
  };
  if (!isPeriodic || definition.harmonics) return solveAt(isPeriodic ? definition.harmonics! : 0, progress);
  const orders = ORDERS.filter((order) => order >= Math.min(definition.sidebands, 48));
  let measured = solveAt(orders[0], (fraction) => progress(fraction / 4));
  let change = Infinity;
  for (let step = 1; step < orders.length && change > tolerance; step++) {
    const finer = solveAt(orders[step], (fraction) => progress(1 - 0.75 ** step * (1 - fraction / 4)));
    [change, measured] = [changeBetween(measured.datasets, finer.datasets), finer];
  }
  const shortfall = `The search for enough harmonics stopped at ${orders.at(-1)}, where the result still changed by ${change.toPrecision(1)}. Set "harmonics" to go further.`;
  return {
    ...measured,
    errorEstimate: Math.max(measured.errorEstimate, change),
    warnings: [...measured.warnings, ...(change > tolerance ? [shortfall] : [])],
  };
}
