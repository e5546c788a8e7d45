import { InputError } from '../../data/input-error.ts';
import { type Approach, costOf } from '../cost.ts';
import { choosePropagator, modelOf } from '../linear-theory.ts';
import { Propagator } from '../propagators/propagator.ts';
import type { MethodOf } from '../schema.ts';
import type { Problem, Theory } from '../theory.ts';
import { Schrodinger } from '../wavefunction/schrodinger.ts';
import { LindbladGenerator } from './generator.ts';

function obstacleToWavefunctions({ outline, demands }: Problem): string | undefined {
  if (!outline.isClosed) return 'this system relaxes or dephases';
  if (demands.some((demand) => 'driven' in demand)) return 'strong fields act on the density matrix';
  if (demands.some((demand) => 'isSteady' in demand)) return 'a steady state is a density matrix';
  const requests = demands.filter((demand) => 'pulses' in demand);
  if (requests.some((request) => request.from === 'relaxed')) return 'fluorescence starts from a mixed state';
  if (requests.some((request) => request.diagrams || request.split !== 'none'))
    return 'they do not tell double-sided diagrams apart';
  return requests.length > 0 && !outline.startsThermal
    ? 'this system has an initial state of its own'
    : undefined;
}

export const lindblad: Theory<MethodOf<'lindblad'>, Approach> = {
  hasGenerator: true,

  givesRates: true,

  choose(problem) {
    if (problem.outline.baths.length > 0) {
      const remedy = 'Use "redfield", "cumulant", "heom" or "auto", or remove the baths.';
      throw new InputError(['method', 'kind'], `"lindblad" would ignore the system's baths. ${remedy}`);
    }
    return choosePropagator(problem, {
      obstacleToWavefunctions: obstacleToWavefunctions(problem),
      costOf: (workload, approach) => costOf(workload, problem.outline, approach),
    });
  },

  model(system, method, { isPure, propagator }, tolerance) {
    if (isPure) {
      const dynamics = new Schrodinger(system);
      return modelOf(
        { system, dynamics, propagator: new Propagator(propagator, dynamics, tolerance) },
        method,
        tolerance,
      );
    }
    const generator = new LindbladGenerator(system);
    return modelOf(
      { system, generator, propagator: new Propagator(propagator, generator, tolerance) },
      method,
      tolerance,
    );
  },
};
