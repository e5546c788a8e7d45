/** The starts of a global search. Each depends on its number alone, so they can be shared out in any way. */
import { Random, scrambledHalton } from '../numerics/random.ts';
import { inLanes } from '../study/dispatcher.ts';
import { assignmentOf, type OpenFit } from './open.ts';
import { evolve } from './optimize/evolution.ts';
import { isBounded, type Objective } from './optimize/objective.ts';
import { descend } from './optimize/trust-region.ts';
import type { Minimum } from './result.ts';

const DEFAULT_STARTS = { local: 0, multistart: 16, evolution: 1 };
const MEMBERS_PER_PARAMETER = 8;

/** Close enough to tell minima apart; the best is refined afterwards. */
export const ROUGH = { differences: 'forward', threshold: 1e-2 } as const;

export function startCountOf({ parsed: { search } }: OpenFit): number {
  return search.starts ?? DEFAULT_STARTS[search.kind];
}

export function populationOf({ parsed: { search }, varied }: OpenFit): number {
  return search.population ?? MEMBERS_PER_PARAMETER * varied.length;
}

export function givenValues({ varied }: OpenFit): Float64Array {
  return Float64Array.from(varied, ({ start }) => start);
}

/** Points that fill the box evenly. A parameter without both bounds keeps its value. */
function scattered({ varied, parsed }: OpenFit, stream: number): (index: number) => Float64Array {
  const fractionsOf = scrambledHalton(parsed.search.seed, stream, varied.length);
  return (index) =>
    fractionsOf(index).map((fraction, place) => {
      const range = varied[place];
      return isBounded(range) ? range.min + fraction * (range.max - range.min) : range.start;
    });
}

async function originOf(
  fit: OpenFit,
  objective: Objective,
  start: number,
  lanes: number,
): Promise<Float64Array> {
  const { kind, seed, generations } = fit.parsed.search;
  if (kind !== 'evolution') return start === 1 ? givenValues(fit) : scattered(fit, 0)(start - 2);
  const pointAt = scattered(fit, start);
  const founders = Array.from({ length: populationOf(fit) }, (_, index) =>
    start === 1 && index === 0 ? givenValues(fit) : pointAt(index),
  );
  const fittest = await evolve(objective, founders, {
    generations,
    degreesOfFreedom: fit.degreesOfFreedom,
    random: new Random(seed, start),
    forEach: (count, work) => inLanes(lanes, count, work),
  });
  return fittest.values;
}

/** Where start number `start`, from 1, ends. The first begins at the given values. */
export async function minimumFrom(
  fit: OpenFit,
  objective: Objective,
  start: number,
  lanes: number,
): Promise<Minimum> {
  const origin = await originOf(fit, objective, start, lanes);
  const first = await objective.evaluate(origin);
  const { iterations } = fit.parsed.search;
  const last = first && (await descend(objective, first, { ...ROUGH, iterations })).trial;
  return {
    start,
    cost: last?.cost ?? null,
    values: Object.fromEntries(assignmentOf(fit, last?.values ?? origin)),
  };
}
