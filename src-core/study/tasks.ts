/** The units of heavy work. A task is plain data, so any thread, process or machine can execute it. */
import type { Dataset, Result } from '../data/result.ts';
import type { Slice } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import type { Progress } from '../methods/solver.ts';
import { type Frame, solveFrame } from './frame.ts';
import { freeze, type Frozen, repeatFrozen } from './frozen.ts';
import { solveLines } from './lines.ts';
import { OpenStudy } from './open.ts';
import type { Outcome } from './outcome.ts';
import { planStudy } from './planning.ts';
import { type Solution, solve } from './search.ts';
import { inspect, type Recipe, sumOfDraws } from './solve.ts';

interface AtPoint {
  readonly study: unknown;
  readonly plan: Plan;
  /** The index in the sweep. */
  readonly point: number;
}

export interface Tasks {
  /** Chooses the axes. */
  readonly plan: { readonly task: { readonly study: unknown }; readonly result: Plan };
  /** One system without its disorder. */
  readonly solve: {
    readonly task: AtPoint & {
      readonly slice: Slice;
      /** The cores that no other task of the run needs, which may share a large hierarchy. */
      readonly threads: number;
    };
    readonly result: Solution;
  };
  /** One map of a stack, from start to end, for a slider to show. */
  readonly frame: {
    readonly task: { readonly study: unknown; readonly frame: Frame };
    readonly result: Result | null;
  };
  /** A share of a sweep of steady states, which may be empty. */
  readonly lines: {
    readonly task: { readonly study: unknown; readonly slice: Slice };
    readonly result: Outcome | null;
  };
  /** An experiment that needs no theory. */
  readonly inspect: { readonly task: AtPoint; readonly result: Outcome };
  /** The sum over some draws of one replicate. They are seeded by their numbers alone. */
  readonly draws: {
    readonly task: AtPoint & {
      readonly recipe: Recipe;
      readonly replicate: number;
      readonly first: number;
      readonly count: number;
    };
    readonly result: Outcome;
  };
  /** Makes every automatic choice, for a fit. */
  readonly freeze: { readonly task: { readonly study: unknown }; readonly result: Frozen };
  /** The named datasets of a whole study under those choices. */
  readonly repeat: {
    readonly task: { readonly study: unknown; readonly frozen: Frozen; readonly names: readonly string[] };
    readonly result: readonly Dataset[];
  };
}

export type TaskOf<Kind extends keyof Tasks> = { readonly kind: Kind } & Tasks[Kind]['task'];
export type Task = { [Kind in keyof Tasks]: TaskOf<Kind> }[keyof Tasks];
export type TaskResult = Tasks[keyof Tasks]['result'];

/** `study` is the task's own, for a caller that has opened it already. */
export function executeTask(task: Task, report: Progress, study = new OpenStudy(task.study)): TaskResult {
  switch (task.kind) {
    case 'plan':
      return planStudy(study);
    case 'solve':
      return solve(study.point(task.point), task.plan, task.slice, report);
    case 'frame':
      return solveFrame(study, task.frame, report);
    case 'lines':
      return solveLines(study, task.slice, report);
    case 'inspect':
      return inspect(study.point(task.point), task.plan);
    case 'draws':
      return sumOfDraws(study.point(task.point), task.plan, task.recipe, task, report);
    case 'freeze':
      return freeze(study);
    case 'repeat':
      return repeatFrozen(study, task.frozen).filter(({ name }) => task.names.includes(name));
  }
}
