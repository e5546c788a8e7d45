import { useEffect, useMemo, useState } from 'react';
import { differenceOf } from '../../src-core/data/analysis/compare.ts';
import { type Dataset, exactNameOf, type Exportable } from '../../src-core/data/result.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import type { Overview } from '../../src-main/api/items.ts';
import { clientOf } from '../connection/client.ts';
import { connect } from '../connection/transport.ts';
import { type MeasuredOverlay, useMeasuredOverlay } from '../measurement/use-overlay.ts';
import { useWorkbenchState } from '../workbench/context.ts';
import { attempt, type Overlaid } from './scene.ts';
import type { ViewChoices } from './view-choices.ts';

export interface RunOption {
  readonly id: number;
  readonly label: string;
}

/** The finished runs: those of one study first and by their own names, then the others with their study's. */
function runOptionsOf(overview: Overview | undefined, studyId: number | undefined): RunOption[] {
  const studyNames = new Map(overview?.studies.map(({ id, name }) => [id, name]));
  const finished = overview?.runs.filter(({ status }) => status === 'finished') ?? [];
  const own = finished.filter((run) => run.studyId === studyId).map(({ id, name }) => ({ id, label: name }));
  const others = finished
    .filter((run) => run.studyId !== studyId)
    .map((run) => ({ id: run.id, label: `${studyNames.get(run.studyId)}, ${run.name}` }));
  return [...own, ...others];
}

export function useRunOptions(): RunOption[] {
  const overview = useWorkbenchState((state) => state.overview);
  const studyId = useWorkbenchState((state) => state.open?.studyId);
  return useMemo(() => runOptionsOf(overview, studyId), [overview, studyId]);
}

interface Loaded {
  readonly id: number;
  readonly result?: Exportable;
  readonly problem?: string;
}

function useRunResult(id: number | undefined): Loaded | undefined {
  const [loaded, setLoaded] = useState<Loaded>();
  useEffect(() => {
    if (id === undefined) return undefined;
    let isWanted = true;
    void clientOf(connect())('run.result', { id })
      .then(
        (result) => ({ id, result }),
        (error: unknown) => ({ id, problem: toFailure(error).message }),
      )
      .then((outcome) => isWanted && setLoaded(outcome));
    return () => {
      isWanted = false;
    };
  }, [id]);
  return loaded?.id === id ? loaded : undefined;
}

export interface Comparison {
  /** The dataset to show: the one given, or its difference from the other run's. */
  readonly dataset: Dataset;
  readonly overlaid?: Overlaid;
  readonly note?: string;
  readonly problem?: string;
}

function compare(
  dataset: Dataset,
  { result, problem }: Omit<Loaded, 'id'>,
  name: string,
  isDifference: boolean,
): Comparison {
  if (!result) return { dataset, problem: `${name} cannot be read. ${problem}` };
  const other = result.datasets.find((candidate) => candidate.name === dataset.name);
  if (!other) return { dataset, problem: `${name} has no dataset “${dataset.label}” to compare with.` };
  if (!isDifference) return { dataset, overlaid: { name, dataset: other } };
  const difference = attempt(() => differenceOf(dataset, other));
  if (!difference.value) return { dataset, problem: `${name} is not subtracted. ${difference.problem}` };
  const note = [`This result minus ${name}.`, ...difference.value.notes].join(' ');
  return { dataset: difference.value.dataset, note };
}

function compareMeasured(
  dataset: Dataset,
  { name, problem, alignWith }: MeasuredOverlay,
  isDifference: boolean,
): Comparison {
  if (!alignWith) return { dataset, problem: `${name} cannot be read. ${problem}` };
  const { value: aligned, problem: misfit } = attempt(() => alignWith(dataset));
  if (!aligned) return { dataset, problem: `${name} cannot be compared with this. ${misfit}` };
  const compared = compare(
    dataset,
    { result: { datasets: [{ ...aligned.dataset, name: dataset.name }] } },
    name,
    isDifference,
  );
  return {
    ...compared,
    note: [compared.note, aligned.note && `${name}: ${aligned.note}`].filter(Boolean).join(' '),
  };
}

/** Loads the run or the measurement chosen for comparison, and lays it over the dataset or subtracts it. Otherwise the exact counterpart among `all` is laid over it. */
export function useComparison(dataset: Dataset, all: readonly Dataset[], choices: ViewChoices): Comparison {
  const run = useRunOptions().find(({ id }) => id === choices.comparedRunId);
  const loaded = useRunResult(run?.id);
  const measured = useMeasuredOverlay(choices.comparedMeasurementId);
  const [name, isDifference] = [run?.label ?? '', choices.comparison === 'difference'];
  return useMemo(() => {
    if (measured) return compareMeasured(dataset, measured, isDifference);
    if (loaded) return compare(dataset, loaded, name, isDifference);
    const exact = all.find((other) => other.name === exactNameOf(dataset.name));
    const isCurve = dataset.axes.filter(({ entries }) => !entries).length === 1;
    return { dataset, overlaid: exact && isCurve ? { name: 'Exact', dataset: exact } : undefined };
  }, [dataset, all, loaded, measured, name, isDifference]);
}
