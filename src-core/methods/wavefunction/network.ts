/**
 * A closed system stays pure, so each order of ρ is a sum of |ket⟩⟨bra| over the ways to share the interactions between
 * two wavefunctions. A bra that takes the field ε is the conjugate of a ket that takes conj ε.
 */
import { groupedBy, memoized } from '../../data/collections.ts';
import { type Complex, complex, conjugate, isZero, ONE } from '../../numerics/complex.ts';
import { adjointOf, matrixFrom } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { type LinearOperator, sparseOperator } from '../../numerics/operator.ts';
import { entryCount, sparseAdjoint } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import type { Eigenstate } from '../../systems/states.ts';
import type { Sector } from '../generator.ts';
import { Fields, type Tally } from '../perturbative/fields.ts';
import { couplingsOf, type Inflow, type Network, type Node } from '../perturbative/network.ts';
import { observablesOf } from '../perturbative/observables.ts';
import type { Propagator } from '../propagators/propagator.ts';
import { operatorBetween, type Space } from '../propagators/space.ts';
import { ModalSpace } from '../propagators/uf2.ts';
import type { SignalRequest } from '../solver.ts';
import type { Schrodinger } from './schrodinger.ts';

export interface WavefunctionModel {
  readonly system: QuantumSystem;
  readonly dynamics: Schrodinger;
  readonly propagator: Propagator;
}

/** The term weight ⟨held | operator | moved⟩ of the signal, or its conjugate if `held` is the ket. */
export interface Overlap {
  readonly held: Node;
  readonly heldIsKet: boolean;
  /** The node of lower order: there are fewer of those to apply the operator to. */
  readonly moved: Node;
  readonly operator: LinearOperator;
  readonly weight: Complex;
}

export interface WavefunctionNetwork {
  readonly nodes: Network;
  readonly overlaps: readonly Overlap[];
}

interface Entry {
  readonly node: Node;
  readonly sector: Sector;
  readonly tally: Tally;
}

/** No pulse need ever act again: a wavefunction of any order has a partner. */
const ALL_PULSES = -1;

const partnerOf = (field: number): number => field ^ 1;
const orderOf = ({ tally }: Entry): number => tally.reduce((a, b) => a + b);

function startSpace(scope: Scope, { energy, amplitudes }: Eigenstate): Space {
  const vectors = matrixFrom(scope, amplitudes.length, 1, (row) => amplitudes[row]);
  return new ModalSpace({
    values: matrixFrom(scope, 1, 1, () => complex(0, -energy)),
    vectors,
    inverse: adjointOf(scope, vectors),
  });
}

function growEntries(scope: Scope, model: WavefunctionModel, fields: Fields, start: Eigenstate): Entry[] {
  const { dynamics, propagator } = model;
  const entryOf = (space: Space, sector: Sector, tally: Tally, links: Inflow[]): Entry => {
    const place = fields.describe(fields.totals(tally));
    const node = {
      ...place,
      space,
      frame: place.frame + start.energy,
      complete: ALL_PULSES,
      couplings: couplingsOf(links),
    };
    return { node, sector, tally };
  };
  const isNeeded = (totals: readonly number[]) =>
    totals.every((count, field) => count <= fields.required[field]) ||
    totals.every((count, field) => count <= fields.required[partnerOf(field)]);
  const operatorOf = memoized(
    ({ node, sector }: Entry, target: Sector, field: number, direction: number) => {
      const transition = {
        action: field % 2 ? 'Kd' : 'Ku',
        source: sector,
        from: sector.blocks,
        target,
      } as const;
      const operator = dynamics.interaction(scope, transition, fields.direction(field, direction));
      return operatorBetween(scope, node.space, propagator.spaceOf(target), operator);
    },
    (entry, target, field, direction) =>
      JSON.stringify([
        orderOf(entry) === 0,
        entry.sector.key,
        target.key,
        fields.direction(field, direction),
      ]),
  );

  const entries = [entryOf(startSpace(scope, start), dynamics.sectorOf(0)!, fields.untouched, [])];
  for (let level = [...entries]; level.length > 0; entries.push(...level)) {
    const next = new Map<string, { sector: Sector; tally: Tally; links: Inflow[] }>();
    for (const entry of level) {
      for (const index of fields.untouched.keys()) {
        const [field, direction] = [Math.floor(index / fields.directionCount), index % fields.directionCount];
        const tally = fields.after(entry.tally, field, direction);
        const sector = dynamics.sectorAfter(entry.sector.blocks, field % 2 ? 'Kd' : 'Ku');
        if (!sector || !isNeeded(fields.totals(tally))) continue;
        if (!next.has(`${tally}`)) next.set(`${tally}`, { sector, tally, links: [] });
        next.get(`${tally}`)!.links.push({
          node: entry.node,
          field,
          weight: ONE,
          operator: operatorOf(entry, sector, field, direction),
        });
      }
    }
    level = [...next.values()].map(({ sector, tally, links }) =>
      entryOf(propagator.spaceOf(sector), sector, tally, links),
    );
  }
  return entries;
}

