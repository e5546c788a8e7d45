/** Puts a result together from a ledger, whether or not the run has finished. */
import type { Result } from '../data/result.ts';
import { twinOf } from './exact.ts';
import { comparisonOf } from './comparison.ts';
import { priceVariants } from './estimate.ts';
import { type Account, type Ledger, SOLE_METHOD } from './ledger.ts';
import { joinShares } from './lines.ts';
import { hasMean, meanOutcome } from './mean.ts';
import { OpenStudy } from './open.ts';
import { mergeDiagnostics, type Outcome, stackPoints } from './outcome.ts';
import { planDiagnostics } from './plan-report.ts';
import type { Study } from './schema.ts';
import { ENGINE_VERSION } from './version.ts';

function hasResult({ points }: Account): boolean {
  for (const work of points.values()) if (work.outcome || hasMean(work)) return true;
  return false;
}

/** Whether there is anything to show yet. */
export function holdsResult(ledger: Ledger): boolean {
  return [...ledger.values()].some(hasResult);
}

/** The same datasets, with every value missing. */
function blank({ datasets }: Outcome): Outcome {
  const missing = (values?: Float64Array) => values?.map(() => NaN);
  return {
    datasets: datasets.map((dataset) => ({
      ...dataset,
      re: missing(dataset.re)!,
      im: missing(dataset.im),
      standardError: missing(dataset.standardError),
    })),
    settings: {},
    errorEstimate: 0,
    warnings: [],
    citations: [],
  };
}

interface Swept {
  readonly whole: Outcome;
  readonly present: readonly Outcome[];
}

function sweptByPoints(study: OpenStudy, account: Account): Swept {
  const outcomes = Array.from({ length: study.pointCount }, (_, index) => {
    const work = account.points.get(index);
    if (work && !work.outcome && hasMean(work))
      return meanOutcome(study.point(index), work, { isFinished: false });
    return work?.outcome;
  });
  const present = outcomes.filter((outcome) => outcome !== undefined);
  const gap = present.length < outcomes.length ? blank(present[0]) : present[0];
  const filled = outcomes.map((outcome) => outcome ?? gap);
  return { whole: stackPoints(filled, study.sweepAxes()), present };
}

function sweptByLines(study: OpenStudy, { points }: Account): Swept | undefined {
  const shares = [...points].filter(([, { outcome }]) => outcome?.points).sort(([a], [b]) => a - b);
  const present = shares.map(([, { outcome }]) => outcome!);
  return present.length > 0 ? { whole: joinShares(present, study), present } : undefined;
}

/** The account must have something to show. Points of a sweep that have nothing are missing values. */
export function assemble(study: OpenStudy, account: Account): Result {
  const { whole, present } = sweptByLines(study, account) ?? sweptByPoints(study, account);
  const { datasets, extras = [], exact = [], circuits, ...diagnostics } = whole;
  const { settings, warnings } = study.settlement();
  const done = present.reduce((count, { points }) => count + (points?.length ?? 1), 0);
  const gaps =
    done === study.pointCount
      ? []
      : [`The sweep is incomplete: it has ${done} of ${study.pointCount} points.`];
  const merged = mergeDiagnostics([
    diagnostics,
    { settings, warnings: [...warnings, ...gaps], errorEstimate: 0, citations: [] },
    planDiagnostics(account.plan!, study.point(0), present[0].datasets[0]),
  ]);
  return {
    datasets: [...datasets, ...extras, ...exact.map(twinOf)],
    ...merged,
    seconds: account.seconds,
    engineVersion: ENGINE_VERSION,
    ...(circuits && { circuits }),
  };
}

/** What the ledger amounts to without any further work, with warnings of what it lacks. */
export function resultSoFar(study: unknown, ledger: Ledger): Result | undefined {
  if (!holdsResult(ledger)) return undefined;
  const opened = new OpenStudy(study);
  if (!opened.parsed.compare) return assemble(opened, ledger.get(SOLE_METHOD)!);
  const { priced, refused } = priceVariants(study as Study);
  const begun = priced.filter(({ label }) => ledger.has(label) && hasResult(ledger.get(label)!));
  const runs = begun.map(({ label, study: variant }) => ({
    label,
    result: assemble(new OpenStudy(variant), ledger.get(label)!),
  }));
  const result = comparisonOf(runs, refused);
  const lacking = priced.filter((variant) => !begun.includes(variant));
  const warnings = lacking.map(({ label }) => `The comparison is incomplete: it lacks ${label}.`);
  return { ...result, warnings: [...warnings, ...result.warnings] };
}
