/** What the editor's changes of a study have in common. */
import type { Study } from '../../../src-core/study/schema.ts';
import { withValue } from '../../forms/places.ts';
import { parameterNames } from '../../forms/readings.ts';
import { formulasIn, tokensIn } from '../../study/formulas.ts';

/** The answers that the user has given to an edit's questions so far. */
export type Answers = readonly string[];

/** It may throw a `Question`, or an `InputError` to refuse. */
export type Edit = (study: Study, answers: Answers) => Study;

export class Question extends Error {
  readonly options: readonly string[];

  constructor(message: string, options: readonly string[]) {
    super(message);
    this.options = options;
  }
}

/** The option that was chosen. If there is none yet, the edit stops, and is tried again once there is. */
export function ask<Option extends string>(
  answers: Answers,
  message: string,
  options: readonly Option[],
): Option {
  const answer = options.find((option) => answers.includes(option));
  if (answer === undefined) throw new Question(message, options);
  return answer;
}

/** An empty list is left out. */
export function withList(study: Study, list: string, entries: readonly unknown[]): Study {
  return withValue(study, ['system', list], entries.length > 0 ? entries : undefined);
}

function usesIn(study: Study): Map<string, number> {
  const uses = new Map<string, number>();
  for (const formula of formulasIn(study))
    for (const name of tokensIn(formula, 'name')) uses.set(name, (uses.get(name) ?? 0) + 1);
  return uses;
}

/** The parameters that some value followed before a change, and no longer does. */
export function releasedParameters(before: Study, after: Study): string[] {
  const names = parameterNames(before);
  if (names.length === 0) return [];
  const [earlier, later] = [usesIn(before), usesIn(after)];
  return names.filter((name) => (later.get(name) ?? 0) < (earlier.get(name) ?? 0));
}

export function describeFollowers(parameters: readonly string[]): string {
  const names = parameters.slice(0, 6).join(', ') + (parameters.length > 6 ? ', …' : '');
  return `values that follow the parameter${parameters.length === 1 ? '' : 's'} ${names}`;
}

/** Asks before an edit replaces values that follow parameters. */
export function sparingFormulas(edit: Edit): Edit {
  return (study, answers) => {
    const changed = edit(study, answers);
    const released = releasedParameters(study, changed);
    if (released.length > 0) ask(answers, `This replaces ${describeFollowers(released)}.`, ['Replace them']);
    return changed;
  };
}
