import { useEffect, useMemo, useState } from 'react';
import type { Study } from '../../src-core/study/schema.ts';
import { toFailure } from '../../src-main/api/failure.ts';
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

function excuseFor(error: unknown): string {
  if (toFailure(error).code === 'too-slow') return 'The absorption takes too long to be drawn here.';
  return 'The absorption is drawn once this system and method can give one.';
}

/** The absorption spectrum of the study's system. The last one stays until the next is ready. */
export function useAbsorption(study: Study): Absorption {
  const workbench = useWorkbench();
  const source = useMemo(() => JSON.stringify(absorptionStudyOf(study)), [study]);
  const [absorption, setAbsorption] = useState<Absorption>({ excuse: 'Computing the absorption…' });
  useEffect(() => {
    let isWanted = true;
    const compute = async (): Promise<Absorption> => {
      const [{ axes, re }] = (await workbench.preview(JSON.parse(source))).datasets;
      return { profile: scaledToPeak([...axes[0].values], [...re]) };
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
