import { Box } from '@mui/material';
import { type KeyboardEvent, type PointerEvent, type PropsWithChildren, useRef } from 'react';

const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};
/** A click that slips by less than this many pixels moves nothing. */
const SLACK = 3;

const STYLE = {
  outline: 'none',
  '& .grip': { fill: 'transparent', rx: '4px' },
  '&[aria-disabled=false]': { cursor: 'ew-resize' },
  '&:hover .grip': { fill: '#8a929e1f' },
  '&:focus-visible .grip': { stroke: '#4c92e4', strokeWidth: 2 },
} as const;

/** One drag, from where it began. */
export interface Drag {
  move(pixels: number): void;
  end(): void;
}

interface Props {
  readonly label: string;
  readonly value: number;
  readonly valueText: string;
  /** Says what dragging does, or why it does nothing. */
  readonly hint: string;
  readonly isFixed: boolean;
  readonly box: { readonly x: number; readonly y: number; readonly width: number; readonly height: number };
  onFocus?(): void;
  onDrag(): Drag;
  onStep(steps: number): void;
}

/** A part of a drawing that is dragged sideways, or moved with the arrow keys; ten times as far with Shift. */
export function Handle({ children, ...props }: PropsWithChildren<Props>) {
  const held = useRef<{ x: number; drag?: Drag }>(undefined);
  const press = (event: PointerEvent) => {
    if (props.isFixed || event.button !== 0) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    held.current = { x: event.clientX };
  };
  const move = ({ clientX }: PointerEvent) => {
    if (!held.current) return;
    const pixels = clientX - held.current.x;
    if (Math.abs(pixels) >= SLACK) held.current.drag ??= props.onDrag();
    held.current.drag?.move(pixels);
  };
  const release = () => {
    held.current?.drag?.end();
    held.current = undefined;
  };
  const step = (event: KeyboardEvent) => {
    if (props.isFixed || !Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    props.onStep(KEY_STEPS[event.key] * (event.shiftKey ? 10 : 1));
  };
  return (
    <Box
      component="g"
      role="slider"
      tabIndex={0}
      aria-label={props.label}
      aria-valuenow={props.value}
      aria-valuetext={props.valueText}
      aria-disabled={props.isFixed}
      onFocus={props.onFocus}
      onPointerDown={press}
      onPointerMove={move}
      onLostPointerCapture={release}
      onKeyDown={step}
      sx={STYLE}
    >
      <title>{props.hint}</title>
      <rect className="grip" {...props.box} />
      {children}
    </Box>
  );
}
