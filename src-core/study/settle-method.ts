/** Which theory "auto" means for a study. All the points of a sweep get the same. */
import { InputError } from '../data/input-error.ts';
import type { Cost } from '../methods/cost.ts';
import { fitsInMemory, roughTime } from '../methods/linear-theory.ts';
import { type Method, methodSchema, type SettledMethod } from '../methods/schema.ts';
import type { Diagnostics } from '../methods/solver.ts';
import { FOR_BATHS } from '../methods/theories.ts';
import { isExactAt, likelyChoice, settledPoint } from './choices.ts';
import type { Point } from './open.ts';
import { sketchPlan } from './planning.ts';
import { runsOf } from './sampling.ts';

/** An exact theory is taken unasked only if the whole study is estimated to take less than this. */
const QUICK_SECONDS = 60;

export interface Settlement extends Pick<Diagnostics, 'settings' | 'warnings'> {
  readonly method: SettledMethod;
}

interface Candidate extends Cost {
  readonly method: SettledMethod;
  /** Whether an approximate theory is exact at every point. */
  readonly isExact: boolean;
}

const isSettled = (method: Method): method is SettledMethod => method.kind !== 'auto';

/** Nothing if the theory lacks a field that the study gives. */
function withKind(method: Method, kind: SettledMethod['kind']): SettledMethod | undefined {
  const given = Object.entries(method).filter(([, value]) => value !== undefined && value !== 'auto');
  return methodSchema.safeParse({ ...Object.fromEntries(given), kind }).data as SettledMethod | undefined;
}

/** Nothing if the theory refuses. */
function priced(
  method: SettledMethod,
  points: readonly Omit<Point, 'method'>[],
  pointCount: number,
): Candidate | undefined {
  try {
    const costs = points.map((unsettled) => {
      const point = settledPoint(unsettled, method);
      const plan = sketchPlan(point);
      const { seconds, bytes, dials } = likelyChoice(point, plan);
      return { isExact: isExactAt(point, plan), bytes, seconds: pointCount * runsOf(point, dials) * seconds };
    });
    const most = (key: keyof Cost) => Math.max(...costs.map((cost) => cost[key]));
    return {
      method,
      seconds: most('seconds'),
      bytes: most('bytes'),
      isExact: costs.every((cost) => cost.isExact),
    };
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function forBaths(asked: Method, points: readonly Omit<Point, 'method'>[], pointCount: number): Settlement {
  const [exact, approximate] = [FOR_BATHS.exact, FOR_BATHS.approximate].map((kinds) =>
    kinds
      .flatMap((kind) => withKind(asked, kind) ?? [])
      .flatMap((method) => priced(method, points, pointCount) ?? []),
  );
  const quickest = [...exact, ...approximate.filter((candidate) => candidate.isExact)]
    .filter(fitsInMemory)
    .sort((a, b) => a.seconds - b.seconds)
    .at(0);
  const isQuick = quickest !== undefined && (quickest.seconds <= QUICK_SECONDS || quickest.isExact);
  if (quickest && (isQuick || approximate.length === 0))
    return {
      method: quickest.method,
      settings: { methodReason: `exact, and estimated at ${roughTime(quickest)}` },
      warnings: [],
    };
  // Where every theory refuses, the last is asked again, so that its reason reaches the user.
  const method = approximate.at(0)?.method ?? withKind(asked, FOR_BATHS.approximate.at(-1)!)!;
  const obstacle = quickest
    ? `"${quickest.method.kind}" would take about ${roughTime(quickest)}`
    : exact.length > 0
      ? 'no exact theory fits in memory at this tolerance'
      : 'no exact theory can serve it';
  return {
    method,
    settings: { methodReason: obstacle },
    warnings: [
      `This result is from the approximate theory "${method.kind}", since ${obstacle}. Name a method to choose for yourself.`,
    ],
  };
}

/** `points` gives those that stand for the sweep. */
export function settleMethod(
  asked: Method,
  environment: 'rates' | 'baths' | 'leads',
  points: () => Omit<Point, 'method'>[],
  pointCount: number,
): Settlement {
  if (isSettled(asked)) return { method: asked, settings: {}, warnings: [] };
  if (environment === 'baths') return forBaths(asked, points(), pointCount);
  const method = withKind(asked, environment === 'leads' ? 'fermionic-heom' : 'lindblad');
  if (method) return { method, settings: {}, warnings: [] };
  throw new InputError(['method'], 'a junction has no "propagator" or "pulsePoints"; remove them.');
}
