/**
 * Takes a batch of states through one cluster of pulses. A node depends only on earlier nodes, so on each panel they
 * are solved one after another, each driven by the samples of its sources at the panel's Gauss-Legendre nodes.
 */
import { memoized } from '../../data/collections.ts';
import { addScaled, scaleInto } from '../../numerics/algebra.ts';
import { type Complex, conjugate, phaseFactor, scaled, times } from '../../numerics/complex.ts';
import { type Matrix, uninitialized, zeros } from '../../numerics/matrix.ts';
import { Scope, withScope } from '../../numerics/memory.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { nodeTimes } from '../propagators/panel-weights.ts';
import type { Cluster, Member } from './clusters.ts';
import { Drive } from './drive.ts';
import { type Node, pulseOf } from './network.ts';
import type { PanelCache, Steps } from './panel-cache.ts';
import { type ClusterEvent, isSubset, type PanelEvent, type Stage, type Timing } from './schedule.ts';

/** The batch of each node. A node that is absent is zero. */
export type States = ReadonlyMap<Node, Matrix>;

/** Asks for the output nodes within the panels. They come as slices, in each node's rotating frame. */
export interface Watch {
  /** For each panel, the ascending fractions of it at which to sample. */
  readonly fractions: readonly (readonly number[])[];
  take(node: Node, panel: number, slices: Matrix): void;
}

/** The steps of a panel that end with its end, by what else they give; each without a source, then with one. */
type PanelSteps = Readonly<Record<'nothing' | 'nodes' | 'watched', (hasSource: boolean) => Steps>>;

export class Crossing {
  readonly panels: readonly PanelEvent[];
  private readonly cache: PanelCache;
  private readonly cluster: Cluster;
  private readonly stage: Stage;
  private readonly events: readonly ClusterEvent[];
  private readonly timing: Timing;

  constructor(
    cache: PanelCache,
    cluster: Cluster,
    stage: Stage,
    events: readonly ClusterEvent[],
    timing: Timing,
  ) {
    this.cache = cache;
    this.cluster = cluster;
    this.stage = stage;
    this.events = events;
    this.timing = timing;
    this.panels = events.filter((event) => 'active' in event);
  }

  /** Rough complex multiplications for one column. */
  cost(): number {
    const samples = 1 + this.panels.length * this.timing.resolution.nodes;
    const costOf = ({ space, couplings }: Node) =>
      space.cost +
      couplings.reduce(
        (sum, { operator }) => sum + Math.min(operator.rows * operator.columns, space.cost * 10),
        0,
      );
    return samples * this.stage.nodes.reduce((sum, node) => sum + costOf(node), 0);
  }

  /** Hands `finish` the output nodes at the end of the cluster. Inputs and outputs are in the laboratory frame. */
  run<Value>(inputs: States, width: number, finish: (outputs: States) => Value, watch?: Watch): Value {
    let [current, spare] = [new Scope(), new Scope()];
    try {
      let states = inputs;
      let panel = 0;
      for (const event of this.events) {
        if ('kick' in event) {
          states = this.kick(current, states, event.kick, width);
          continue;
        }
        states = this.advance(spare, states, panel++, width, watch);
        current.release();
        [current, spare] = [spare, current];
      }
      return finish(this.inLaboratoryFrame(current, states));
    } finally {
      current.release();
      spare.release();
    }
  }

  private inLaboratoryFrame(scope: Scope, states: States): States {
    const outputs = new Map<Node, Matrix>();
    for (const node of this.stage.outputs) {
      const state = states.get(node);
      if (state === undefined) continue;
      outputs.set(node, uninitialized(scope, state.rows, state.columns));
      scaleInto(outputs.get(node)!, state, phaseFactor(-node.frame * this.cluster.length));
    }
    return outputs;
  }

  /** What is left of a field once its carrier is in the rotating frames, apart from the envelope. */
  private amplitudeOf(pulse: number, centre: number): Complex {
    const { amplitude, carrier } = this.timing.pulses[pulse];
    return times(amplitude, phaseFactor(carrier * centre));
  }

