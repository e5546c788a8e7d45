/**
 * The states and auxiliaries that the next steps need. Leaving an element out makes an error in the derivative; the
 * smallest are accepted for as long as their squares add to less than δ². Auxiliaries are dropped, then added, and then
 * states likewise. Source: Citty et al. 2024, Section III and Appendix D.
 */
import type { Auxiliaries, Auxiliary } from './auxiliaries.ts';
import { Fluxes } from './fluxes.ts';
import type { Network } from './network.ts';
import type { Wave } from './wave.ts';

export interface Bounds {
  /** δ_A and δ_S, as rates. */
  readonly auxiliary: number;
  readonly state: number;
  readonly discardFraction: number;
}

export interface Selection {
  readonly slots: readonly number[];
  readonly members: readonly Auxiliary[];
}

/** The share of δ² that dropping may use. Adding has what that leaves. */
const DROPPING_SHARE = 0.5;

/** Errors below `least` fit the budget together, and come to `spent`. */
function accepted(errors: ArrayLike<number>, budget: number): { least: number; spent: number } {
  let spent = 0;
  for (const error of new Float64Array(errors).sort()) {
    if (spent + error > budget) return { least: error, spent };
    spent += error;
  }
  return { least: Infinity, spent };
}

/** The keys whose errors do not fit the budget. */
function needed<Key>(errors: ReadonlyMap<Key, number>, budget: number): Key[] {
  const { least } = accepted([...errors.values()], budget);
  const keys: Key[] = [];
  errors.forEach((error, key) => error >= least && keys.push(key));
  return keys;
}

function addTo<Key>(sums: Map<Key, number>, key: Key, value: number): void {
  sums.set(key, (sums.get(key) ?? 0) + value);
}

/** The auxiliaries outside the basis that the kept ones feed. Most fluxes are tiny, and are dropped unmatched. */
function newMembers(
  fluxes: Fluxes,
  auxiliaries: Auxiliaries,
  kept: readonly number[],
  budget: number,
  share: number,
) {
  const { members, modes, memberPlaces, modePlaces } = fluxes.basis;
  const floor = (share * budget) / (kept.length * modes.length);
  const [sizes, sources, raisedModes]: number[][] = [[], [], []];
  const errors = new Map<Auxiliary, number>();
  let discarded = 0;
  for (const member of kept) {
    for (let mode = 0, at = member * modes.length; mode < modes.length; mode++, at++) {
      if (fluxes.isLinked[at]) continue;
      if (fluxes.up[at] <= floor) discarded += fluxes.up[at];
      else {
        sizes.push(fluxes.up[at]);
        sources.push(member);
        raisedModes.push(modes[mode]);
      }
    }
    auxiliaries.lowered(members[member]).forEach((below, at) => {
      if (!memberPlaces.has(below))
        addTo(errors, below, fluxes.down(member, modePlaces.get(members[member].modes[at])!));
    });
  }
  const { least, spent } = accepted(sizes, share * budget - discarded);
  sizes.forEach((size, at) => {
    if (size >= least) addTo(errors, auxiliaries.raised(members[sources[at]], raisedModes[at]), size);
  });
  return needed(errors, budget - discarded - spent);
}

/** `slope` is dψ/dt within the basis, and `step` the time in which a dropped amplitude vanishes. */
export function selected(
  wave: Wave,
  slope: Float64Array,
  { network, auxiliaries, step }: { network: Network; auxiliaries: Auxiliaries; step: number },
  bounds: Bounds,
): Selection {
  const { members, slots } = wave.basis;
  const fluxes = new Fluxes(wave, slope, step, network, auxiliaries);

  const memberErrors = fluxes.memberErrors();
  const dropping = accepted(memberErrors, DROPPING_SHARE * bounds.auxiliary ** 2);
  const kept = [...members.keys()].filter((member) => member === 0 || memberErrors[member] >= dropping.least);
  const left = bounds.auxiliary ** 2 - dropping.spent;
  const added = newMembers(fluxes, auxiliaries, kept, left, bounds.discardFraction);

  const slotErrors = fluxes.slotErrors(kept, added);
  const { least, spent } = accepted(slotErrors, DROPPING_SHARE * bounds.state ** 2);
  const largest = slotErrors.reduce((a, b) => Math.max(a, b));
  return {
    members: [...kept.map((member) => members[member]), ...added],
    slots: [
      ...slots.filter((_, place) => slotErrors[place] >= Math.min(least, largest)),
      ...needed(fluxes.outsideErrors(kept), bounds.state ** 2 - spent),
    ],
  };
}
