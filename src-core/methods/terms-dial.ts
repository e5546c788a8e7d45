/** The search for enough exponentials, for baths and leads alike. */
import type { Dial } from './theory.ts';

/** An expansion with this share of the tolerance is not refined. */
const AMPLE_ERROR = 0.02;

interface Named {
  readonly name: string;
  readonly error: number;
}

export const namesOf = (expansions: readonly Named[]): string => [...new Set(expansions.map(({ name }) => name))].join(', ');

/** `at` gives the expansions that are some rungs beyond the first guess. There is no dial if none can be bettered. */
export function termsDial(names: Pick<Dial, 'key' | 'noun' | 'field'>, at: (rungs: number) => readonly Named[], tolerance: number): Dial[] {
  const canImprove = (rungs: number) => at(rungs).some((expansion, index) => expansion.error > AMPLE_ERROR * tolerance && expansion !== at(rungs + 1)[index]);
  const next = (rungs: number) => (canImprove(rungs) ? rungs + 1 : undefined);
  const describe = (rungs: number) => namesOf(at(rungs)).replaceAll(/ terms?/g, '');
  return canImprove(0) ? [{ ...names, first: 0, likely: 1, next, describe }] : [];
}
