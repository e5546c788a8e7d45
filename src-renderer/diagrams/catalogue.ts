import { useDeferredValue, useMemo } from 'react';
import { InputError } from '../../src-core/data/input-error.ts';
import {
  type DiagramList,
  possibleDiagrams,
  type SignalDiagrams,
  signalsOf,
  withChosen,
} from '../../src-core/study/diagram-list.ts';
import { OpenStudy } from '../../src-core/study/open.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { placeAt, valueAt, withValue } from '../forms/places.ts';

export const CHOICE_PATH = ['experiment', 'diagrams'];
export const SPLIT_PATH = ['experiment', 'split'];

export interface Catalogue extends DiagramList {
  readonly signals: readonly SignalDiagrams[];
  /** Whether the study names its diagrams, in place of taking all. */
  readonly hasChoice: boolean;
}

/** A linear spectrum has one diagram, and so no choice. */
export function canChooseIn(study: Study): boolean {
  return placeAt(study, CHOICE_PATH).field !== undefined;
}

function orFault<Value>(find: () => Value): Value | InputError {
  try {
    return find();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function everyDiagramOf(source: string) {
  const signals = signalsOf(new OpenStudy(JSON.parse(source)));
  return { signals, list: possibleDiagrams(signals) };
}

/**
 * The study's diagrams, or the fault that hides them. They are generated apart from the study's choice among them, so
 * that switching one is quick, and a faulty choice can be mended here.
 */
export function useCatalogue(study: Study): Catalogue | InputError {
  const source = useMemo(
    () => JSON.stringify(withValue(withValue(study, CHOICE_PATH, undefined), SPLIT_PATH, undefined)),
    [study],
  );
  // Thousands of diagrams must not hold up a slider.
  const settled = useDeferredValue(source);
  const possible = useMemo(() => orFault(() => everyDiagramOf(settled)), [settled]);
  const written = valueAt(study, CHOICE_PATH);
  return useMemo(() => {
    if (possible instanceof InputError) return possible;
    const { list, signals } = possible;
    const names = Array.isArray(written) ? written.map(String) : undefined;
    const chosen = orFault(() => withChosen(list, signals, names));
    const shown = chosen instanceof InputError ? withChosen(list, signals, []) : chosen;
    return { ...shown, signals, hasChoice: written !== undefined };
  }, [possible, written]);
}

/** The names that the study must list for these to be on; undefined if that is simply all of them. */
export function choiceOf(
  { diagrams, isComplete }: DiagramList,
  on: ReadonlySet<string>,
): string[] | undefined {
  const isAll = diagrams.every(({ name, whyZero }) => on.has(name) === (whyZero === undefined));
  return isAll && isComplete ? undefined : diagrams.map(({ name }) => name).filter((name) => on.has(name));
}
