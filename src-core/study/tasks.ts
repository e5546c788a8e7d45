/** The units of heavy work. A task is plain data, so any thread, process or machine can execute it. */
import { type Slice, WHOLE } from '../experiments/experiment.ts';
import type { Plan } from '../experiments/plan.ts';
import { partOf, type Progress } from '../methods/solver.ts';
import { normalQuantile, scrambledHalton } from '../numerics/random.ts';
import { solveLines } from './lines.ts';
import { OpenStudy } from './open.ts';
import { accumulate, multiplied, type Outcome } from './outcome.ts';
import { planStudy, truncationOf } from './planning.ts';
import { REPLICATES } from './sampling.ts';
import { type Solution, solve } from './search.ts';
import { type Recipe, solveWith } from './solve.ts';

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
}

export type TaskOf<Kind extends keyof Tasks> = { readonly kind: Kind } & Tasks[Kind]['task'];
export type Task = { [Kind in keyof Tasks]: TaskOf<Kind> }[keyof Tasks];
export type TaskResult = Tasks[keyof Tasks]['result'];

function sumOfDraws(study: OpenStudy, task: TaskOf<'draws'>, report: Progress): Outcome {
  const point = study.point(task.point);
  const { ensemble } = point.system;
  const numbers = Array.from(
    { length: task.count },
    (_, at) => (task.first + at) * REPLICATES + task.replicate,
  );
  // Trajectories of one system are solved together, so that its set-up and its datasets are paid for once.
  if (!ensemble)
    return multiplied(solveWith(point, task.plan, WHOLE, task.recipe, report, numbers), task.count);
  const uniformsOf = scrambledHalton(point.method.seed, task.replicate, ensemble.dimensions);
  const solveDraw = (index: number) => {
    const system = ensemble.draw(uniformsOf(task.first + index).map(normalQuantile));
    const progress = partOf(report, index, task.count);
    return solveWith({ ...point, system }, task.plan, WHOLE, task.recipe, progress, [numbers[index]]);
  };
  let sum = solveDraw(0);
  for (let index = 1; index < task.count; index++) sum = accumulate(sum, solveDraw(index));
  return sum;
}

/** A method that expands no bath itself is shown what a hierarchy would choose. */
function inspect(study: OpenStudy, task: TaskOf<'inspect'>): Outcome {
  const point = study.point(task.point);
  const { method, tolerance } = point;
  const found = point.experiment.inspect!(task.plan, {
    outline: point.system.outline(truncationOf(point)),
    expansion: 'terminator' in method ? method : { expansion: 'auto', terminator: true },
    tolerance,
  });
  return { ...found, errorEstimate: 0, warnings: [], citations: [] };
}

/** `study` is the task's own, for a caller that has opened it already. */
export function executeTask(task: Task, report: Progress, study = new OpenStudy(task.study)): TaskResult {
  switch (task.kind) {
    case 'plan':
      return planStudy(study);
    case 'solve':
      return solve(study.point(task.point), task.plan, task.slice, report);
    case 'lines':
      return solveLines(study, task.slice, report);
    case 'inspect':
      return inspect(study, task);
    case 'draws':
      return sumOfDraws(study, task, report);
  }
}
