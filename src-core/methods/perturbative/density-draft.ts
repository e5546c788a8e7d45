/** Lays out the network of a density matrix by sectors alone, so that nothing is diagonalised for a dead end. */
import type { ComplexVector } from '../../data/values.ts';
import { ACTIONS, conjugationOf } from '../../fields/diagrams.ts';
import { type Complex, magnitude, ONE } from '../../numerics/complex.ts';
import type { LinearDynamics, Sector, Transition } from '../generator.ts';
import type { Fields, Tally } from './fields.ts';
import { pulseOf } from './network.ts';
import { type Branch, type Selection, TRUNK } from './selection.ts';

export interface Link {
  readonly source: Draft;
  readonly field: number;
  readonly transition: Transition;
  readonly direction: ComplexVector;
  readonly weight: Complex;
}

export interface Draft {
  readonly sector: Sector;
  readonly tally: Tally;
  readonly branch: Branch;
  readonly links: Link[];
  /** For a node of the highest order: which observable reads it. */
  readonly observable?: number;
}

export interface DraftRules {
  readonly dynamics: LinearDynamics;
  readonly fields: Fields;
  readonly selection: Selection;
  /** The analyzer directions; a lone `undefined` where there is no analyzer. */
  readonly reads: readonly (number | undefined)[];
  isVisible(sector: Sector, observable: number): boolean;
}

/** Orientational weights below this are the rounding error of an exact zero. */
const NEGLIGIBLE_WEIGHT = 1e-14;

function* movesFrom(source: Draft, depth: number, { dynamics, fields, selection }: DraftRules) {
  const totals = fields.totals(source.tally);
  for (const [field, required] of fields.required.entries()) {
    const actions = ACTIONS.filter(
      (action) => totals[field] < required && conjugationOf(action) === field % 2,
    );
    for (const action of actions) {
      for (const { branch, from } of selection.follow(
        source.branch,
        { action, pulse: pulseOf(field) },
        depth,
        source.sector.blocks,
      )) {
        const target = dynamics.sectorAfter(from, action);
        for (let direction = 0; target && direction < fields.directionCount; direction++) {
          const transition = { action, source: source.sector, from, target };
          const link: Link = {
            source,
            field,
            transition,
            direction: fields.direction(field, direction),
            weight: ONE,
          };
          yield { link, branch, tally: fields.after(source.tally, field, direction) };
        }
      }
    }
  }
}

function attach(level: Map<string, Draft>, key: string, draft: Omit<Draft, 'links'>, link: Link): void {
  if (!level.has(key)) level.set(key, { ...draft, links: [] });
  level.get(key)!.links.push(link);
}

function nextLevel(level: readonly Draft[], depth: number, rules: DraftRules): Draft[] {
  const next = new Map<string, Draft>();
  for (const source of level) {
    for (const { link, branch, tally } of movesFrom(source, depth, rules)) {
      const sector = link.transition.target;
      attach(
        next,
        `${tally}|${sector.key}|${branch.prefix}|${branch.channel}`,
        { sector, tally, branch },
        link,
      );
    }
  }
  return [...next.values()];
}

/** The last interaction takes the orientational average, so only one node per analyzer direction is left. */
function lastLevel(level: readonly Draft[], depth: number, rules: DraftRules): Draft[] {
  const last = new Map<string, Draft>();
  for (const source of level) {
    for (const { link, branch, tally } of movesFrom(source, depth, rules)) {
      const sector = link.transition.target;
      rules.reads.forEach((read, observable) => {
        const weight = rules.fields.weight(tally, read);
        if (
          magnitude(weight) <= NEGLIGIBLE_WEIGHT * rules.fields.strength ||
          !rules.isVisible(sector, observable)
        )
          return;
        attach(
          last,
          `${observable}|${sector.key}|${branch.channel}`,
          { sector, tally, branch, observable },
          { ...link, weight },
        );
      });
    }
  }
  return [...last.values()];
}

/** The drafts that lead to the detector, each after its sources. The first is the start, even if nothing does. */
export function draftNetwork(start: Sector, rules: DraftRules): Draft[] {
  const order = rules.fields.required.reduce((a, b) => a + b);
  const levels: Draft[][] = [[{ sector: start, tally: rules.fields.untouched, branch: TRUNK, links: [] }]];
  for (let depth = 0; depth < order; depth++) {
    levels.push((depth < order - 1 ? nextLevel : lastLevel)(levels[depth], depth, rules));
  }
  const useful = new Set([...levels[0], ...levels[order]]);
  for (const draft of useful) for (const link of draft.links) useful.add(link.source);
  return levels.flat().filter((draft) => useful.has(draft));
}
