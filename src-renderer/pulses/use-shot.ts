import { tickStep } from 'd3-array';
import { useState } from 'react';
import { placeAt } from '../forms/places.ts';
import { showCut } from '../result/wanted-cut.ts';
import { useEditedStudy, useStudyEditor } from '../study/editing.ts';
import { withDelayMoved } from './delay-edits.ts';
import type { Drag } from './Handle.tsx';
import type { Span } from './profiles.ts';
import { firstParted, scannedLength, scheduleOf, viewOf } from './schedule.ts';
import type { Train } from './train.ts';

const DRAG_STEPS = 300;
const KEY_STEPS = 100;
/** The room that a scanned time gets where nothing else sets a scale. */
const USUAL_LENGTH = { spectroscopic: 100, natural: 1 };

/** While a pulse is dragged the scale stays, so that it follows the pointer. */
interface Frozen {
  readonly view: Span;
  readonly scanned: number;
  readonly gap: number;
  readonly sign: number;
  readonly delay: number;
}

/** The one shot of the experiment that the timeline shows, and the ways to move its pulses. */
export function useShot(train: Train) {
  const { study } = useEditedStudy();
  const editor = useStudyEditor();
  const [chosen, setChosen] = useState<Readonly<Record<number, number>>>({});
  const [frozen, setFrozen] = useState<Frozen>();

  const shown = train.gaps.map(({ path = [], times = [0] }, gap) => {
    const isList = Array.isArray(placeAt(study, path).value);
    return Math.min(chosen[gap] ?? (isList ? firstParted(train, gap) : Infinity), times.length - 1);
  });
  const usual = USUAL_LENGTH[study.units === 'natural' ? 'natural' : 'spectroscopic'];
  const schedule = scheduleOf(train, shown, frozen?.scanned ?? scannedLength(train, shown, usual));
  // Time zero belongs to the early pulses, so the axis travels with them.
  const slip = frozen && frozen.sign < 0 ? schedule.delays[frozen.gap] - frozen.delay : 0;
  const view: Span = frozen ? [frozen.view[0] + slip, frozen.view[1] + slip] : viewOf(train, schedule);

  const show = (gap: number, index: number) => {
    const { axis } = train.gaps[gap];
    setChosen((others) => ({ ...others, [gap]: index }));
    if (axis) showCut(axis, index);
  };
  const moveTo = (gap: number, time: number, grain: number) => {
    const moved = withDelayMoved(study, train.gaps[gap], shown[gap], grain * Math.round(time / grain));
    if (!moved) return false;
    show(gap, moved.index);
    editor.update(() => moved.study);
    return true;
  };

  const drag = (gap: number, sign: number, widthInPixels: number): Drag => {
    const delay = schedule.delays[gap];
    const perPixel = (sign * (view[1] - view[0])) / widthInPixels;
    setFrozen({ view, scanned: schedule.scanned, gap, sign, delay });
    return {
      move: (pixels) => moveTo(gap, delay + pixels * perPixel, tickStep(...view, DRAG_STEPS)),
      end: () => setFrozen(undefined),
    };
  };

  /** Steps over another value of the grid that is in the way. */
  const step = (gap: number, steps: number) => {
    const grain = tickStep(...view, KEY_STEPS);
    const tries = [steps, steps + Math.sign(steps)];
    return tries.some((count) => moveTo(gap, schedule.delays[gap] + count * grain, grain));
  };

  return { shown, schedule, view, show, drag, step };
}

export type Shot = ReturnType<typeof useShot>;
