/** A study with its parameters applied: the system and the experiment at each point of its sweep. */
import { Environment, resolve } from '../data/environment.ts';
import { InputError } from '../data/input-error.ts';
import { suggestion } from '../data/nearest.ts';
import type { Axis } from '../data/result.ts';
import { type Units, unitsFor } from '../data/units.ts';
import { real } from '../data/values.ts';
import { axisOf, type Context, type Experiment } from '../experiments/experiment.ts';
import { openExperiment } from '../experiments/kinds.ts';
import { DEFAULT_SAMPLING_TOLERANCE, DEFAULT_TOLERANCE } from '../methods/common-schema.ts';
import type { SettledMethod } from '../methods/schema.ts';
import type { Trajectories } from '../methods/theory.ts';
import { openSystem, type System } from '../systems/system.ts';
import { settledPoint } from './choices.ts';
import { parseStudy } from './parse.ts';
import type { ParsedStudy } from './schema.ts';
import { type Settlement, settleMethod } from './settle-method.ts';

const MAX_SWEEP_POINTS = 100_000;

export interface Point {
  readonly system: System;
  readonly experiment: Experiment;
  readonly method: SettledMethod;
  readonly units: Units;
  /** Present if the theory is itself sampled. Each draw is then one trajectory, with a draw of any disorder. */
  readonly trajectories?: Trajectories;
  /** The relative error allowed in one member of an ensemble, and in the mean over them. */
  readonly tolerance: number;
  readonly samplingTolerance: number;
  /** Whether the study leaves the broadening to us. */
  readonly broadeningIsAutomatic: boolean;
  /** How many diagrams the study names, if it does not take all. */
  readonly chosenDiagrams?: number;
}

/** A point before its theory is chosen. */
export type UnsettledPoint = Omit<Point, 'method'>;

export function environmentOf(
  study: ParsedStudy,
  overrides: readonly (readonly [string, number])[] = [],
): Environment {
  const values = Object.entries(study.parameters).map(
    ([name, given]) => [name, typeof given === 'object' ? given.value : given] as const,
  );
  return new Environment(new Map([...values, ...overrides]), unitsFor(study.units, study.system.kind));
}

function checkBounds({ parameters }: ParsedStudy): void {
  for (const [name, given] of Object.entries(parameters)) {
    if (
      typeof given !== 'object' ||
      given.min === undefined ||
      given.max === undefined ||
      given.min <= given.max
    )
      continue;
    throw new InputError(['parameters', name], `has "min" ${given.min} above "max" ${given.max}; swap them.`);
  }
}

export class OpenStudy {
  /** The study as it was given. */
  readonly input: unknown;
  readonly parsed: ParsedStudy;
  readonly pointCount: number;
  private readonly sweep: readonly (readonly [string, readonly number[]])[];
  private first?: UnsettledPoint;
  private settled?: Settlement;

  constructor(input: unknown) {
    this.input = input;
    this.parsed = parseStudy(input);
    checkBounds(this.parsed);
    this.sweep = Object.entries(resolve(this.parsed.sweep, environmentOf(this.parsed), ['sweep']));
    if (this.parsed.compare && Object.hasOwn(this.parsed.sweep, 'method'))
      throw new InputError(
        ['sweep', 'method'],
        'is the name of the axis of "compare". Rename the parameter.',
      );
    this.pointCount = this.sweep.reduce((count, [, values]) => count * values.length, 1);
    if (this.pointCount > MAX_SWEEP_POINTS) {
      throw new InputError(
        ['sweep'],
        `has ${this.pointCount} points; the most is ${MAX_SWEEP_POINTS}. Use coarser grids.`,
      );
    }
  }

  /** The parameters at a point of the sweep, whose last axis runs fastest. */
  environmentAt(index: number, further: readonly (readonly [string, number])[] = []): Environment {
    let stride = this.pointCount;
    const overrides = this.sweep.map(([name, values]) => {
      stride /= values.length;
      return [name, values[Math.floor(index / stride) % values.length]] as const;
    });
    return environmentOf(this.parsed, [...overrides, ...further]);
  }