  /** An impulse applies exp(V): the n-th interaction with it carries 1/n. */
  private kick(scope: Scope, before: States, member: Member, width: number): States {
    const states = new Map(before);
    const amplitude = this.amplitudeOf(member.pulse, member.start);
    const fields = [amplitude, conjugate(amplitude)];
    for (const node of this.stage.nodes) {
      for (const { operator, sources } of node.couplings) {
        const present = sources.filter(
          (source) => pulseOf(source.field) === member.pulse && states.has(source.node),
        );
        if (present.length === 0) continue;
        if (!states.has(node)) states.set(node, zeros(scope, node.space.size, width));
        withScope((work) => {
          const sum = zeros(work, operator.columns, width);
          for (const { node: source, field, weight } of present) {
            addScaled(
              sum,
              states.get(source)!,
              scaled(times(weight, fields[field % 2]), 1 / node.counts[member.pulse]),
            );
          }
          operator.apply(states.get(node)!, sum, true);
        });
      }
    }
    return states;
  }

  /** Each pulse that is on, at each node of a panel for each of its centres, as (re, im) pairs. */
  private fieldSamples(panel: PanelEvent): Map<number, Float64Array> {
    const sampleTimes = nodeTimes(panel, this.timing.resolution.nodes);
    const fields = new Map<number, Float64Array>();
    for (const { pulse, centres } of this.cluster.members.filter(
      (member) => panel.active & (1 << member.pulse),
    )) {
      const envelope = this.timing.pulses[pulse].envelope!;
      const values = new Float64Array(2 * sampleTimes.length * centres.length);
      centres.forEach((centre, column) => {
        const amplitude = this.amplitudeOf(pulse, centre);
        for (let node = 0, at = 2 * column; node < sampleTimes.length; node++, at += 2 * centres.length) {
          const { re, im } = times(amplitude, envelope.at(sampleTimes[node] - centre));
          values[at] = re;
          values[at + 1] = im;
        }
      });
      fields.set(pulse, values);
    }
    return fields;
  }

  private advance(
    scope: Scope,
    before: States,
    index: number,
    width: number,
    watch: Watch | undefined,
  ): States {
    const panel = this.panels[index];
    const { nodes } = this.timing.resolution;
    const drive = new Drive(
      scope,
      this.fieldSamples(panel),
      nodes,
      width,
      this.cluster.members[0].centres.length,
    );
    const steps = this.stepsOf(panel, watch?.fractions[index] ?? []);
    const after = new Map<Node, Matrix>();
    for (const node of this.stage.nodes) {
      const input = isSubset(panel.ended, node.complete) ? drive.inputOf(node, before.get(node)) : undefined;
      if (input === undefined) continue;
      const advanceTo = (outputs: keyof PanelSteps, count: number) => {
        const out = uninitialized(scope, node.space.size, (count + 1) * width);
        steps[outputs](input.columns > width)(node.space, node.frame)(out, input);
        after.set(node, out.columnRange(count * width, width));
        return out.columnRange(0, count * width);
      };
      if (this.stage.feeds.get(node)! & panel.active) drive.samples.set(node, advanceTo('nodes', nodes));
      const watched = watch && isSubset(this.cluster.mask, node.complete) ? watch.fractions[index].length : 0;
      if (watched > 0) watch!.take(node, index, advanceTo('watched', watched));
      if (!after.has(node)) advanceTo('nothing', 0);
    }
    return after;
  }

  private stepsOf({ length }: PanelEvent, watched: readonly number[]): PanelSteps {
    const { nodes } = this.timing.resolution;
    const giving = (inner: Iterable<number>) =>
      memoized((hasSource: boolean) =>
        this.cache.stepsFor({ length, nodes: hasSource ? nodes : 0, outputs: [...inner, 1] }),
      );
    return { nothing: giving([]), nodes: giving(gaussLegendre(nodes).nodes), watched: giving(watched) };
  }
}
