/** The time and memory that a study needs, found before anything is allocated. */
import { InputError } from '../data/input-error.ts';
import { WHOLE } from '../experiments/experiment.ts';
import { NO_PLAN, type Plan } from '../experiments/plan.ts';
import type { Cost } from '../methods/cost.ts';
import { MEMORY_BUDGET_BYTES } from '../methods/theory.ts';
import { type Demand, workloadOf } from '../methods/workload.ts';
import { dialsOf, likelyChoice } from './choices.ts';
import { lineSharesOf } from './lines.ts';
import { OpenStudy, type Point } from './open.ts';
import { sketchPlan, surveySeconds, truncationOf } from './planning.ts';
import { isSampled, REPLICATES, runsOf } from './sampling.ts';
import type { Study } from './schema.ts';
import { commonRefusal, type Refused, refusedBy, type Variant, variantsOf } from './variants.ts';

/** A result is held in several copies on its way to the window or a file. */
const MAX_RESULT_VALUES = 5e7;
/** A year, for one system. */
const LONGEST_SECONDS = 3.16e7;
/** What a process holds before any study: the runtime and the compiled engine. */
const PROCESS_BYTES = 9e7;
/** Checking the study and choosing its axes. */
const SETUP_SECONDS = 0.002;
/** Of an experiment that needs no theory. */
const INSPECTION = { seconds: 0.2, bytes: 1e6 };

function resultValues(point: Point, plan: Plan, copies: number): number {
  const outline = point.system.outline(truncationOf(point));
  const demands = point.experiment.demands(plan, WHOLE);
  const values =
    copies * demands.reduce((sum, demand) => sum + workloadOf(demand, outline, point.tolerance).values, 0);
  if (values <= MAX_RESULT_VALUES) return values;
  const problem = `would hold ${values.toExponential(1)} values in memory, and the most is ${MAX_RESULT_VALUES.toExponential(0)}. Use coarser grids, or split the study.`;
  throw new InputError(['experiment'], problem);
}

function checkDuration(seconds: number): void {
  if (seconds <= LONGEST_SECONDS) return;
  const years = (seconds / LONGEST_SECONDS).toPrecision(1);
  throw new InputError(
    [],
    `This study would take about ${years} years. Look for a slip in a unit, or use a smaller model and "auto" as the propagator.`,
  );
}

/** The points of a sweep are stacked, so they must ask for the same times and frequencies. */
function checkSharedAxes([first, ...others]: readonly Point[]): void {
  const plan = others.length > 0 ? sketchPlan(first) : NO_PLAN;
  const axesOf = (point: Point) => JSON.stringify(point.experiment.demands(plan, WHOLE).map(sampledValues));
  if (others.every((point) => axesOf(point) === axesOf(first))) return;
  throw new InputError(
    ['sweep'],
    'changes a grid of the experiment, which all its points must share. Give that grid fixed values.',
  );
}

function sampledValues(demand: Demand): unknown {
  if (!('pulses' in demand)) return demand.times;
  return [...demand.delays, demand.detector].map((axis) =>
    'times' in axis ? axis.times : 'frequencies' in axis ? axis.frequencies : [],
  );
}

export interface Estimate extends Cost {
  /** For one system: one point of the sweep, or one draw of the disorder. */
  readonly secondsEach: number;
  /** Present where the sweep is solved a line at a time: the number of tasks that share it. */
  readonly lineShares?: number;
}

export function estimateOpenStudy(study: OpenStudy): Estimate {
  const points = study.representativePoints().map((index) => study.point(index));
  if (points[0].experiment.inspect)
    return {
      secondsEach: INSPECTION.seconds,
      seconds: study.pointCount * INSPECTION.seconds,
      bytes: INSPECTION.bytes,
    };
  checkSharedAxes(points);
  const costs = points.map((point) => {
    const plan = sketchPlan(point);
    const values = resultValues(point, plan, study.pointCount + (isSampled(point) ? REPLICATES : 0));
    const likely = likelyChoice(point, plan);
    const own =
      point.method.kind === 'lindblad'
        ? point.experiment.cost?.(point.system.outline(truncationOf(point)))
        : undefined;
    // A search for truncations is made at each point, so it cannot share one decomposition.
    const isShared = own && dialsOf(point, plan).length === 0;
    const secondsEach =
      (isShared ? 0 : SETUP_SECONDS + likely.seconds) + (own?.seconds ?? 0) / study.pointCount;
    const repeats = runsOf(point, likely.dials);
    return {
      secondsEach,
      seconds: study.pointCount * repeats * secondsEach + surveySeconds(point, plan),
      bytes: PROCESS_BYTES + Math.min((own ?? likely).bytes, MEMORY_BUDGET_BYTES) + 16 * values,
    };
  });
  const mean = (values: number[]) => values.reduce((a, b) => a + b) / values.length;
  checkDuration(mean(costs.map((cost) => cost.secondsEach)));
  const seconds = mean(costs.map((cost) => cost.seconds));
  return {
    secondsEach: mean(costs.map((cost) => cost.secondsEach)),
    seconds,
    lineShares: lineSharesOf(study, seconds),
    bytes: Math.max(...costs.map((cost) => cost.bytes)),
  };
}

/** The methods of a comparison that can serve, with their costs, and those that cannot. Throws if none can. */
export function priceVariants(study: Study): { priced: (Variant & Cost)[]; refused: Refused[] } {
  const priced: (Variant & Cost)[] = [];
  const refused: Refused[] = [];
  for (const variant of variantsOf(study)) {
    try {
      priced.push({ ...variant, ...estimateStudy(variant.study) });
    } catch (error) {
      refused.push(refusedBy(variant, error));
    }
  }
  if (priced.length === 0) throw commonRefusal(refused);
  return { priced, refused };
}

/** Seconds on one core, and bytes. Throws an InputError if the study is faulty or cannot fit in memory. */
export function estimateStudy(input: unknown): Cost {
  const study = new OpenStudy(input);
  study.sweepAxes();
  if (study.parsed.compare) {
    const { priced } = priceVariants(input as Study);
    return {
      seconds: priced.reduce((sum, { seconds }) => sum + seconds, 0),
      bytes: Math.max(...priced.map(({ bytes }) => bytes)),
    };
  }
  const { seconds, bytes } = estimateOpenStudy(study);
  return { seconds, bytes };
}
