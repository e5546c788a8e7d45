/** The size of a strong-field request, in the terms that every linear theory prices. */
import type { Block } from '../../fields/diagrams.ts';
import { GRID_DEGREES, orientationGrid } from '../../fields/orientation-grid.ts';
import { COMPLEX_BYTES } from '../../numerics/matrix.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import type { Cost } from '../cost.ts';
import type { Workload } from '../workload.ts';
import { beamsOf, type DrivenRequest, tellingDelays, windowFractionFor } from './request.ts';
import { STABLE_PHASE, stepRate, stepsOfImpulse, windowOf } from './stepper.ts';

/** The time that shots spend under pulses. */
export interface Driving {
  /** Summed over the shots. */
  readonly time: number;
  readonly steps: number;
  /** The shots of one orientation, which are held together. */
  readonly together: number;
}

/** Seconds for the field's part in one stage, for one element and Cartesian axis; and for the rest of a stage. */
const FIELD_ELEMENT = 8e-9;
const STAGE_ELEMENT = 4e-9;
/** The trunk, the branch, four for the stepper, and what a wait needs. */
const STATE_COPIES = 9;
/** The searches on the telling delays cost this many runs of those delays. */
const PILOT_RUNS = 4;
/** Lifetimes after which a coherence has gone. */
const DECAY_TIMES = 10;

function orientationCount(request: DrivenRequest, tolerance: number): number {
  if (!request.isotropic) return 1;
  const angle = request.dipole * (request.pump.integral + request.probe.integral);
  const needed = 4 + angle + Math.cbrt(angle) * Math.log10(1 / tolerance);
  const degree = GRID_DEGREES.find((value) => value >= needed) ?? GRID_DEGREES.at(-1)!;
  return orientationGrid(beamsOf(request, tolerance), degree).length;
}

/** One shot goes through the pump once, and at each delay through the probe and whatever it overlaps. */
function drivingOf(request: DrivenRequest, outline: SystemOutline, tolerance: number): Driving {
  const { pump, probe, dipole, delays, phases } = request;
  const [first, second] = [pump, probe].map((pulse) => {
    const [start, end] = windowOf(pulse, windowFractionFor(tolerance));
    const steps = pulse.envelope
      ? (end - start) * stepRate(pulse, outline.transitionFrequency, dipole)
      : stepsOfImpulse(pulse, dipole);
    return { time: end - start, steps };
  });
  const close = (first.time + second.time) / 2;
  const shots = (phases + 1) * orientationCount(request, tolerance);
  const refinement = Math.max(1, (1e-3 / tolerance) ** 0.25);
  const totalOf = (key: 'time' | 'steps') => {
    const at = (delay: number) =>
      delay > close ? second[key] : delay < -close ? first[key] : 0.75 * (first[key] + second[key]);
    const scan = (some: readonly number[]) =>
      some.reduce((sum, delay) => sum + at(delay), 1.2 * first[key] + second[key]);
    return shots * refinement * (scan(delays) + PILOT_RUNS * scan(tellingDelays(delays)));
  };
  return { time: totalOf('time'), steps: totalOf('steps'), together: phases + 1 };
}

export function drivenWorkload(request: DrivenRequest, outline: SystemOutline, tolerance: number): Workload {
  const { delays, frequencies, phases } = request;
  const manifolds = [...outline.manifoldSizes.keys()];
  const blocks = manifolds.flatMap((ket) => manifolds.map((bra) => ({ ket, bra })));
  const shots = (phases + 1) * orientationCount(request, tolerance);
  const longest = delays.reduce((most, delay) => Math.max(most, Math.abs(delay)), 0);
  const decay =
    DECAY_TIMES / Math.max(outline.slowestDecay + request.broadening, 1e-4 * outline.bandwidth, 1e-300);
  return {
    layers: [
      { blocks, copies: 1 },
      { blocks: blocks.filter(({ ket, bra }) => ket === bra + 1), copies: outline.dipoleDirections },
    ],
    columns: 0,
    samples: 0,
    sampleSpacing: 0,
    detuning: 0,
    freeTimes: [PILOT_RUNS * shots * longest, decay],
    axisLengths: [1, frequencies.length],
    seeksRest: false,
    points: delays.length,
    detected: frequencies.length,
    values: delays.length * frequencies.length,
    driving: drivingOf(request, outline, tolerance),
  };
}

/** The whole state of a theory: its elements, the seconds to apply its Liouvillian once, and that operator's reach. */
export interface StateSize {
  readonly elements: number;
  readonly seconds: number;
  readonly reach: number;
}

/** `stateOf` is asked only if there are strong fields, and gets all the blocks. */
export function drivingCost(
  { driving, layers }: Workload,
  { dipoleDirections }: SystemOutline,
  stateOf: (blocks: readonly Block[]) => StateSize,
): Cost {
  if (!driving) return { seconds: 0, bytes: 0 };
  const { elements, seconds, reach } = stateOf(layers[0].blocks);
  const steps = Math.max(driving.steps, (driving.time * reach) / STABLE_PHASE);
  return {
    seconds: 4 * steps * (seconds + elements * (STAGE_ELEMENT + FIELD_ELEMENT * dipoleDirections)),
    bytes: COMPLEX_BYTES * STATE_COPIES * driving.together * elements,
  };
}
