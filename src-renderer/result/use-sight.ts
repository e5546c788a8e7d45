import { useEffect, useState } from 'react';
import type { Dataset } from '../../src-core/data/result.ts';
import type { Frame } from '../../src-core/study/frame.ts';
import { useWorkbench } from '../workbench/context.ts';
import type { OpenItem, Shown } from '../workbench/state.ts';
import { type ViewChoices, viewFor } from './view-choices.ts';

/** Longer than any step of playing through an axis. */
const RESTING_MILLISECONDS = 1000;

/** The one map of a stack that is drawn, if nothing on screen depends on the others. */
function loneFrame(dataset: Dataset, choices: ViewChoices): Frame | undefined {
  const { kind, sharedScale, indices } = viewFor(dataset, choices);
  const { tool = 'none', comparedRunId, comparedMeasurementId } = choices;
  const isPlain = tool === 'none' && comparedRunId === undefined && comparedMeasurementId === undefined;
  if (!isPlain || kind !== 'map' || sharedScale || dataset.axes.length !== 3) return undefined;
  const [{ name, values }] = dataset.axes;
  return { axis: name, index: indices[0], count: values.length };
}

function useIsResting(index: number | undefined): boolean {
  const [rested, setRested] = useState({ index });
  const [latest, setLatest] = useState(rested);
  if (latest.index !== index) setLatest({ index });
  useEffect(() => {
    const timer = setTimeout(() => setRested(latest), RESTING_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [latest]);
  return rested === latest;
}

/** Tells the workbench what is in sight, and gives the glimpse if that holds it. */
export function useSight({ shown, glimpse }: OpenItem, choices: ViewChoices): Shown | undefined {
  const { store } = useWorkbench();
  const datasets = shown?.result.datasets;
  const drawn = datasets?.find(({ name }) => name === choices.dataset) ?? datasets?.[0];
  const dataset = drawn?.name;
  const { axis, index, count } = (drawn && loneFrame(drawn, choices)) ?? {};
  const isResting = useIsResting(index);
  useEffect(() => {
    const isFrame = isResting && axis !== undefined && index !== undefined && count !== undefined;
    const frame = isFrame ? { axis, index, count } : undefined;
    store.setState({ sight: dataset === undefined ? undefined : { dataset, frame } });
  }, [store, dataset, axis, index, count, isResting]);
  return glimpse?.frameIndex === undefined || glimpse.frameIndex === index ? glimpse : undefined;
}
