/** The search for enough exponentials, for baths and leads alike. */
import type { Dial } from './theory.ts';

interface Named {
  readonly name: string;
  readonly error: number;
}

export const namesOf = (expansions: readonly Named[]): string =>
  [...new Set(expansions.map(({ name }) => name))].join(', ');

/** `at` gives the expansions that are some rungs beyond the first guess. One within `ampleError` is not refined. */
export function termsDial(
  names: Pick<Dial, 'key' | 'noun' | 'field'>,
  at: (rungs: number) => readonly Named[],
  ampleError: number,
): Dial[] {
  const canImprove = (rungs: number) =>
    at(rungs).some((expansion, index) => expansion.error > ampleError && expansion !== at(rungs + 1)[index]);
  const next = (rungs: number) => (canImprove(rungs) ? rungs + 1 : undefined);
  const describe = (rungs: number) => namesOf(at(rungs)).replaceAll(/ terms?/g, '');
  return canImprove(0) ? [{ ...names, first: 0, likely: 1, next, describe }] : [];
}
