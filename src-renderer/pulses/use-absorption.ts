import { useEffect, useMemo, useState } from 'react';
import type { Study } from '../../src-core/study/schema.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import { withValue } from '../forms/places.ts';
import { useWorkbench } from '../workbench/context.ts';
import { type Profile, scaledToPeak } from './profiles.ts';
import { absorptionStudyOf } from './side-study.ts';

/** The study's own live result shares the worker, and goes first. */
const PAUSE_MILLISECONDS = 200;

interface Absorption {
  readonly profile?: Profile;
  /** Why there is none. */
  readonly excuse?: string;
}

const PENDING: Absorption = { excuse: 'Computing the absorption…' };

/** Kept for when the tab is shown again. */
let latest: { readonly source: string; readonly absorption: Absorption } | undefined;

function excuseFor(error: unknown): string {
  if (toFailure(error).code === 'too-slow') return 'The absorption takes too long to be drawn here.';
  return 'The absorption is drawn once this system and method can give one.';
}

/** The absorption spectrum of the study's system. The last one stays until the next is ready. */
export function useAbsorption(study: Study): Absorption {
  const workbench = useWorkbench();
  const source = useMemo(() => JSON.stringify(absorptionStudyOf(study)), [study]);
  const [absorption, setAbsorption] = useState(latest?.source === source ? latest.absorption : PENDING);
  useEffect(() => {
    let isWanted = true;
    const compute = async (): Promise<Absorption> => {
      if (latest?.source === source) return latest.absorption;
      const side: Study = JSON.parse(source);
      // Where the study's own theory is too slow for this, or gives no absorption, the engine picks one.
      const anyTheory = () => workbench.preview(withValue(side, ['method', 'kind'], undefined));
      const [{ axes, re }] = (await workbench.preview(side).catch(anyTheory)).datasets;
      latest = { source, absorption: { profile: scaledToPeak([...axes[0].values], [...re]) } };
      return latest.absorption;
    };
    const timer = setTimeout(async () => {
      const found = await compute().catch((error: unknown) => ({ excuse: excuseFor(error) }));
      if (isWanted) setAbsorption(found);
    }, PAUSE_MILLISECONDS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [workbench, source]);
  return absorption;
}
