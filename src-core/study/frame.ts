/** One map of a stack, such as one waiting time of a 2D spectrum. It comes sooner than the whole, on the same axes. */
import type { Result } from '../data/result.ts';
import type { Slice } from '../experiments/experiment.ts';
import type { Progress } from '../methods/solver.ts';
import { assemble } from './assemble.ts';
import { type Account, workAt } from './ledger.ts';
import type { OpenStudy } from './open.ts';
import { withDerived } from './outcome.ts';
import { planStudy } from './planning.ts';
import { isSampled } from './sampling.ts';
import { solve } from './search.ts';

/** Value `index` of the `count` that the axis of this name has. */
export interface Frame extends Slice {
  readonly axis: string;
}

function hasFrame(study: OpenStudy, { axis, index, count }: Frame): boolean {
  if (study.parsed.compare || study.sweepAxes().length > 0) return false;
  const point = study.point(0);
  const { divisible } = point.experiment;
  return !isSampled(point) && divisible?.name === axis && divisible.length === count && index < count;
}

/** Its datasets have one value on the frame's axis. Null if the study cannot be cut there. */
export function solveFrame(study: OpenStudy, frame: Frame, progress: Progress): Result | null {
  if (!hasFrame(study, frame)) return null;
  const started = performance.now();
  const [point, plan] = [study.point(0), planStudy(study)];
  const { outcome } = solve(point, plan, frame, progress);
  const seconds = (performance.now() - started) / 1000;
  const account: Account = { theory: point.method.kind, asked: 0, seconds, plan, points: new Map() };
  workAt(account, 0).outcome = withDerived(outcome, point.experiment);
  return assemble(study, account);
}
