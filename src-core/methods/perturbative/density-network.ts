import { identity, type Matrix, transposeOf, uninitialized, zeros } from '../../numerics/matrix.ts';
import type { Scope } from '../../numerics/memory.ts';
import { denseOperator, type LinearOperator } from '../../numerics/operator.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import type { Generator, Sector } from '../generator.ts';
import type { Propagator } from '../propagators/propagator.ts';
import { covectorIn, operatorBetween, type Space } from '../propagators/space.ts';
import { ModalSpace } from '../propagators/uf2.ts';
import type { SignalRequest } from '../solver.ts';
import { type Draft, draftNetwork, type Link } from './density-draft.ts';
import { Fields } from './fields.ts';
import { couplingsOf, type Network, type Node } from './network.ts';
import { observablesOf } from './observables.ts';
import { Selection } from './selection.ts';
import { memoized } from '../../data/collections.ts';

/** A node of the highest order adds covectorᵀ y to one channel of the signal. */
export interface Tap {
  /** Under one detector, equal for equal covectors. */
  readonly name: string;
  readonly channel: number;
  readonly covector: Matrix;
}

export interface DensityNetwork {
  readonly nodes: Network;
  readonly taps: ReadonlyMap<Node, Tap>;
}

export interface DensityModel {
  readonly system: QuantumSystem;
  readonly generator: Generator;
  readonly propagator: Propagator;
}

const tapName = ({ sector, observable }: Draft) => `${sector.key}|${observable}`;

/** Names a link's operator, which many links share. */
function operatorKey({ source, transition, direction }: Link, isLast: boolean): string {
  const from = transition.from.map(({ ket, bra }) => `${ket},${bra}`);
  const vector = direction.map(({ re, im }) => `${re},${im}`);
  return [source.links.length === 0, isLast, transition.action, source.sector.key, from, vector].join('|');
}

export function densityNetwork(scope: Scope, model: DensityModel, request: SignalRequest): DensityNetwork {
  const { system, generator, propagator } = model;
  const fields = new Fields(request, system);
  const observables = observablesOf(request, system, fields);
  const isAction = request.detector.kind === 'action';
  const start = generator[request.from](scope);
  const traceOf = memoized(
    (sector: Sector, observable: number) => generator.trace(scope, sector, observables[observable]),
    (sector, observable) => `${sector.key}|${observable}`,
  );
  const drafts = draftNetwork(start.sector, {
    dynamics: generator,
    fields,
    selection: new Selection(request),
    reads: isAction ? [undefined] : [...observables.keys()],
    isVisible: (sector, observable) => traceOf(sector, observable) !== undefined,
  });

  // The start does not move, so it is a single mode. Nor does a yield, which only counts what the last interaction adds.
  const startSpace = new ModalSpace({ values: zeros(scope, 1, 1), vectors: start.vector });
  const counter = new ModalSpace({ values: zeros(scope, 1, 1) });
  const isCounter = (draft: Draft) => isAction && draft.observable !== undefined;
  const spaceOf = (draft: Draft): Space =>
    draft === drafts[0] ? startSpace : isCounter(draft) ? counter : propagator.spaceOf(draft.sector);

  const operatorOf = memoized(
    (link: Link, target: Draft): LinearOperator => {
      const interaction = generator.interaction(scope, link.transition, link.direction);
      const operator = isCounter(target)
        ? followedBy(scope, interaction, traceOf(target.sector, 0)!)
        : interaction;
      return operatorBetween(scope, spaceOf(link.source), spaceOf(target), operator);
    },
    (link, target) => operatorKey(link, isCounter(target)),
  );
  const covectorOf = memoized(
    (draft: Draft) =>
      isAction
        ? identity(scope, 1)
        : covectorIn(scope, spaceOf(draft), traceOf(draft.sector, draft.observable!)!),
    tapName,
  );

  const nodes = new Map<Draft, Node>();
  const taps = new Map<Node, Tap>();
  for (const draft of drafts) {
    const links = draft.links.map((link) => {
      return {
        node: nodes.get(link.source)!,
        field: link.field,
        weight: link.weight,
        operator: operatorOf(link, draft),
      };
    });
    const node = {
      space: spaceOf(draft),
      ...fields.describe(fields.totals(draft.tally)),
      couplings: couplingsOf(links),
    };
    nodes.set(draft, node);
    if (draft.observable !== undefined)
      taps.set(node, { name: tapName(draft), channel: draft.branch.channel, covector: covectorOf(draft) });
  }
  return { nodes: [...nodes.values()], taps };
}

/** The row covectorᵀ operator. */
function followedBy(scope: Scope, operator: LinearOperator, covector: Matrix): LinearOperator {
  const column = uninitialized(scope, operator.columns, 1);
  operator.transposed().apply(column, covector);
  return denseOperator(scope, transposeOf(scope, column));
}
