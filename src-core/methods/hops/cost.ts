/** The size of a hierarchy of pure states, and the time and memory of one trajectory. */
import { PANEL_NODES } from '../../numerics/panels.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import type { Cost } from '../cost.ts';
import { hierarchySize } from '../hierarchy.ts';
import { isImpulsive } from '../response/impulsive.ts';
import { responseOrder } from '../response/signal.ts';
import type { DelayAxis, Detector, SignalRequest } from '../solver.ts';
import type { Demand } from '../workload.ts';
import type { Mode } from './modes.ts';
import { VECTORS } from './motion.ts';
import { extentOf, relaxationTimeOf, type Setting } from './scales.ts';

/** Seconds in one step: for each amplitude, for each of its couplings and links, and for the step itself. */
const PER_AMPLITUDE = 2e-8;
const PER_TERM = 4e-9;
const PER_STEP = 1e-6;
/** A typical adaptive basis, and how much choosing it adds to its steps. */
const ADAPTIVE = { states: 10, members: 400, links: 3, overhead: 3 };
const BYTES_PER_MEMBER = 900;
const BYTES_PER_STATE = 2000;
/** The diagrams that a signal of each further order has, and the orders in which finite pulses can act. */
const DIAGRAMS_PER_ORDER = 1.75;
const OVERLAP_FACTOR = 40;

/** An upper bound, which is exact without filters. */
export function memberCount(modes: readonly Mode[], depth: number): number {
  const count = (some: readonly Mode[], most: number) =>
    hierarchySize(
      some.map(({ weight }) => weight),
      most,
    ).members;
  const deep = modes.filter(({ markovian }) => !markovian);
  const filtered = [...new Set(deep.flatMap(({ filters }) => filters))].map((filter) => {
    const fast = deep.filter(({ filters }) => filters.includes(filter));
    const slow = deep.filter(({ filters }) => !filters.includes(filter));
    const few =
      hierarchySize(
        fast.map(() => 1),
        filter.depth,
      ).members - 1;
    return count(slow, depth) + few * count(slow, Math.max(0, depth - 1)) + fast.length * depth;
  });
  const lone = modes.filter(({ markovian, weight }) => depth > 0 && (markovian || weight > depth));
  return Math.min(count(deep, depth), ...filtered) + lone.length;
}

export const longestOf = (times: readonly number[]) =>
  times.reduce((most, time) => Math.max(most, Math.abs(time)), 0);

/** The time that the branches of one trajectory cover together. */
function signalTime(request: SignalRequest, setting: Setting, step: number): number {
  const order = responseOrder(request);
  const { duration, fixedPanels } = extentOf(setting, order, request.broadening);
  const spanOf = (axis: DelayAxis | Detector) =>
    'times' in axis ? longestOf(axis.times) : 'frequencies' in axis ? duration(0) : 0;
  let [branches, time] = [1, request.from === 'relaxed' ? relaxationTimeOf(setting) : 0];
  for (const axis of request.delays) {
    const count =
      'times' in axis
        ? axis.times.length
        : PANEL_NODES * Math.ceil(duration(0) / (fixedPanels?.width ?? Infinity));
    time += branches * (spanOf(axis) + count * step);
    branches *= count;
  }
  const overlap = order > 1 && !isImpulsive(request) ? OVERLAP_FACTOR : 1;
  return overlap * DIAGRAMS_PER_ORDER ** (order - 1) * (time + branches * (spanOf(request.detector) + step));
}

function statesOf(demand: Demand, { manifoldSizes }: SystemOutline): number {
  const [ground, single = 0, double = 0] = manifoldSizes;
  if ('pulses' in demand) return single + (responseOrder(demand) > 1 ? Math.max(single, double) : ground);
  return manifoldSizes[Math.min(demand.excitations, manifoldSizes.length - 1)];
}

export interface Work {
  readonly outline: SystemOutline;
  readonly demands: readonly Demand[];
  readonly setting: Setting;
  readonly depth: number;
  readonly step: number;
}

export function hopsCost(
  { outline, demands, setting, depth, step }: Work,
  isAdaptive: boolean,
): Cost & { members: number } {
  const modes = setting.modes.flatMap((bath) => bath.modes);
  const all = {
    members: memberCount(modes, depth),
    states: Math.max(...demands.map((demand) => statesOf(demand, outline))),
  };
  const members = isAdaptive ? Math.min(all.members, ADAPTIVE.members) : all.members;
  const states = isAdaptive ? Math.min(all.states, ADAPTIVE.states) : all.states;
  const links = isAdaptive ? ADAPTIVE.links : (modes.length * depth) / (modes.length + depth || 1);
  const terms = Math.min(states, outline.couplingsPerState) + links;
  const perStep =
    (PER_STEP + members * states * (PER_AMPLITUDE + PER_TERM * terms)) * (isAdaptive ? ADAPTIVE.overhead : 1);
  const times = demands.map((demand) =>
    'pulses' in demand
      ? signalTime(demand, setting, step)
      : longestOf(demand.times) + (demand.times.length * step) / 2,
  );
  const runs = setting.isNoisy ? 1 : outline.dipoleDirections * outline.thermalStates;
  const stateCount = outline.manifoldSizes.reduce((a, b) => a + b);
  return {
    members: all.members,
    seconds: (runs * perStep * times.reduce((a, b) => a + b)) / step,
    bytes:
      members * (BYTES_PER_MEMBER + 16 * (VECTORS + 4) * states) +
      stateCount * (BYTES_PER_STATE + 100 * outline.couplingsPerState),
  };
}
