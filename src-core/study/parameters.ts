/** A study's parameters, as the window shows and changes them. */
import { noteUses } from '../data/environment.ts';
import { unitOf } from '../data/units.ts';
import { OpenStudy } from './open.ts';
import type { Study } from './schema.ts';

export interface Parameter {
  readonly name: string;
  /** Text is an expression. */
  readonly value: number | string;
  readonly min?: number;
  readonly max?: number;
  /** That of the fields that use it, where they show it. */
  readonly unit: string;
  readonly label?: string;
  /** Whether the sweep sets it, so that its own value has no effect. */
  readonly isSwept: boolean;
}

/** A value that is out of range does not hide the parameters, since changing one is how to mend it. */
export function listParameters(input: unknown): Parameter[] {
  const study = new OpenStudy(input);
  const environment = study.environmentAt(0);
  noteUses([study.parsed.system, study.parsed.experiment], environment);
  return Object.entries(study.parsed.parameters).map(([name, given]) => ({
    name,
    ...(typeof given === 'object' ? given : { value: given }),
    unit: unitOf(environment.uses.get(name) ?? 'number', environment.units),
    isSwept: Object.hasOwn(study.parsed.sweep, name),
  }));
}

/** A copy of the study in which one parameter has another value. */
export function withParameter(study: Study, name: string, value: number | string): Study {
  const given = study.parameters?.[name];
  return {
    ...study,
    parameters: { ...study.parameters, [name]: typeof given === 'object' ? { ...given, value } : value },
  };
}
