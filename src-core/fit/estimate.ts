import { within } from '../data/input-error.ts';
import { type Estimate, estimateStudy } from '../study/estimate.ts';
import type { OpenFit } from './open.ts';
import { populationOf, startCountOf } from './search.ts';

/** Of one descent, and of both ends of one profile. */
const JACOBIANS = { descent: 12, profile: 4 };

/** The time on one core, roughly, of the fit and of each trial, and the memory of one worker. Throws if a study cannot be run. */
export function estimateFit(fit: OpenFit): Estimate {
  const costs = fit.targets.map((target, index) =>
    within(['targets', index, 'study'], () => estimateStudy(target.study)),
  );
  const { search, profile } = fit.parsed;
  const count = fit.varied.length;
  const profiles = Array.isArray(profile) ? profile.length : Number(profile) * count;
  const jacobians = JACOBIANS.descent * (1 + startCountOf(fit)) + JACOBIANS.profile * profiles;
  const bred =
    search.kind === 'evolution' ? (startCountOf(fit) * populationOf(fit) * search.generations) / 2 : 0;
  const secondsEach = costs.reduce((sum, { seconds }) => sum + seconds, 0);
  return {
    secondsEach,
    seconds: (jacobians * (count + 1) + bred) * secondsEach,
    bytes: Math.max(...costs.map(({ bytes }) => bytes)),
  };
}
