import type { Study } from './schema.ts';

/** A copy of the study in which one parameter has another value. */
export function withParameter(study: Study, name: string, value: number | string): Study {
  const given = study.parameters?.[name];
  return {
    ...study,
    parameters: { ...study.parameters, [name]: typeof given === 'object' ? { ...given, value } : value },
  };
}
