import { Box, Stack } from '@mui/material';
import { type ReactNode, useMemo, useState } from 'react';
import type { Dataset } from '../../src-core/data/result.ts';
import { figuresOfTarget } from '../../src-core/fit/figures.ts';
import { withCompared, zoomed } from '../../src-core/formats/plot/adjust.ts';
import { canDrawMap, type Figure } from '../../src-core/formats/plot/figure.ts';
import { inUsualOrder } from '../../src-core/preparation/align.ts';
import { Segments } from '../controls/Choice.tsx';
import { KINDS, PARTS } from '../measurement/DataPlot.tsx';
import { sceneOf } from '../result/scene.ts';
import type { Setting } from '../result/subject.ts';
import { type ViewChoices, viewFor, zoomKeyOf } from '../result/view-choices.ts';
import { ViewControls } from '../result/ViewControls.tsx';
import { ZoomablePlot } from '../result/ZoomablePlot.tsx';

const LAYERS = [
  ['both', 'Both'],
  ['data', 'Data'],
  ['model', 'Model'],
] as const;
type Layer = (typeof LAYERS)[number][0];

/** The main figure and the residual. A map shows the data under the model's contours, or either alone. */
function pairOf(datasets: readonly Dataset[], { view, choices }: Setting, layer: Layer): [Figure, Figure] {
  const [first, second, third] = figuresOfTarget(datasets, view).map(({ figure }) => figure);
  const zoom = choices.zooms?.[zoomKeyOf(first)];
  if (!third) {
    const across = zoom && { ...second, x: zoomed(second, zoom, true).x };
    return [zoomed(first, zoom, true), zoomed(across ?? second, choices.zooms?.[zoomKeyOf(second)], true)];
  }
  const hidesContours = choices.hidesContours;
  const main = { both: withCompared(first, second, 'Model'), data: first, model: second }[layer];
  const styled = (figure: Figure) =>
    zoomed({ ...figure, isStretched: choices.isStretched } as Figure, zoom, true);
  return [styled({ ...main, hidesContours } as Figure), styled(third)];
}

interface Props {
  /** Data, model and residual. */
  readonly datasets: readonly Dataset[];
  readonly isStale: boolean;
  readonly leading?: ReactNode;
}

export function TargetPlots({ datasets, isStale, leading }: Props) {
  const [choices, setChoices] = useState<ViewChoices>({ hidesContours: true });
  const [layer, setLayer] = useState<Layer>('both');
  const onChoose = (change: ViewChoices) => setChoices((before) => ({ ...before, ...change }));
  const ordered = useMemo(
    () => datasets.map((dataset) => inUsualOrder({ quantity: 'signal', ...dataset })),
    [datasets],
  );
  const [data] = ordered;
  const setting = useMemo(
    (): Setting => ({ dataset: data, view: viewFor(data, choices), unit: 'cm⁻¹', choices, picks: [] }),
    [data, choices],
  );
  const scene = useMemo(() => sceneOf(setting), [setting]);
  const [main, residual] = useMemo(() => pairOf(ordered, setting, layer), [ordered, setting, layer]);
  const { kind, part } = setting.view;
  const isMap = kind === 'map';
  return (
    <Stack sx={{ flex: 1, minHeight: 0 }}>
      <Stack direction="row" sx={{ flexWrap: 'wrap', alignItems: 'center', gap: '4px 8px', px: 2 }}>
        {leading}
        {canDrawMap(data) && (
          <Segments label="Plot" value={kind} options={KINDS} onChange={(own) => onChoose({ kind: own })} />
        )}
        {isMap && <Segments<Layer> label="Shown" value={layer} options={LAYERS} onChange={setLayer} />}
        {data.im && (
          <Segments label="Part" value={part} options={PARTS} onChange={(own) => onChoose({ part: own })} />
        )}
      </Stack>
      <Box
        sx={{
          display: 'grid',
          gridTemplate: isMap
            ? 'minmax(0, 1fr) / repeat(2, minmax(0, 1fr))'
            : 'minmax(0, 2fr) minmax(130px, 1fr) / minmax(0, 1fr)',
          flex: 1,
          minHeight: 0,
          mt: 0.5,
          opacity: isStale ? 0.4 : 1,
          transition: isStale ? 'opacity 0s 0.2s' : 'none',
        }}
      >
        <ZoomablePlot title="Data and model" figure={main} zooms={choices.zooms} onChoose={onChoose} />
        <ZoomablePlot title="Residual" figure={residual} zooms={choices.zooms} onChoose={onChoose} />
      </Box>
      <ViewControls setting={setting} scene={scene} onChoose={onChoose} />
    </Stack>
  );
}
