/** What a whole run and a shard have in common: one method of a study, with its account, its plan and its workers. */
import { InputError } from '../data/input-error.ts';
import type { Plan } from '../experiments/plan.ts';
import { Dispatcher, type Executor } from './dispatcher.ts';
import { type Estimate, estimateOpenStudy } from './estimate.ts';
import { type Account, type Ledger, type PointWork, reachOf, workAt } from './ledger.ts';
import type { OpenStudy, Point } from './open.ts';
import { askedDraws } from './sampling.ts';

export interface WorkOptions {
  /** Rejects the run with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called with the fraction of the run that is done. */
  onProgress?(fraction: number): void;
}

export interface Setting extends WorkOptions {
  readonly executor: Executor;
  readonly ledger: Ledger;
  /** Called whenever the ledger has gained something. */
  onAdvance?(): void;
}

/** The work at one point of the sweep. */
export interface Job {
  readonly dispatcher: Dispatcher;
  readonly estimate: Estimate;
  readonly at: { readonly study: unknown; readonly plan: Plan; readonly point: number };
  readonly point: Point;
  readonly pointCount: number;
  readonly work: PointWork;
  /** This point's part of the progress. */
  readonly share: number;
  /** Says that `work` has gained something. */
  advance(): void;
}

/** With more draws, finished points are open again; and "auto" may mean another theory, for which nothing is done yet. */
function openAccount(ledger: Ledger, label: string, point: Point): Account {
  const [theory, asked] = [point.method.kind, askedDraws(point) ?? 0];
  const known = ledger.get(label);
  const account: Account =
    known?.theory === theory ? known : { theory, asked, seconds: 0, points: new Map() };
  if (account.refusal) throw new InputError(account.refusal.path, account.refusal.problem);
  if (account.asked !== asked)
    for (const work of account.points.values()) [work.outcome, work.wanted] = [undefined, reachOf(work)];
  account.asked = asked;
  ledger.set(label, account);
  return account;
}

/**
 * Calls `perform` for those of the points that `pick` chooses that are not finished. Where a sweep is solved by lines,
 * its shares stand for its points. The plan is made first, if the ledger has none.
 */
export async function workOnPoints(
  study: OpenStudy,
  label: string,
  pick: (count: number) => readonly number[],
  { executor, ledger, signal, onProgress, onAdvance }: Setting,
  perform: (job: Job) => Promise<void>,
): Promise<Account> {
  const started = performance.now();
  study.sweepAxes();
  const estimate = estimateOpenStudy(study);
  const indices = pick(estimate.lineShares ?? study.pointCount);
  const account = openAccount(ledger, label, study.point(0));
  const secondsBefore = account.seconds;
  const dispatcher = new Dispatcher(executor, (fraction) => onProgress?.(fraction), study);
  const cancel = () => dispatcher.abort(signal?.reason);
  const clock = () => (account.seconds = secondsBefore + (performance.now() - started) / 1000);
  const advance = () => {
    clock();
    onAdvance?.();
  };
  signal?.throwIfAborted();
  signal?.addEventListener('abort', cancel);
  try {
    const plan = (account.plan ??= await dispatcher.run<'plan'>({ kind: 'plan', study: study.input }, 0));
    const left = indices.filter((index) => !account.points.get(index)?.outcome);
    const share = 1 / indices.length;
    dispatcher.credit(1 - share * left.length);
    await dispatcher.forEach(left.length, (place) => {
      const at = { study: study.input, plan, point: left[place] };
      const [point, work] = [study.point(at.point), workAt(account, at.point)];
      return perform({ dispatcher, estimate, at, point, pointCount: study.pointCount, work, share, advance });
    });
    clock();
    return account;
  } catch (error) {
    dispatcher.abort(error);
    throw error;
  } finally {
    signal?.removeEventListener('abort', cancel);
  }
}
