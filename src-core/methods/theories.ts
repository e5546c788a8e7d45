/** Which theory and propagator serve a study, and the solver that they make. */
import { InputError } from '../data/input-error.ts';
import { MEMORY_LIMIT_BYTES } from '../numerics/memory.ts';
import type { QuantumSystem, SystemOutline } from '../systems/quantum-system.ts';
import { type Approach, type Cost, costOf } from './cost.ts';
import { LindbladGenerator } from './lindblad/generator.ts';
import type { LinearModel } from './linear-solver.ts';
import { Propagator } from './propagators/propagator.ts';
import type { Method } from './schema.ts';
import { Schrodinger } from './wavefunction/schrodinger.ts';
import { type Demand, workloadOf } from './workload.ts';

/** What a run may be expected to need. The rest of the kernels' memory is a margin for the estimate. */
export const MEMORY_BUDGET_BYTES = 0.75 * MEMORY_LIMIT_BYTES;

export interface Choice extends Approach, Cost {
  /** As `method.propagator` names it. */
  readonly name: Exclude<Method['propagator'], 'auto'>;
  /** Why it was picked, if it was not asked for. */
  readonly reason?: string;
}

const APPROACHES = [
  { name: 'uf2', isPure: false, propagator: 'uf2' },
  { name: 'direct', isPure: false, propagator: 'direct' },
  { name: 'rke', isPure: false, propagator: 'rke' },
  { name: 'wavefunction', isPure: true, propagator: 'uf2' },
  { name: 'wavefunction', isPure: true, propagator: 'direct' },
] as const;

function obstacleToWavefunctions(outline: SystemOutline, demands: readonly Demand[]): string | undefined {
  if (!outline.isClosed) return 'this system relaxes or dephases';
  const requests = demands.filter((demand) => 'pulses' in demand);
  if (requests.some((request) => request.from === 'relaxed')) return 'fluorescence starts from a mixed state';
  if (requests.some((request) => request.diagrams || request.split !== 'none'))
    return 'they do not tell double-sided diagrams apart';
  return requests.length > 0 && !outline.startsThermal
    ? 'this system has an initial state of its own'
    : undefined;
}

function seconds(cost: Cost): string {
  return cost.bytes > MEMORY_BUDGET_BYTES ? 'too large' : `${Number(cost.seconds.toPrecision(1))} s`;
}

/** The quickest way that fits in memory, among those that the method allows; or else the smallest. */
export function choosePropagator(
  method: Method,
  outline: SystemOutline,
  demands: readonly Demand[],
  tolerance: number,
): Choice {
  if (outline.dipoleDirections === 0 && demands.some((demand) => 'pulses' in demand)) {
    throw new InputError(
      ['system'],
      'has no dipole that could excite it, so there is no signal. Give it one.',
    );
  }
  const obstacle = obstacleToWavefunctions(outline, demands);
  if (method.propagator === 'wavefunction' && obstacle) {
    throw new InputError(
      ['method', 'propagator'],
      `wavefunctions cannot serve here: ${obstacle}. Use uf2, direct or auto.`,
    );
  }
  const workloads = demands.map((demand) => workloadOf(demand, outline, tolerance));
  const isAllowed = ({ name, isPure }: (typeof APPROACHES)[number]) =>
    method.propagator === 'auto' ? name !== 'rke' && !(isPure && obstacle) : name === method.propagator;
  const choices = APPROACHES.filter(isAllowed).map((approach) => {
    const costs = workloads.map((workload) => costOf(workload, outline, approach));
    const total = costs.reduce((sum, cost) => sum + cost.seconds, 0);
    return { ...approach, seconds: total, bytes: Math.max(0, ...costs.map((cost) => cost.bytes)) };
  });
  const excess = (cost: Cost) => Math.max(cost.bytes, MEMORY_BUDGET_BYTES);
  choices.sort((a, b) => excess(a) - excess(b) || a.seconds - b.seconds);
  if (method.propagator !== 'auto') return choices[0];
  const distinct = choices.filter(
    (choice, index) => choices.findIndex(({ name }) => name === choice.name) === index,
  );
  return {
    ...choices[0],
    reason: `quickest by estimate: ${distinct.map((choice) => `${choice.name} ${seconds(choice)}`).join(', ')}`,
  };
}

/** The model holds kernel memory until its propagator is released. */
export function createModel(
  system: QuantumSystem,
  { isPure, propagator }: Approach,
  tolerance: number,
): LinearModel {
  if (isPure) {
    const dynamics = new Schrodinger(system);
    return { system, dynamics, propagator: new Propagator(propagator, dynamics, tolerance) };
  }
  const generator = new LindbladGenerator(system);
  return { system, generator, propagator: new Propagator(propagator, generator, tolerance) };
}
