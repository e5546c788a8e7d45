import { useEffect, useMemo, useState } from 'react';
import { coalesce } from '../../workbench/coalesce.ts';
import type { Model } from '../model.ts';
import type { Analysis } from './analysis.ts';

/** In characters: about 300 sites. */
const LONG_REQUEST = 25_000;

interface Answer {
  /** As JSON, so that equal requests are equal. */
  readonly request: string;
  readonly analysis: Analysis;
}

/** One worker serves the window, and works only on the newest request. */
let worker: Worker | undefined;
let wanted = '';
let last: Answer | undefined;
/** The request that is being worked on, and how to give it up. */
let running: { readonly request: string; abandon(): void } | undefined;

/** A long job is not waited for once a much smaller aggregate is wanted. */
function want(request: string): void {
  wanted = request;
  if (running && running.request.length > Math.max(LONG_REQUEST, 2 * request.length)) running.abandon();
}

const catchUp = coalesce(async () => {
  const request = wanted;
  if (request === last?.request) return;
  const solver = (worker ??= new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }));
  const analysis = await new Promise<Analysis | undefined>((resolve) => {
    const stop = (outcome?: Analysis) => {
      solver.terminate();
      worker = undefined;
      resolve(outcome);
    };
    running = { request, abandon: stop };
    solver.onmessage = ({ data }: MessageEvent<Analysis>) => resolve(data);
    solver.onerror = () => stop({ problem: 'The excitons could not be computed.' });
    solver.postMessage(request);
  });
  running = undefined;
  if (analysis) last = { request, analysis };
});

/** While new excitons are on their way, those of as many sites stay, marked as stale. */
export function useExcitons(model: Model): Analysis & { readonly isStale: boolean } {
  const [answer, setAnswer] = useState<Answer>();
  const request = useMemo(() => {
    const { sites, couplings, dipoleCoupling, units, isWhole } = model;
    return isWhole ? JSON.stringify({ sites, couplings, dipoleCoupling, units }) : undefined;
  }, [model]);
  useEffect(() => {
    if (request === undefined) return;
    want(request);
    void catchUp().then(() => setAnswer(last));
  }, [request]);

  const count = model.sites.length;
  return useMemo(() => {
    if (request === undefined)
      return { problem: 'The excitons show once the fault is mended.', isStale: false };
    const isStale = answer?.request !== request;
    const fits = !isStale || answer?.analysis.excitons?.energies.length === count;
    return { ...(fits && answer?.analysis), isStale };
  }, [request, answer, count]);
}
