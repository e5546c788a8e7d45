/** What the theories that supply a generator share: the choice of propagator, and the model that it makes. */
import { InputError } from '../data/input-error.ts';
import type { LinearMethod } from './common-schema.ts';
import type { Approach, Cost } from './cost.ts';
import { type LinearModel, LinearSolver } from './linear-solver.ts';
import { type Choice, MEMORY_BUDGET_BYTES, type Model, type Problem } from './theory.ts';
import { type Workload, workloadOf } from './workload.ts';

const APPROACHES = [
  { name: 'uf2', isPure: false, propagator: 'uf2' },
  { name: 'direct', isPure: false, propagator: 'direct' },
  { name: 'rke', isPure: false, propagator: 'rke' },
  { name: 'wavefunction', isPure: true, propagator: 'uf2' },
  { name: 'wavefunction', isPure: true, propagator: 'direct' },
] as const;

export interface Pricing {
  /** Why wavefunctions cannot serve, if they cannot. */
  readonly obstacleToWavefunctions?: string;
  costOf(workload: Workload, approach: Approach): Cost;
}

export const fitsInMemory = ({ bytes }: Cost): boolean => bytes <= MEMORY_BUDGET_BYTES;

export function gigabytes(bytes: number): string {
  const value = Number((bytes / 1e9).toPrecision(2));
  return `${value < 1e6 ? value : value.toExponential(1)} GB`;
}

export function roughTime(cost: Cost): string {
  return fitsInMemory(cost) ? `${Number(cost.seconds.toPrecision(1))} s` : 'too large';
}

/** The quickest way that fits in memory, among those that the method allows; or else the smallest. */
export function choosePropagator(
  { method, outline, demands, tolerance }: Omit<Problem, 'method'> & { readonly method: LinearMethod },
  { obstacleToWavefunctions: obstacle, costOf }: Pricing,
): Choice<Approach> {
  if (method.propagator === 'wavefunction' && obstacle)
    throw new InputError(
      ['method', 'propagator'],
      `wavefunctions cannot serve here: ${obstacle}. Use uf2, direct or auto.`,
    );
  const workloads = demands.map((demand) => workloadOf(demand, outline, tolerance));
  const priced = APPROACHES.filter(({ isPure }) => !(isPure && obstacle)).map(({ name, ...approach }) => {
    const costs = workloads.map((workload) => costOf(workload, approach));
    const seconds = costs.reduce((sum, cost) => sum + cost.seconds, 0);
    return { name, approach, seconds, bytes: Math.max(0, ...costs.map((cost) => cost.bytes)) };
  });
  const excess = (cost: Cost) => Math.max(cost.bytes, MEMORY_BUDGET_BYTES);
  priced.sort((a, b) => excess(a) - excess(b) || a.seconds - b.seconds);
  const automatic = priced.filter(
    ({ name }, index) => name !== 'rke' && priced.findIndex((other) => other.name === name) === index,
  );
  const [best] = automatic;
  const { name, ...chosen } = priced.find((choice) => choice.name === method.propagator) ?? best;
  const reason = `quickest by estimate: ${automatic.map((choice) => `${choice.name} ${roughTime(choice)}`).join(', ')}`;
  return {
    ...chosen,
    settings: { propagator: name, ...(method.propagator === 'auto' && { propagatorReason: reason }) },
    remedies: fitsInMemory(best)
      ? [`the "${best.name}" propagator, which needs ${gigabytes(best.bytes)}`]
      : [],
  };
}

/** `held` is any other kernel memory that the generator needs. */
export function modelOf(
  linear: LinearModel,
  { pulsePoints }: LinearMethod,
  tolerance: number,
  held?: Pick<Model, 'release'>,
): Model {
  return {
    system: linear.system,
    solver: (findings) => new LinearSolver(linear, { tolerance, pulsePoints, findings }),
    release() {
      linear.propagator.release();
      held?.release();
    },
  };
}
