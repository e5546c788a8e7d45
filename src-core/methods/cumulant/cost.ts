/** The time and memory of cumulant theory, from the outline of a system. */
import { COMPLEX_BYTES } from '../../numerics/matrix.ts';
import { PANEL_NODES } from '../../numerics/panels.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import { type Cost, DENSE, HERMITIAN_EIGEN } from '../cost.ts';
import { shapeOfSignal } from '../perturbative/evaluate.ts';
import { channelCount } from '../perturbative/selection.ts';
import { windowOf } from '../response/drive.ts';
import { isImpulsive } from '../response/impulsive.ts';
import { responseOrder } from '../response/signal.ts';
import { type DelayAxis, type Detector, detectorLength, type SignalRequest } from '../solver.ts';
import type { Problem } from '../theory.ts';
import { isSummedPlainly } from './path-sums.ts';
import { type CumulantMethod, rateTheoryOf } from './schema.ts';

/** Seconds for one value of one path, for one value of G, for one rate by the golden rule, and for one convolved delay. */
const PATH_VALUE = 1.5e-8;
const LINK_VALUE = 3e-8;
const GOLDEN_RULE = 1e-4;
const CONVOLVED_POINT = 6e-4;
/** Sampling starts from a guess, and so is done about this often. */
const ROUNDS = 1.5;
/** Of many paths, about this power are strong enough to count. */
const STRONG_POWER = 0.85;

const add = (a: Cost, b: Cost): Cost => ({
  seconds: a.seconds + b.seconds,
  bytes: Math.max(a.bytes, b.bytes),
});

function setUpCost({ outline, method }: Problem<CumulantMethod>, sizes: readonly number[]): Cost {
  const total = (power: number) => sizes.reduce((sum, size) => sum + size ** power, 0);
  const families = new Set(outline.baths).size;
  const theory = rateTheoryOf(method);
  const pairs = {
    redfield: 0,
    'modified-redfield': total(2) / 2,
    foerster: total(1) * outline.couplingsPerState,
  }[theory];
  const operators = outline.baths.length + outline.jumpCount;
  return {
    seconds:
      1e-3 +
      (HERMITIAN_EIGEN + 2 * DENSE) * total(3) +
      (1e-7 * families + 2e-9 * operators) * total(2) +
      GOLDEN_RULE * pairs,
    bytes: (6 * COMPLEX_BYTES + (theory === 'redfield' ? 8 : 24) * families) * total(2),
  };
}

/** The nodes that follow a coherence until it has decayed. Among many states, transfer shortens most lines. */
function nodesOf(outline: SystemOutline, { broadening }: SignalRequest, most: number): number {
  const { bandwidth, slowestDecay, baths, manifoldSizes, isUncoupled } = outline;
  const phase = bandwidth / Math.max(slowestDecay + broadening, 1e-4 * bandwidth, 1e-300);
  const shortening = baths.length > 0 && !isUncoupled ? Math.max(1, manifoldSizes[1] / 2) : 1;
  return Math.min(most, 4 * PANEL_NODES + (5 * phase) / shortening);
}

function firstOrderCost(
  request: SignalRequest,
  outline: SystemOutline,
  [ground, first = 0]: readonly number[],
): Cost {
  const lines = first * (request.from === 'relaxed' ? ground : outline.thermalStates);
  const nodes = nodesOf(outline, request, 2000);
  const detected = detectorLength(request.detector);
  const perLine = request.detector.kind === 'polarization' ? detected : ROUNDS * nodes;
  const reading = request.detector.kind === 'spectrum' ? nodes * detected : 0;
  return {
    seconds: 5e-4 + PATH_VALUE * (lines * perLine + reading),
    bytes: COMPLEX_BYTES * (reading + 4 * detected),
  };
}

