import type { Study } from '../../src-core/study/schema.ts';
import { parametersBehind } from '../pulses/side-study.ts';

/** The curves of a study's baths, at the first point of its sweep, with the expansion that its method asks for. */
export function bathStudyOf(study: Study): Study {
  return {
    units: study.units,
    parameters: parametersBehind(study, JSON.stringify(study.system) ?? ''),
    system: study.system,
    experiment: { kind: 'bath' },
    method: study.method,
  };
}
