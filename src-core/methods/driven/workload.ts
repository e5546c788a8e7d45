/** The size of a strong-field request, in the terms that every linear theory prices. */
import { GRID_DEGREES, orientationGrid } from '../../fields/orientation-grid.ts';
import type { SystemOutline } from '../../systems/quantum-system.ts';
import type { Workload } from '../workload.ts';
import { beamsOf, type DrivenRequest, tellingDelays, windowFractionFor } from './request.ts';
import { stepRate, stepsOfImpulse, windowOf } from './stepper.ts';

/** Applications of the Liouvillian that one Runge-Kutta step is worth, with the field's part. */
const APPLICATIONS_PER_STEP = 10;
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

/** The steps of one shot: through the pump once, and at each delay through the probe and whatever it overlaps. */
function stepCount({ pump, probe, dipole }: DrivenRequest, delays: readonly number[], outline: SystemOutline, tolerance: number): number {
  const [first, second] = [pump, probe].map((pulse) => {
    const [start, end] = windowOf(pulse, windowFractionFor(tolerance));
    if (!pulse.envelope) return { length: 0, steps: stepsOfImpulse(pulse, dipole) };
    const rate = stepRate(pulse, outline.transitionFrequency, dipole) + outline.bandwidth + outline.fastestDecay / 2;
    return { length: end - start, steps: (end - start) * rate };
  });
  const close = (first.length + second.length) / 2;
  const stepsAt = (delay: number) =>
    delay > close ? second.steps : delay < -close ? first.steps : 0.75 * (first.steps + second.steps);
  return delays.reduce((sum, delay) => sum + stepsAt(delay), 1.2 * first.steps + second.steps);
}

/** Free motion and detection, with the time under the pulses as `underField`. */
export function drivenWorkload(request: DrivenRequest, outline: SystemOutline, tolerance: number): Workload {
  const { delays, frequencies, phases } = request;
  const manifolds = [...outline.manifoldSizes.keys()];
  const blocks = manifolds.flatMap((ket) => manifolds.map((bra) => ({ ket, bra })));
  const shots = (phases + 1) * orientationCount(request, tolerance);
  const steps =
    stepCount(request, delays, outline, tolerance) +
    PILOT_RUNS * stepCount(request, tellingDelays(delays), outline, tolerance);
  const refinement = Math.max(1, (1e-3 / tolerance) ** 0.25);
  const longest = delays.reduce((most, delay) => Math.max(most, Math.abs(delay)), 0);
  const decay = DECAY_TIMES / Math.max(outline.slowestDecay + request.broadening, 1e-4 * outline.bandwidth, 1e-300);
  const idle = { columns: 0, samples: 0, sampleSpacing: 0, detuning: 0, points: 0, detected: 0, values: 0 };
  return {
    ...idle,
    layers: [
      { blocks, copies: 1 },
      { blocks: blocks.filter(({ ket, bra }) => ket === bra + 1), copies: outline.dipoleDirections },
    ],
    freeTimes: [(1 + PILOT_RUNS) * shots * longest, decay],
    points: delays.length,
    detected: frequencies.length,
    values: delays.length * frequencies.length,
    underField: {
      ...idle,
      layers: [{ blocks, copies: 1 }],
      freeTimes: [0],
      columns: shots,
      samples: APPLICATIONS_PER_STEP * refinement * steps,
    },
  };
}
