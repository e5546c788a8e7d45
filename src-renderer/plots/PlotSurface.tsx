import { Box, type BoxProps, useTheme } from '@mui/material';
import type { Box as Place } from '../../src-core/formats/plot/axis-geometry.ts';
import type { Drag } from './gestures.ts';

const SURFACE_STYLE = {
  position: 'absolute',
  inset: 0,
  userSelect: 'none',
  touchAction: 'none',
  outline: 'none',
  '&:focus-visible': { outline: '2px solid #4c92e4', outlineOffset: -2, borderRadius: 1 },
};

/** Fills its parent, and takes the pointer and the keyboard for a plot. */
export function PlotSurface(props: BoxProps) {
  return <Box role="group" tabIndex={0} sx={SURFACE_STYLE} {...props} />;
}

interface Props {
  readonly drag: Drag | undefined;
  readonly place: Place;
  readonly shape?: 'box' | 'line';
}

/** Shows a drag that is under way. */
export function RubberBand({ drag, place, shape = 'box' }: Props) {
  const colour = useTheme().palette.primary.main;
  if (!drag) return null;
  const [[x1, y1], [x2, y2]] = [drag.from, drag.to].map(([across, up]) => [
    across * place.width,
    (1 - up) * place.height,
  ]);
  const path = shape === 'line' ? `M${x1} ${y1}L${x2} ${y2}` : `M${x1} ${y1}H${x2}V${y2}H${x1}Z`;
  return (
    <svg aria-hidden style={{ position: 'absolute', ...place, pointerEvents: 'none' }}>
      <path d={path} stroke={colour} fill={colour} fillOpacity={0.1} />
    </svg>
  );
}
