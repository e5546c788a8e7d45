import { Box, Stack } from '@mui/material';
import { ZoomOut } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { Zoom } from '../../src-core/formats/plot/adjust.ts';
import type { Figure } from '../../src-core/formats/plot/figure.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { LinePlot } from '../plots/LinePlot.tsx';
import { MapPlot } from '../plots/MapPlot.tsx';
import { type Choose, type ViewChoices, zoomKeyOf } from './view-choices.ts';

interface Props extends Pick<ComponentProps<typeof MapPlot>, 'onPick' | 'onLine' | 'onBox'> {
  readonly figure: Figure;
  readonly zooms: ViewChoices['zooms'];
  readonly onChoose: Choose;
  /** Of a small plot beside the main one. */
  readonly title?: string;
  /** More buttons for its corner. */
  readonly children?: ReactNode;
}

/** A plot whose zoom is among the view's choices, so that an exported figure has it too. */
export function ZoomablePlot({ figure, zooms, onChoose, title, children, onPick, onLine, onBox }: Props) {
  const key = zoomKeyOf(figure);
  const onZoom = (zoom?: Zoom) => onChoose({ zooms: { ...zooms, [key]: zoom } });
  return (
    <Box
      role={title && 'figure'}
      aria-label={title}
      sx={{ position: 'relative', flex: 1, minWidth: 0, minHeight: 0 }}
    >
      {figure.kind === 'map' ? (
        <MapPlot figure={figure} onZoom={onZoom} onPick={onPick} onLine={onLine} onBox={onBox} />
      ) : (
        <LinePlot figure={figure} isCompact={title !== undefined} onZoom={onZoom} onBox={onBox} />
      )}
      <Stack
        direction="row"
        sx={{ position: 'absolute', top: 0, right: 8, bgcolor: 'background.paper', '& button': { p: '4px' } }}
      >
        {zooms?.[key] && (
          <IconAction label="Show all" color="primary" onClick={() => onZoom()}>
            <ZoomOut />
          </IconAction>
        )}
        {children}
      </Stack>
    </Box>
  );
}
