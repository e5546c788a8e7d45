/** A fit with its data loaded and all its faults found, before anything is computed. */
import { refuse } from '../data/analysis/axes.ts';
import { resolve } from '../data/environment.ts';
import { InputError, within } from '../data/input-error.ts';
import { suggestion } from '../data/nearest.ts';
import { unitOf } from '../data/units.ts';
import { real } from '../data/values.ts';
import { crc32 } from '../formats/crc.ts';
import { pack } from '../formats/packed.ts';
import { type LoadedTarget, loadTarget, type ReadFile } from './load.ts';
import { isBounded, type Range } from './optimize/objective.ts';
import { type Fit, MOST_VARIED, type ParsedFit, parseFit } from './schema.ts';
import { type Assignment, Target } from './target.ts';

export interface FitParameter extends Range {
  readonly name: string;
  readonly unit: string;
  /** A tied parameter is an expression of others. */
  readonly role: 'varied' | 'fixed' | 'tied';
  /** Whether any target reads it. */
  readonly isUsed: boolean;
  valueAt(assignment: Assignment): number;
}

export interface OpenFit {
  readonly parsed: ParsedFit;
  readonly targets: readonly Target[];
  readonly parameters: readonly FitParameter[];
  readonly varied: readonly FitParameter[];
  /** The values that count, less all that is varied or solved for. */
  readonly degreesOfFreedom: number;
  /** The same for fits of the same studies to the same data from the same starts. */
  readonly fingerprint: string;
  readonly warnings: readonly string[];
}

/** Text that names no other parameter, such as "1.55 eV", is a number like any other. */
function openParameter(
  name: string,
  given: ParsedFit['parameters'][string],
  targets: readonly Target[],
): FitParameter {
  const path = ['parameters', name];
  const { min = -Infinity, max = Infinity, fixed = false } = typeof given === 'object' ? given : {};
  const reader = targets.find(({ uses }) => uses.get(name)) ?? targets.find(({ uses }) => uses.has(name));
  const quantity = reader?.uses.get(name);
  const reading = real(quantity ?? 'unknown').parse(name);
  const environmentAt = (assignment: Assignment) => (reader ?? targets[0]).environmentAt(assignment);
  const environment = environmentAt([]);
  const start = resolve(reading, environment, path);
  const role = environment.uses.size > 1 ? 'tied' : fixed || min === max ? 'fixed' : 'varied';
  if (role === 'tied' && (Number.isFinite(min) || Number.isFinite(max)))
    throw new InputError(path, 'is tied to other parameters, and cannot have bounds. Bound those instead.');
  if (!fixed && (start < min || start > max))
    throw new InputError(path, `starts at ${start}, outside its bounds. Move the value, or "min" or "max".`);
  const valueAt = (assignment: Assignment) => resolve(reading, environmentAt(assignment), path);
  const unit = unitOf(quantity ?? 'number', environment.units);
  return { name, unit, role, min, max, start, isUsed: reader !== undefined, valueAt };
}

function checkBounds({ parameters }: ParsedFit): void {
  for (const [name, given] of Object.entries(parameters))
    if (typeof given === 'object' && (given.min ?? -Infinity) > (given.max ?? Infinity))
      throw new InputError(
        ['parameters', name],
        `has "min" ${given.min} above "max" ${given.max}; swap them.`,
      );
}

function checkSearch({ search, profile }: ParsedFit, varied: readonly FitParameter[]): void {
  if (varied.length > MOST_VARIED)
    throw new InputError(
      ['parameters'],
      `varies ${varied.length}; the most is ${MOST_VARIED}. Fix or tie some.`,
    );
  if (search.kind !== 'local' && !varied.some(isBounded))
    throw new InputError(
      ['search', 'kind'],
      'draws values between bounds. Give parameters a "min" and a "max".',
    );
  if (search.kind === 'local' && search.starts !== undefined)
    throw new InputError(['search', 'starts'], 'needs the "kind" multistart or evolution.');
  const names = varied.map(({ name }) => name);
  (Array.isArray(profile) ? profile : []).forEach((name, index) => {
    if (!names.includes(name))
      throw new InputError(
        ['profile', index],
        `"${name}" is not varied. ${suggestion(name, names) ?? 'Remove it.'}`,
      );
  });
}

function parameterWarnings(
  { search }: ParsedFit,
  varied: readonly FitParameter[],
  targets: readonly Target[],
) {
  const known = targets.flatMap(({ uses }) => [...uses.keys()]);
  const unbounded = varied
    .filter((own) => search.kind !== 'local' && !isBounded(own))
    .map(({ name }) => name);
  return [
    ...varied
      .filter(({ isUsed }) => !isUsed)
      .map(
        ({ name }) =>
          `No target uses "${name}". ${suggestion(name, known) ?? 'Write it in a study in place of a number.'}`,
      ),
    ...(unbounded.length > 0
      ? [`The search draws no values for ${unbounded.join(', ')}, for want of a "min" and a "max".`]
      : []),
  ];
}

function fingerprintOf(
  { parameters, search }: ParsedFit,
  written: Fit,
  loaded: readonly LoadedTarget[],
): string {
  const targets = loaded.map(({ study, data }, index) => {
    const { name: _name, file: _file, read: _read, steps: _steps, ...settings } = written.targets[index];
    return { ...settings, study, data };
  });
  return crc32(pack({ parameters, search, targets })).toString(16).padStart(8, '0');
}

export async function openFit(input: unknown, readFile?: ReadFile): Promise<OpenFit> {
  const parsed = parseFit(input);
  checkBounds(parsed);
  const loaded: LoadedTarget[] = [];
  for (const settings of parsed.targets) loaded.push(await loadTarget(settings, loaded.length, readFile));
  const targets = loaded.map((own, index) =>
    within(['targets', index], () => new Target(own, index, parsed.parameters)),
  );
  const parameters = Object.entries(parsed.parameters).map(([name, given]) =>
    openParameter(name, given, targets),
  );
  const varied = parameters.filter(({ role }) => role === 'varied');
  checkSearch(parsed, varied);
  const count = targets.reduce((sum, { projection }) => sum + projection.count, 0);
  const unknowns = targets.reduce((sum, { projection }) => sum + projection.unknowns, varied.length);
  if (count <= unknowns)
    refuse(`The data have ${count} values, too few for ${unknowns} unknowns. Fix some parameters.`);
  return {
    parsed,
    targets,
    parameters,
    varied,
    degreesOfFreedom: count - unknowns,
    fingerprint: fingerprintOf(parsed, input as Fit, loaded),
    warnings: [...loaded.flatMap(({ warnings }) => warnings), ...parameterWarnings(parsed, varied, targets)],
  };
}

export function assignmentOf({ varied }: OpenFit, values: Float64Array): Assignment {
  return varied.map(({ name }, index) => [name, values[index]]);
}
