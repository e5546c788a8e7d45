import { InputError } from '../../data/input-error.ts';
import { cutSeries } from '../../systems/baths/lineshape.ts';
import { withRemarks } from '../remarks.ts';
import { responseOrder } from '../response/signal.ts';
import type { Cuts, Problem, Theory } from '../theory.ts';
import type { Demand } from '../workload.ts';
import { cumulantCost } from './cost.ts';
import { type CumulantMethod, rateTheoryOf } from './schema.ts';
import { CumulantModel } from './solver.ts';
import { validityWarnings } from './validity.ts';

const MUKAMEL = 'S. Mukamel (1995), Principles of Nonlinear Optical Spectroscopy, Oxford University Press';

function obstacleTo(demand: Demand, { outline }: Problem): string | undefined {
  if (!('pulses' in demand)) return demand.isIntegrated ? 'cannot give trapping times' : undefined;
  const order = responseOrder(demand);
  if (order > 3) return `goes up to the third order, and this signal is of order ${order}`;
  if (order > 1 && (demand.from === 'relaxed' || demand.isMagnetic))
    return 'has such a signal only in first order';
  return outline.startsThermal
    ? undefined
    : 'starts signals from the thermal ground state, which this system is not in';
}

function check(problem: Problem<CumulantMethod>, { quanta }: Cuts): void {
  const { method, outline, demands } = problem;
  const refuse = (obstacle: string, others: string) => {
    throw new InputError(['method', 'kind'], `"${method.kind}" ${obstacle}. Use ${others}.`);
  };
  const general = outline.baths.length > 0 ? '"heom" or "redfield"' : '"lindblad"';
  for (const demand of demands) {
    const obstacle = obstacleTo(demand, problem);
    if (obstacle) refuse(obstacle, general);
  }
  if (outline.hasSuperoperator)
    refuse('takes relaxation as jumps, and this system has a superoperator', general);
  if (rateTheoryOf(method) === 'foerster' && quanta > 0)
    refuse('with Förster rates takes no explicit modes', '"brownian" baths in their place, or other rates');
  for (const bath of new Set(outline.baths)) cutSeries(bath, method);
}

/** The highest manifold that a demand reaches. */
function topOf(demand: Demand, { outline }: Problem): number {
  if ('pulses' in demand) return responseOrder(demand) > 1 || demand.from === 'relaxed' ? 2 : 1;
  return outline.startsThermal ? demand.excitations : Infinity;
}

export const cumulant: Theory<CumulantMethod, { readonly top: number }> = {
  givesRates: true,

  isExact: ({ outline }) => outline.isUncoupled,

  choose(problem, cuts) {
    check(problem, cuts);
    const reached = Math.max(...problem.demands.map((demand) => topOf(demand, problem)));
    const top = Math.min(reached, problem.outline.manifoldSizes.length - 1);
    return { ...cumulantCost(problem, top), approach: { top }, settings: {}, remedies: [] };
  },

  model(system, method, { top }, tolerance) {
    const model = new CumulantModel(system, method, top, tolerance);
    try {
      const terms = method.matsubaraTerms ?? method.padeTerms;
      return withRemarks(model, {
        settings: { rates: rateTheoryOf(method), ...(terms !== undefined && { thermalTerms: terms }) },
        warnings: validityWarnings(model.picture),
        citations: [MUKAMEL],
        ifNegative: 'A bath has a negative spectrum, or too few thermal terms. Leave those automatic.',
      });
    } catch (error) {
      model.release();
      throw error;
    }
  },
};
