import type { Path } from '../data/input-error.ts';
import type { Axis, Dataset, Settings } from '../data/result.ts';
import { type Quantity, unitOf, type Units } from '../data/units.ts';
import type { Cost } from '../methods/cost.ts';
import type { Diagnostics, Progress, Solver } from '../methods/solver.ts';
import type { Demand } from '../methods/workload.ts';
import type { ExpansionSettings } from '../systems/baths/expansion-schema.ts';
import type { Lines } from '../systems/optical-lines.ts';
import type { QuantumSystem, SystemOutline, Truncation } from '../systems/quantum-system.ts';
import type { System } from '../systems/system.ts';
import type { Plan } from './plan.ts';
import type { SteadyCase } from './steady/case.ts';

/** What an experiment may know of its system before anything is propagated. */
export interface Survey {
  readonly outline: SystemOutline;
  /** Costs an eigenproblem, so it is asked for only where an axis or a width depends on it. */
  lines(): Lines;
}

/** Part `index` of `count` nearly equal parts of an experiment's `divisible` axis. */
export interface Slice {
  readonly index: number;
  readonly count: number;
}

export const WHOLE: Slice = { index: 0, count: 1 };

export interface Bench {
  readonly solver: Solver;
  readonly built: QuantumSystem;
  readonly truncation: Truncation;
  readonly tolerance: number;
  readonly progress: Progress;
  /** For an experiment that solves its own equations: these stand in for the solver's diagnostics. */
  report(diagnostics: Diagnostics): void;
}

/** What an experiment that needs no theory may know of the system and the method. */
export interface Inspection {
  readonly outline: SystemOutline;
  readonly expansion: ExpansionSettings;
  readonly tolerance: number;
}

/** An experiment on one system, written once for all theories. */
export interface Experiment {
  /** The highest manifold that it can reach. */
  readonly excitations: number;
  /** Whether its fields act to all orders. That needs an equation of motion, and has no highest manifold. */
  readonly isDriven?: boolean;
  /** Whether it names the diagrams of its signal itself. */
  readonly hasOwnDiagrams?: boolean;
  /** An axis whose values can be computed apart. */
  readonly divisible?: { readonly name: string; readonly length: number };
  /** The dataset that each demand makes, where they are different signals with diagrams of their own. */
  readonly signals?: readonly { readonly name: string; readonly label: string }[];
  /** The automatic choices that this system calls for. A sweep merges those of its points. */
  plan(survey: Survey): Plan;
  demands(plan: Plan, slice: Slice): Demand[];
  measure(plan: Plan, slice: Slice, bench: Bench): Dataset[];
  /** Of the whole sweep, where it solves Lindblad's equations itself. */
  cost?(outline: SystemOutline): Cost | undefined;
  /** Its equations, with which a sweep is solved a line at a time. */
  steadyCase?(truncation: Truncation): SteadyCase;
  /** In place of `measure`, where the answer is in the system's definition and needs neither theory nor disorder. */
  inspect?(plan: Plan, inspection: Inspection): { datasets: Dataset[]; settings: Settings };
  /** The datasets of the result, from the measured ones once they are whole and averaged. Ratios are formed here. */
  derive?(measured: readonly Dataset[]): Dataset[];
}

export interface Context {
  readonly system: System;
  readonly units: Units;
  readonly sweepPoints?: number;
  /** The experiment's definition and context with a parameter raised by `part` of its size, or of 1 if that is more. */
  varied?(name: string, part: number, path: Path): { step: number; experiment: unknown; context: Context };
}

export function sliceOf(values: readonly number[], { index, count }: Slice): readonly number[] {
  return values.slice(
    Math.floor((index * values.length) / count),
    Math.floor(((index + 1) * values.length) / count),
  );
}

export function axisOf(
  name: string,
  label: string,
  quantity: Quantity,
  values: readonly number[],
  units: Units,
): Axis {
  return { name, label, unit: unitOf(quantity, units), values: Float64Array.from(values) };
}

export function countingAxis(name: string, label: string, entries: readonly string[]): Axis {
  return { name, label, unit: '', values: Float64Array.from(entries, (_, index) => index + 1), entries };
}