  /** The definitions at a point, as numbers. */
  resolveAt(environment: Environment) {
    return {
      system: resolve(this.parsed.system, environment, ['system']),
      experiment: resolve(this.parsed.experiment, environment, ['experiment']),
    };
  }

  point(index: number): Point {
    return settledPoint(this.unsettledPoint(index), this.settlement().method);
  }

  /** The theory that serves the study, and why. */
  settlement(): Settlement {
    const { method, system } = this.parsed;
    const points = () => this.representativePoints().map((index) => this.unsettledPoint(index));
    const dependsOnBaths =
      'baths' in system && system.baths.length > 0 && !this.unsettledPoint(0).experiment.inspect;
    return (this.settled ??= settleMethod(
      method,
      system.kind === 'junction' ? 'leads' : dependsOnBaths ? 'baths' : 'rates',
      points,
      this.pointCount,
    ));
  }

  /** The ends and the middle of every axis of the sweep. */
  representativePoints(): number[] {
    const along = (count: number) => [...new Set([0, count >> 1, count - 1])];
    return this.sweep.reduce(
      (outer, [, { length }]) => outer.flatMap((index) => along(length).map((at) => index * length + at)),
      [0],
    );
  }

  /** The leading axes of every dataset. */
  sweepAxes(): Axis[] {
    if (this.sweep.length === 0) return [];
    const environment = this.environmentAt(0);
    this.resolveAt(environment);
    return this.sweep.map(([name, values]) => {
      if (!environment.uses.has(name)) {
        const remedy = suggestion(name, [...environment.uses.keys()]) ?? 'Write it in place of a number.';
        throw new InputError(['sweep', name], `nothing in the study uses "${name}". ${remedy}`);
      }
      const given = this.parsed.parameters[name];
      const label = (typeof given === 'object' && given.label) || name;
      return axisOf(name, label, environment.uses.get(name) ?? 'number', values, environment.units);
    });
  }

  /** Needs no kernels, so the window may ask for it. */
  unsettledPoint(index: number): UnsettledPoint {
    return index === 0 ? (this.first ??= this.openPoint(0)) : this.openPoint(index);
  }

  private variedAt(index: number): Context['varied'] {
    return (name, part, path) => {
      const base = this.environmentAt(index);
      if (!base.hasParameter(name))
        throw new InputError(path, `"${name}" is not a parameter. Add it to "parameters".`);
      const value = resolve(real('unknown').parse(name), base, path);
      const step = part * Math.max(1, Math.abs(value));
      const { system, experiment } = this.resolveAt(this.environmentAt(index, [[name, value + step]]));
      return { step, experiment, context: { system: openSystem(system, base.units), units: base.units } };
    };
  }

  private openPoint(index: number): UnsettledPoint {
    const environment = this.environmentAt(index);
    const { units } = environment;
    const { method } = this.parsed;
    const definitions = this.resolveAt(environment);
    const system = openSystem(definitions.system, units);
    const tolerance = method.tolerance ?? DEFAULT_TOLERANCE;
    return {
      system,
      experiment: openExperiment(definitions.experiment, {
        system,
        units,
        sweepPoints: this.pointCount,
        varied: this.variedAt(index),
      }),
      units,
      tolerance: system.ensemble ? Math.min(tolerance, DEFAULT_TOLERANCE) : tolerance,
      samplingTolerance: method.tolerance ?? DEFAULT_SAMPLING_TOLERANCE,
      broadeningIsAutomatic: !(
        'broadening' in definitions.experiment && definitions.experiment.broadening !== undefined
      ),
      chosenDiagrams:
        'diagrams' in definitions.experiment ? definitions.experiment.diagrams?.length : undefined,
    };
  }
}
