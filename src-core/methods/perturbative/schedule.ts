/** Which nodes a cluster involves, and the panels and kicks that take them through it. */
import type { Interval } from '../propagators/panel-weights.ts';
import type { ActingPulse } from '../solver.ts';
import type { Cluster, Footprint, Member } from './clusters.ts';
import { type Network, type Node, pulseOf, reachOf } from './network.ts';
import { divide, divideFromEnd, FULL_STRENGTH_MARGIN, type Resolution } from './resolution.ts';

/** The part of a network between two sets of finished pulses. */
export interface Stage {
  readonly nodes: readonly Node[];
  readonly inputs: readonly Node[];
  readonly outputs: readonly Node[];
  /** For each node, the bit set of the pulses that take it to another node of the stage. */
  readonly feeds: ReadonlyMap<Node, number>;
  /** How quickly any node can turn or decay in its frame. */
  readonly reach: number;
}

export const isSubset = (part: number, whole: number): boolean => (part & ~whole) === 0;

export function stageOf(network: Network, before: number, after: number): Stage {
  const outputs = network.filter((node) => isSubset(node.acted, after) && isSubset(after, node.complete));
  const feeds = new Map(outputs.map((node) => [node, 0]));
  for (const node of feeds.keys()) {
    for (const { node: source, field } of node.couplings.flatMap((coupling) => coupling.sources)) {
      const bit = 1 << pulseOf(field);
      if ((bit & before) === 0 && isSubset(before, source.complete))
        feeds.set(source, (feeds.get(source) ?? 0) | bit);
    }
  }
  const nodes = network.filter((node) => feeds.has(node));
  return {
    nodes,
    inputs: nodes.filter((node) => isSubset(node.acted, before)),
    outputs,
    feeds,
    reach: reachOf(nodes),
  };
}

export interface PanelEvent extends Interval {
  /** Bit sets of the finite pulses that are on, and of the pulses that are over. */
  readonly active: number;
  readonly ended: number;
}

export type ClusterEvent = PanelEvent | { readonly kick: Member };

export interface Timing {
  readonly pulses: readonly ActingPulse[];
  readonly footprints: readonly Footprint[];
  readonly resolution: Resolution;
  /** For sampling a finished signal, which is done on Gauss-Legendre panels whatever the propagator. */
  readonly smooth: Resolution;
  readonly instant: number;
}

/** Panels end where a field jumps, and where a pulse begins or ends whose band is unlike another's. */
function breakpointsOf({ members, length }: Cluster, { pulses, instant }: Timing): number[] {
  const narrowest = Math.min(...members.map((member) => member.bandwidth));
  const points = members.flatMap(({ pulse, centres, start, end, bandwidth }) => [
    ...(bandwidth > 1.5 * narrowest ? [start, end] : []),
    ...(pulses[pulse].envelope?.edges ?? []).map((edge) => centres[0] + edge),
  ]);
  const inside = points.filter((point) => point > instant && point < length - instant).sort((a, b) => a - b);
  return [0, ...inside.filter((point, index) => index === 0 || point - inside[index - 1] > instant), length];
}

function maskWhere(members: readonly Member[], holds: (member: Member) => boolean): number {
  return members.reduce((mask, member) => (holds(member) ? mask | (1 << member.pulse) : mask), 0);
}

/**
 * A source is a field times a state. The state holds no frequency beyond the bands of the pulses that made it, nor
 * beyond the system's own reach.
 */
export function eventsOf(cluster: Cluster, stage: Stage, before: number, timing: Timing): ClusterEvent[] {
  const { members } = cluster;
  const { footprints, resolution, instant } = timing;
  const widest = (mask: number) =>
    Math.max(0, ...footprints.map(({ pulse, bandwidth }) => (mask & (1 << pulse) ? bandwidth : 0)));
  const isOn = (member: Member, start: number, end: number) =>
    member.end > member.start && member.start < end - instant && member.end > start + instant;

  // Overlapping pulses come at many delays, and their clusters differ only in the first panel if cut from the end.
  const cut = members.length > 1 ? divideFromEnd : divide;
  const events: ClusterEvent[] = [];
  const impulses = members.filter((member) => member.end === member.start);
  const breakpoints = breakpointsOf(cluster, timing);
  breakpoints.forEach((start, index) => {
    while (impulses.length > 0 && impulses[0].start <= start + 2 * instant)
      events.push({ kick: impulses.shift()! });
    const end = breakpoints[index + 1] ?? start;
    const begun = before | maskWhere(members, (member) => member.start < end - instant);
    const bandwidth = Math.max(
      widest(maskWhere(members, (member) => isOn(member, start, end))),
      Math.min(widest(begun), FULL_STRENGTH_MARGIN * stage.reach),
    );
    for (const panel of cut(start, end, resolution.panelPhase / bandwidth)) {
      const active = maskWhere(members, (member) => isOn(member, panel.start, panel.start + panel.length));
      events.push({
        ...panel,
        active,
        ended: maskWhere(members, (member) => member.end <= panel.start + instant),
      });
    }
  });
  return events;
}
