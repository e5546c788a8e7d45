import { Alert, Stack, Typography } from '@mui/material';
import { memo, type ReactNode, useMemo, useRef } from 'react';
import type { Point } from '../../src-core/data/analysis/cuts.ts';
import { isDensity, spectralUnitsOf } from '../../src-core/data/analysis/spectral-units.ts';
import type { Result } from '../../src-core/data/result.ts';
import { useSize } from '../plots/hooks.ts';
import type { Cell } from '../plots/MapPlot.tsx';
import { AfterPlot } from './AfterPlot.tsx';
import { AnalysisPane } from './AnalysisPane.tsx';
import { useComparison } from './comparison.ts';
import { ExportMenu } from './ExportMenu.tsx';
import { setPickedPoints, usePickedPoint } from './picked-point.ts';
import { type Scene, sceneOf } from './scene.ts';
import { pickAt, type Setting } from './subject.ts';
import { Toolbar } from './Toolbar.tsx';
import { toolsFor } from './tools/tools.ts';
import { type Choose, type ViewChoices, viewFor } from './view-choices.ts';
import { ViewControls } from './ViewControls.tsx';
import { ZoomablePlot } from './ZoomablePlot.tsx';

/** A room wider than this many heights has the analysis beside the map. */
const WIDE = 1.25;

/** How clicks, keys and drags on the map change the picked points. */
function pickHandlers(setting: Setting, { drawn, points }: Scene, isLine: boolean) {
  const [x, y] = drawn.axes.slice(-2);
  const pick = (chosen: readonly Point[]) => setPickedPoints(chosen.map((point) => pickAt(setting, point)));
  // A pump-probe signal's beating map has no delay to pick.
  const isOwn = x?.name === setting.dataset.axes.at(-2)?.name;
  const pointAt = ([column, row]: Cell): Point => [isOwn ? x.values[column] : points[0][0], y.values[row]];
  return {
    onPick(cell: Cell, how: 'alone' | 'added' | 'moved') {
      const kept = { alone: isLine ? points : [], added: points, moved: points.slice(0, -1) }[how];
      pick([...kept, pointAt(cell)]);
    },
    onLine: isLine ? (from: Cell, to: Cell) => pick([from, to].map(pointAt)) : undefined,
  };
}

function densityNote({ dataset, unit }: Setting): string | undefined {
  if (unit === 'cm⁻¹' || !isDensity(dataset)) return undefined;
  return `A density: multiplied by ${unit === 'nm' ? 'ν²/10⁷' : `the cm⁻¹ in 1 ${unit}`} to keep its area.`;
}

interface Props {
  readonly result: Result;
  /** False while the result has only what is in sight. */
  readonly isWhole: boolean;
  readonly isStale: boolean;
  /** Shown over the top of the plot. */
  readonly children: ReactNode;
  readonly choices: ViewChoices;
  readonly onChoose: Choose;
}

/** Shows any dataset of a result, as lines or as a map with an analysis beside it. */
export const Viewer = memo(function Viewer({ result, isWhole, isStale, children, choices, onChoose }: Props) {
  const chosen = result.datasets.find(({ name }) => name === choices.dataset) ?? result.datasets[0];
  const { dataset, overlaid, note, problem } = useComparison(chosen, result.datasets, choices);
  const { point, earlier } = usePickedPoint();
  const setting = useMemo((): Setting => {
    const unit = spectralUnitsOf(dataset).find((symbol) => symbol === choices.unit) ?? 'cm⁻¹';
    return {
      dataset,
      view: viewFor(dataset, choices),
      unit,
      choices,
      picks: point ? [...earlier, point] : [],
    };
  }, [dataset, choices, point, earlier]);
  const { view, unit } = setting;
  const tool = view.kind === 'map' ? toolsFor(dataset).find(({ name }) => name === choices.tool) : undefined;
  const scene = useMemo(() => sceneOf(setting, tool, overlaid), [setting, tool, overlaid]);
  const room = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(room);
  const isBeside = width > WIDE * height && width > 800;
  const notes = [note, densityNote(setting)].filter(Boolean).join(' ');
  const warning = problem ?? scene.overlayProblem;

  return (
    <>
      <AfterPlot isHurried={!isWhole}>
        <Toolbar
          {...{ result, dataset, view, unit, choices, onChoose }}
          tool={tool?.name}
          beatingPart={scene.findings?.replacement?.part}
        >
          <ExportMenu result={result} isWhole={isWhole} figure={scene.main} />
        </Toolbar>
      </AfterPlot>
      {warning && (
        <Alert severity="warning" sx={{ mx: 2, mt: 1 }}>
          {warning}
        </Alert>
      )}
      {notes && (
        <Typography
          variant="caption"
          color="textSecondary"
          sx={{ px: 2, pt: 0.75, overflowWrap: 'anywhere' }}
        >
          {notes}
        </Typography>
      )}
      <Stack ref={room} sx={{ flex: 1, minHeight: 0, mt: 0.5, position: 'relative', overflow: 'hidden' }}>
        <Stack
          direction={isBeside ? 'row' : 'column'}
          sx={{ flex: 1, minHeight: 0, opacity: isStale ? 0.4 : 1 }}
        >
          <Stack sx={{ flex: 1, minWidth: 0, minHeight: 0 }}>
            <ZoomablePlot
              figure={scene.main}
              zooms={choices.zooms}
              onChoose={onChoose}
              {...pickHandlers(setting, scene, tool?.name === 'line')}
            />
            <AfterPlot isHurried={!isWhole}>
              <ViewControls setting={setting} scene={scene} onChoose={onChoose} />
            </AfterPlot>
          </Stack>
          {tool && <AnalysisPane {...{ result, setting, scene, isBeside, onChoose }} tool={tool.name} />}
        </Stack>
        {children}
      </Stack>
    </>
  );
});