function overlapsOf(
  scope: Scope,
  model: WavefunctionModel,
  request: SignalRequest,
  fields: Fields,
  entries: readonly Entry[],
): Overlap[] {
  const observables = observablesOf(request, model.system, fields);
  const operatorOf = memoized(
    (moved: Entry, held: Entry, observable: number, heldIsKet: boolean) => {
      const whole = heldIsKet ? sparseAdjoint(observables[observable]) : observables[observable];
      const part = model.dynamics.between(whole, moved.sector, held.sector);
      return entryCount(part) > 0
        ? operatorBetween(scope, moved.node.space, held.node.space, sparseOperator(scope, part))
        : undefined;
    },
    (moved, held, observable, heldIsKet) =>
      [orderOf(moved) === 0, moved.sector.key, held.sector.key, observable, heldIsKet].join(),
  );
  const byTotals = groupedBy(entries, (entry) => `${fields.totals(entry.tally)}`);
  const { directionCount } = fields;
  const partnerIndex = (index: number) =>
    partnerOf(Math.floor(index / directionCount)) * directionCount + (index % directionCount);

  return entries.flatMap((ket) => {
    const totals = fields.totals(ket.tally);
    const rest = totals.map((_, field) => fields.required[partnerOf(field)] - totals[partnerOf(field)]);
    return (byTotals.get(`${rest}`) ?? []).flatMap((bra) => {
      const tally = ket.tally.map((count, index) => count + bra.tally[partnerIndex(index)]);
      const heldIsKet = orderOf(ket) >= orderOf(bra);
      const [held, moved] = heldIsKet ? [ket, bra] : [bra, ket];
      return observables.flatMap((_, observable) => {
        const weight = fields.weight(tally, request.detector.kind === 'action' ? undefined : observable);
        const operator = isZero(weight) ? undefined : operatorOf(moved, held, observable, heldIsKet);
        if (!operator) return [];
        return [
          {
            held: held.node,
            heldIsKet,
            moved: moved.node,
            operator,
            weight: heldIsKet ? conjugate(weight) : weight,
          },
        ];
      });
    });
  });
}

/** The network of one eigenstate of the ground manifold. */
export function wavefunctionNetwork(
  scope: Scope,
  model: WavefunctionModel,
  request: SignalRequest,
  start: Eigenstate,
): WavefunctionNetwork {
  const fields = new Fields(request, model.system);
  const entries = growEntries(scope, model, fields, start);
  const overlaps = overlapsOf(scope, model, request, fields, entries);
  const useful = new Set([entries[0].node, ...overlaps.flatMap(({ held, moved }) => [held, moved])]);
  for (const node of useful)
    for (const { sources } of node.couplings) for (const source of sources) useful.add(source.node);
  return { nodes: entries.map((entry) => entry.node).filter((node) => useful.has(node)), overlaps };
}
