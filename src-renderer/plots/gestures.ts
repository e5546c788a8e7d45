import { type KeyboardEvent, type PointerEvent, useState } from 'react';
import type { Zoom } from '../../src-core/formats/plot/adjust.ts';
import type { Box } from '../../src-core/formats/plot/axis-geometry.ts';
import type { Range } from '../../src-core/formats/plot/figure.ts';

/** Fractions of a plot's width and height, from its bottom left corner. */
export type Spot = readonly [across: number, up: number];

export interface Drag {
  readonly from: Spot;
  readonly to: Spot;
}

/** A shorter movement is a click. */
const DRAG_PIXELS = 5;
const ZOOM_KEYS: Readonly<Record<string, number>> = { '+': 0.6, '=': 0.6, '-': 1 / 0.6 };

interface Handlers {
  onClick?(spot: Spot, isAdded: boolean): void;
  onDrag(drag: Drag): void;
  onHover?(spot: Spot | undefined): void;
}

function spotOf({ currentTarget, clientX, clientY }: PointerEvent, place: Box): Spot {
  const { left, top } = currentTarget.getBoundingClientRect();
  return [(clientX - left - place.left) / place.width, 1 - (clientY - top - place.top) / place.height];
}

function isInside(spot: Spot): boolean {
  return spot.every((fraction) => fraction >= 0 && fraction <= 1);
}

function clamped([across, up]: Spot): Spot {
  return [Math.min(Math.max(across, 0), 1), Math.min(Math.max(up, 0), 1)];
}

/** Clicks and drags within `place` of the element that gets the listeners. `drag` is the one under way. */
export function useGestures(place: Box, { onClick, onDrag, onHover }: Handlers) {
  const [press, setPress] = useState<Drag>();
  const isLong = ({ from, to }: Drag) =>
    Math.hypot((to[0] - from[0]) * place.width, (to[1] - from[1]) * place.height) >= DRAG_PIXELS;
  const listeners = {
    onPointerDown(event: PointerEvent) {
      const spot = spotOf(event, place);
      if (event.button !== 0 || !isInside(spot)) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      setPress({ from: spot, to: spot });
    },
    onPointerMove(event: PointerEvent) {
      const spot = spotOf(event, place);
      onHover?.(isInside(spot) ? spot : undefined);
      if (press) setPress({ from: press.from, to: clamped(spot) });
    },
    onPointerUp(event: PointerEvent) {
      if (!press) return;
      setPress(undefined);
      const drag = { from: press.from, to: clamped(spotOf(event, place)) };
      if (isLong(drag)) onDrag(drag);
      else onClick?.(press.from, event.shiftKey);
    },
    onPointerCancel: () => setPress(undefined),
    onPointerLeave: () => onHover?.(undefined),
  };
  return { listeners, drag: press && isLong(press) ? press : undefined };
}

export function valueAt([low, high]: Range, fraction: number): number {
  return low + fraction * (high - low);
}

/** The box that was dragged out. A side that is hardly longer than a click keeps its span. */
export function zoomOfDrag(shown: Zoom, { from, to }: Drag): Zoom {
  const [x, y] = [shown.x, shown.y].map((span, side): Range => {
    const [first, last] = [Math.min(from[side], to[side]), Math.max(from[side], to[side])];
    return last - first < 0.02 ? span : [valueAt(span, first), valueAt(span, last)];
  });
  return { x, y };
}

/** + and − zoom about the centre, and 0 shows everything. Other keys are left alone. */
export function zoomByKey(
  event: KeyboardEvent,
  shown: Zoom,
  centre: readonly number[] | undefined,
  onZoom: (zoom?: Zoom) => void,
): void {
  if (event.ctrlKey || event.metaKey) return;
  if (event.key === '0') onZoom();
  if (!Object.hasOwn(ZOOM_KEYS, event.key)) return;
  const [x, y] = [shown.x, shown.y].map((span, side): Range => {
    const middle = centre?.[side] ?? valueAt(span, 0.5);
    const reach = (ZOOM_KEYS[event.key] * (span[1] - span[0])) / 2;
    return [middle - reach, middle + reach];
  });
  onZoom({ x, y });
}
