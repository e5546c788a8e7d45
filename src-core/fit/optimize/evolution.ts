/** Differential evolution within the bounds: rand/1/bin with a dithered factor. Source: Storn and Price 1997. */
import type { Random } from '../../numerics/random.ts';
import { bestOf, isBounded, type Objective, type Trial } from './objective.ts';

const CROSSOVER = 0.9;
/** It ends once the costs of the better half differ by less than this share of the degrees of freedom. */
const SETTLED = 0.02;

/** Residuals are not kept: a population of large maps would fill the memory. */
type Member = Pick<Trial, 'values' | 'cost' | 'level'>;

async function memberAt(objective: Objective, values: Float64Array): Promise<Member> {
  const { cost = Infinity, level = 0 } = (await objective.evaluate(values)) ?? {};
  return { values, cost, level };
}

function offspringOf(
  objective: Objective,
  members: readonly Member[],
  own: number,
  random: Random,
): Float64Array {
  const chosen = new Set([own]);
  while (chosen.size < 4) chosen.add(random.integer(members.length));
  const [parent, base, first, second] = [...chosen].map((index) => members[index].values);
  const factor = 0.5 + 0.5 * random.uniform();
  const forced = random.integer(parent.length);
  return parent.map((value, index) => {
    const range = objective.ranges[index];
    if (!isBounded(range) || (index !== forced && random.uniform() > CROSSOVER)) return value;
    const mutant = base[index] + factor * (first[index] - second[index]);
    // Beyond a bound it goes halfway there, so that the population does not gather on the walls.
    if (mutant < range.min) return (value + range.min) / 2;
    return mutant > range.max ? (value + range.max) / 2 : mutant;
  });
}

export interface EvolutionOptions {
  readonly generations: number;
  readonly degreesOfFreedom: number;
  readonly random: Random;
  /** Calls `work` for each index, as many at a time as there are workers. */
  forEach<Value>(count: number, work: (index: number) => Promise<Value>): Promise<Value[]>;
}

/** A whole generation is bred before any of it is judged, so the outcome does not depend on the workers. */
export async function evolve(
  objective: Objective,
  founders: readonly Float64Array[],
  { generations, degreesOfFreedom, random, forEach }: EvolutionOptions,
): Promise<Member> {
  const judge = (all: readonly Float64Array[]) =>
    forEach(all.length, (index) => memberAt(objective, all[index]));
  let members = await judge(founders);
  for (let generation = 0; generation < generations; generation++) {
    const parents = members;
    const offspring = await judge(parents.map((_, own) => offspringOf(objective, parents, own, random)));
    members = parents.map((parent, index) => bestOf([offspring[index], parent]));
    const ranked = [...members].sort((a, b) => a.cost - b.cost);
    const spread = ranked[ranked.length >> 1].cost - ranked[0].cost;
    if (spread < SETTLED * degreesOfFreedom * ranked[0].level && generation >= generations / 4) break;
  }
  return bestOf(members);
}
