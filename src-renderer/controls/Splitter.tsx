import { Box } from '@mui/material';
import type { KeyboardEvent, PointerEvent } from 'react';

const KEY_STEPS: Readonly<Record<string, number>> = { ArrowLeft: -20, ArrowRight: 20 };

interface Props {
  readonly label: string;
  /** The new width in pixels of the element to the left; undefined for its usual one. */
  onResize(width?: number): void;
}

/** A line between two columns that is dragged, or moved with the arrow keys. A double click resets it. */
export function Splitter({ label, onResize }: Props) {
  const leftOf = (line: Element) => (line.previousElementSibling ?? line).getBoundingClientRect();
  const drag = ({ currentTarget, pointerId, clientX }: PointerEvent) => {
    if (currentTarget.hasPointerCapture(pointerId)) onResize(clientX - leftOf(currentTarget).left);
  };
  const step = ({ currentTarget, key }: KeyboardEvent) => {
    if (key in KEY_STEPS) onResize(leftOf(currentTarget).width + KEY_STEPS[key]);
  };
  return (
    <Box
      role="separator"
      aria-label={label}
      aria-orientation="vertical"
      tabIndex={0}
      onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
      onPointerMove={drag}
      onKeyDown={step}
      onDoubleClick={() => onResize()}
      sx={{
        position: 'relative',
        zIndex: 1,
        bgcolor: 'divider',
        cursor: 'col-resize',
        touchAction: 'none',
        userSelect: 'none',
        outline: 'none',
        '&::after': { content: '""', position: 'absolute', inset: '0 -4px 0 -1px' },
        '&:hover, &:focus-visible': { bgcolor: 'primary.main' },
      }}
    />
  );
}
