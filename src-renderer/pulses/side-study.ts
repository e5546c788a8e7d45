import type { Study } from '../../src-core/study/schema.ts';
import { valueAt } from '../forms/places.ts';
import { firstValueOf, parameterNames } from '../forms/readings.ts';
import { tokensIn } from '../study/formulas.ts';

/** Enough for a picture. */
const TOLERANCE = 0.03;

/** The parameters that a text names, and those that they name in turn. */
export function parametersBehind(study: Study, text: string): Record<string, number | string> {
  const known = parameterNames(study);
  const found = new Map<string, number | string>();
  const visit = (formula: string) => {
    for (const name of tokensIn(formula, 'name')) {
      const value = known.includes(name) && !found.has(name) ? firstValueOf(study, name) : undefined;
      if (value === undefined) continue;
      found.set(name, value);
      visit(String(value));
    }
  };
  visit(text);
  return Object.fromEntries(found);
}

/**
 * The absorption of a study's system, at the first point of its sweep. It holds nothing of the pulses, so it stays the
 * same while they are edited.
 */
export function absorptionStudyOf(study: Study): Study {
  return {
    units: study.units,
    parameters: parametersBehind(study, JSON.stringify(study.system) ?? ''),
    system: study.system,
    experiment: { kind: 'absorption' },
    method: { kind: valueAt(study, ['method', 'kind']), tolerance: TOLERANCE },
  } as Study;
}
