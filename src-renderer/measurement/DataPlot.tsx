import { Box, Stack } from '@mui/material';
import { type ReactNode, useMemo } from 'react';
import { type MeasuredDataset, withMasksAsGaps } from '../../src-core/data/measurement.ts';
import type { Dataset } from '../../src-core/data/result.ts';
import { quantileOf } from '../../src-core/data/series.ts';
import type { Zoom } from '../../src-core/formats/plot/adjust.ts';
import { canDrawMap, type Figure, figureOf, type Mark } from '../../src-core/formats/plot/figure.ts';
import { inUsualOrder } from '../../src-core/preparation/align.ts';
import { Segments } from '../controls/Choice.tsx';
import type { Cell } from '../plots/MapPlot.tsx';
import { sceneOf } from '../result/scene.ts';
import type { Setting } from '../result/subject.ts';
import { type Choose, type ViewChoices, viewFor } from '../result/view-choices.ts';
import { ViewControls } from '../result/ViewControls.tsx';
import { ZoomablePlot } from '../result/ZoomablePlot.tsx';

export const KINDS = [
  ['map', 'Map'],
  ['lines', 'Lines'],
] as const;
export const PARTS = [
  ['real', 'Re'],
  ['imaginary', 'Im'],
  ['absolute', 'Abs'],
] as const;
/** Scatter and noisy edges would leave no colour for the signal, so this share of a map may saturate. */
const SATURATED_SHARE = 0.005;

function withSaturation(figure: Figure): Figure {
  if (figure.kind === 'lines') return figure;
  const limit = quantileOf(figure.values.map(Math.abs), 1 - SATURATED_SHARE);
  return limit > 0 && limit < figure.range[1] / 1.5
    ? { ...figure, range: [Math.sign(figure.range[0]) * limit, limit] }
    : figure;
}

/** A single line shows its masked points as dots. */
function withMaskedDots(figure: Figure, { weights, ...dataset }: MeasuredDataset, { view }: Setting): Figure {
  if (figure.kind === 'map' || figure.lines.length > 1 || !weights?.includes(0)) return figure;
  const whole = figureOf(dataset, view);
  if (whole.kind === 'map') return figure;
  const values = whole.lines[0].values.map((value, k) =>
    Number.isNaN(figure.lines[0].values[k]) ? value : NaN,
  );
  return { ...figure, lines: [...figure.lines, { name: 'Masked', values, isDotted: true }] };
}

interface Props {
  readonly dataset: Dataset | MeasuredDataset;
  readonly choices: ViewChoices;
  readonly onChoose: Choose;
  readonly isStale: boolean;
  readonly marks?: readonly Mark[];
  /** Draws the controls before and after the plot's own. */
  leading?: ReactNode;
  trailing?(figure: Figure): ReactNode;
  /** If given, a drag marks out a box instead of zooming. */
  onBox?(box: Zoom, figure: Figure): void;
  onPick?(cell: Cell, figure: Figure): void;
}

/** A measurement or one of its analyses, drawn as results are. */
export function DataPlot({
  dataset,
  choices,
  onChoose,
  isStale,
  marks,
  leading,
  trailing,
  onBox,
  onPick,
}: Props) {
  const ordered = useMemo(() => inUsualOrder({ quantity: 'signal', ...dataset }), [dataset]);
  const visible = useMemo(() => withMasksAsGaps(ordered), [ordered]);
  const setting = useMemo((): Setting => {
    const own = { hidesContours: true, ...choices };
    return { dataset: visible, view: viewFor(visible, own), unit: 'cm⁻¹', choices: own, picks: [] };
  }, [visible, choices]);
  const scene = useMemo(() => sceneOf(setting), [setting]);
  const figure = useMemo(() => {
    const drawn = withSaturation(withMaskedDots(scene.main, ordered, setting));
    return drawn.kind === 'map' ? { ...drawn, marks } : drawn;
  }, [scene, ordered, setting, marks]);
  return (
    <Stack sx={{ flex: 1, minWidth: 0, minHeight: 0 }}>
      <Stack direction="row" sx={{ flexWrap: 'wrap', alignItems: 'center', gap: '4px 8px', px: 2, pt: 1 }}>
        {leading}
        {canDrawMap(visible) && (
          <Segments
            label="Plot"
            value={setting.view.kind}
            options={KINDS}
            onChange={(kind) => onChoose({ kind })}
          />
        )}
        {visible.im && (
          <Segments
            label="Part"
            value={setting.view.part}
            options={PARTS}
            onChange={(part) => onChoose({ part })}
          />
        )}
        {trailing?.(figure)}
      </Stack>
      <Box
        sx={{
          display: 'flex',
          flex: 1,
          minHeight: 0,
          mt: 0.5,
          opacity: isStale ? 0.4 : 1,
          transition: isStale ? 'opacity 0s 0.2s' : 'none',
        }}
      >
        <ZoomablePlot
          figure={figure}
          zooms={choices.zooms}
          onChoose={onChoose}
          onBox={onBox && ((box) => onBox(box, figure))}
          onPick={onPick && ((cell, how) => how !== 'moved' && onPick(cell, figure))}
        />
      </Box>
      <ViewControls setting={setting} scene={scene} onChoose={onChoose} />
    </Stack>
  );
}