/** The response at one t₂, on `rows` values of t₁ and `columns` of t₃. */
function sliceCost(
  outline: SystemOutline,
  [ground, first = 0, second = 0]: readonly number[],
  rows: number,
  columns: number,
): Cost {
  const families = new Set(outline.baths).size;
  const openings = outline.thermalStates * first * (first + ground);
  const paths = outline.thermalStates * first ** 2 * (second + 2 * ground);
  const strong = Math.min(paths, 3 * paths ** STRONG_POWER);
  const plane = rows * columns;
  const bytes = COMPLEX_BYTES * plane * (families + 4);
  const linking = LINK_VALUE * families * plane;
  if (isSummedPlainly(paths, families)) return { seconds: linking + PATH_VALUE * strong * plane, bytes };
  // Most of many paths are followed for a few values only.
  const values = Math.min(strong * columns, 10 * strong + 30 * paths ** 0.6 * columns);
  return {
    seconds: linking + PATH_VALUE * (0.5 * values + 8 * plane) + DENSE * openings * plane,
    bytes: 2 * bytes + Math.min(2 ** 27, 30 * COMPLEX_BYTES * openings * columns),
  };
}

function thirdOrderCost(
  request: SignalRequest,
  { outline, tolerance }: Problem,
  sizes: readonly number[],
): Cost {
  const nodes = nodesOf(outline, request, 128 * PANEL_NODES);
  const lengthOf = (axis: DelayAxis | Detector) => ('times' in axis ? axis.times.length : nodes);
  const delays = request.delays.map(lengthOf);
  const [early, middle = 1] = delays.length > 1 ? delays : [1, ...delays];
  const channels = channelCount(request);
  const answer = 3 * COMPLEX_BYTES * shapeOfSignal(request).reduce((a, b) => a * b);
  if (isImpulsive(request)) {
    const slice = sliceCost(outline, sizes, early, lengthOf(request.detector));
    return {
      seconds: 2e-3 + slice.seconds * (middle + ROUNDS) + 2e-9 * answer,
      bytes: channels * slice.bytes + answer,
    };
  }
  const windows = request.pulses.map((pulse) => windowOf(pulse, tolerance));
  const perWindow =
    2 * PANEL_NODES + outline.bandwidth * Math.max(...windows.map(([start, end]) => end - start));
  const rows = delays.length > 1 ? nodes : perWindow;
  const slice = sliceCost(outline, sizes, rows, nodes);
  const slices = 2 * Math.min(middle * perWindow, 2 * nodes + 2 * perWindow) + 2 * PANEL_NODES;
  const counts = request.delays.map((axis) => ('times' in axis ? axis.times.length : nodes + perWindow));
  const [emissions, points] = [counts.slice(0, 2), counts].map((some) => some.reduce((a, b) => a * b, 1));
  return {
    seconds:
      slice.seconds * slices +
      CONVOLVED_POINT * (emissions * (perWindow / (3 * PANEL_NODES)) ** 2 + points / 10),
    bytes:
      answer +
      channels *
        (slice.bytes + COMPLEX_BYTES * (slices * rows * nodes + points * detectorLength(request.detector))),
  };
}

function dynamicsCost(times: readonly number[], observables: number, sizes: readonly number[]): Cost {
  const count = sizes.reduce((a, b) => a + b);
  const steps = new Set(times.map((time, index) => (time - (times[index - 1] ?? 0)).toPrecision(9))).size;
  return {
    seconds:
      20 * DENSE * steps * count ** 3 +
      count ** 2 * (times.length * (2 * PATH_VALUE + 4 * DENSE * observables) + 1e-7 * observables),
    bytes: COMPLEX_BYTES * count ** 2 * (observables + 20),
  };
}

/** With the manifolds up to `top`. */
export function cumulantCost(problem: Problem<CumulantMethod>, top: number): Cost {
  const sizes = problem.outline.manifoldSizes.slice(0, top + 1);
  const setUp = setUpCost(problem, sizes);
  const { seconds, bytes } = problem.demands
    .map((demand) => {
      if (!('pulses' in demand))
        return demand.isRates
          ? { seconds: 0, bytes: 0 }
          : dynamicsCost(demand.times, demand.observables, sizes);
      return responseOrder(demand) > 1
        ? thirdOrderCost(demand, problem, sizes)
        : firstOrderCost(demand, problem.outline, sizes);
    })
    .reduce(add, { seconds: 0, bytes: 0 });
  return { seconds: setUp.seconds + seconds, bytes: setUp.bytes + bytes };
}
