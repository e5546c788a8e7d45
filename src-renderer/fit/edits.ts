/** A fit as the project keeps it: a fit file with its own copies of studies and data, each under its original's name. */
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import type { Fit } from '../../src-core/fit/schema.ts';
import { withParameter } from '../../src-core/study/parameters.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { TOO_MUCH_DATA } from '../../src-main/api/fits.ts';
import { LONGEST_SOURCE } from '../../src-main/api/records.ts';

export type KeptTarget = Omit<Fit['targets'][number], 'study'> & { readonly study: Study };
export type KeptFit = Omit<Fit, 'targets'> & { readonly targets: KeptTarget[] };
export type Parameter = Exclude<NonNullable<Fit['parameters']>[string], number | string>;
export type EditFit = (change: (fit: KeptFit) => KeptFit) => void;

export const EMPTY_FIT: KeptFit = { format: 1, parameters: {}, targets: [] };

export function sourceOf(value: unknown): string {
  const source = JSON.stringify(value, (_key, member: unknown) =>
    member instanceof Float64Array ? Array.from(member) : member,
  );
  if (source.length > LONGEST_SOURCE) throw new Error(TOO_MUCH_DATA);
  return source;
}

export function keptData(data: MeasuredDataset): KeptTarget['data'] {
  const { label, unit, quantity, axes, re, im, standardError, weights } = data;
  return { label, unit, quantity, axes, re, im, standardError, weights };
}

export function parameterOf({ parameters }: Pick<KeptFit, 'parameters'>, name: string): Parameter {
  const given = parameters![name];
  return typeof given === 'object' ? given : { value: given };
}

export function withParameterChanged(fit: KeptFit, name: string, change: Partial<Parameter>): KeptFit {
  return { ...fit, parameters: { ...fit.parameters, [name]: { ...parameterOf(fit, name), ...change } } };
}

export function withoutParameter(fit: KeptFit, name: string): KeptFit {
  const { [name]: _gone, ...parameters } = fit.parameters ?? {};
  const profile = Array.isArray(fit.profile) ? fit.profile.filter((other) => other !== name) : fit.profile;
  return { ...fit, parameters, profile };
}

export function withTargetChanged(fit: KeptFit, index: number, change: Partial<KeptTarget>): KeptFit {
  return { ...fit, targets: fit.targets.with(index, { ...fit.targets[index], ...change }) };
}

/**
 * Puts a study into a target. The fit gains the parameters that it lacks, and takes the values that the study has
 * changed since its last copy. It loses those that only the last copy had.
 */
export function withStudy(fit: KeptFit, index: number, study: Study): KeptFit {
  const [before, now] = [fit.targets[index].study, study].map((own) => own.parameters ?? {});
  const changed = withTargetChanged(fit, index, { study });
  const isGone = (name: string) =>
    changed.targets.every((target) => !Object.hasOwn(target.study.parameters ?? {}, name));
  let next = Object.keys(before).filter(isGone).reduce(withoutParameter, changed);
  for (const name of Object.keys(now).filter((own) => !Object.hasOwn(study.sweep ?? {}, own))) {
    const { value } = parameterOf(study, name);
    if (!Object.hasOwn(next.parameters ?? {}, name))
      next = { ...next, parameters: { ...next.parameters, [name]: now[name] } };
    else if (Object.hasOwn(before, name) && parameterOf(fit.targets[index].study, name).value !== value)
      next = withParameterChanged(next, name, { value });
  }
  return next;
}

export function withTargetAdded(fit: KeptFit, name: string, data: MeasuredDataset, study: Study): KeptFit {
  const target = { name, study: { ...study, parameters: {} }, data: keptData(data) };
  return withStudy({ ...fit, targets: [...fit.targets, target] }, fit.targets.length, study);
}

/** Digits far below any error would only clutter a form. */
function settled(value: number): number {
  return Number(value.toPrecision(8));
}

export function startingFrom(fit: KeptFit, { parameters }: FitResult): KeptFit {
  return Object.entries(parameters)
    .filter(([name, { role }]) => role === 'varied' && Object.hasOwn(fit.parameters ?? {}, name))
    .reduce((next, [name, { value }]) => withParameterChanged(next, name, { value: settled(value) }), fit);
}

/** The study with the values of a result, for the parameters that it has or reads. A tie that it has itself is kept. */
export function withFitted(study: Study, fit: KeptFit, { parameters }: FitResult): Study {
  const text = JSON.stringify([study.system, study.experiment]);
  const isRead = (name: string) =>
    Object.hasOwn(study.parameters ?? {}, name) || text.split(/[^\p{L}\p{N}_]+/u).includes(name);
  const isOwnTie = (name: string) =>
    parameters[name].role === 'tied' &&
    Object.hasOwn(study.parameters ?? {}, name) &&
    parameterOf(study, name).value === parameterOf(fit, name).value;
  return Object.keys(parameters)
    .filter((name) => isRead(name) && !isOwnTie(name))
    .reduce((next, name) => withParameter(next, name, settled(parameters[name].value)), study);
}
