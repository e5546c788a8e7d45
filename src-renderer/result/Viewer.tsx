import { Box, Stack } from '@mui/material';
import { type ReactNode, useMemo } from 'react';
import type { Result } from '../../src-core/data/result.ts';
import { canDrawMap, figureOf } from '../../src-core/formats/plot/figure.ts';
import { Dropdown, Segments } from '../controls/Choice.tsx';
import { LinePlot } from '../plots/LinePlot.tsx';
import { MapPlot } from '../plots/MapPlot.tsx';
import { ExportMenu } from './ExportMenu.tsx';
import { type ViewChoices, viewFor } from './view-choices.ts';
import { ViewControls } from './ViewControls.tsx';

const KINDS = [
  ['map', 'Map'],
  ['lines', 'Lines'],
] as const;
const PARTS = [
  ['real', 'Real'],
  ['imaginary', 'Imaginary'],
  ['absolute', 'Absolute'],
] as const;

interface Props {
  readonly result: Result;
  readonly isStale: boolean;
  /** Shown over the top of the plot. */
  readonly children: ReactNode;
  readonly choices: ViewChoices;
  onChoose(change: ViewChoices): void;
}

/** Shows any dataset of a result, as lines or as a map. */
export function Viewer({ result, isStale, children, choices, onChoose }: Props) {
  const dataset = result.datasets.find(({ name }) => name === choices.dataset) ?? result.datasets[0];
  const view = useMemo(() => viewFor(dataset, choices), [dataset, choices]);
  const figure = useMemo(() => figureOf(dataset, view), [dataset, view]);
  const datasets = result.datasets.map(({ name, label }) => [name, label] as const);
  return (
    <>
      <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', gap: 1, height: 44, pl: 2, pr: 1 }}>
        <Dropdown
          label="Dataset"
          value={dataset.name}
          options={datasets}
          onChange={(name) => onChoose({ dataset: name })}
        />
        {canDrawMap(dataset) && (
          <Segments
            label="Kind of plot"
            value={view.kind}
            options={KINDS}
            onChange={(kind) => onChoose({ kind })}
          />
        )}
        {dataset.im && (
          <Segments label="Part" value={view.part} options={PARTS} onChange={(part) => onChoose({ part })} />
        )}
        <ExportMenu result={result} figure={figure} />
      </Stack>
      <Box sx={{ flex: 1, minHeight: 0, position: 'relative', overflow: 'hidden' }}>
        <Box sx={{ opacity: isStale ? 0.4 : 1 }}>
          {figure.kind === 'map' ? (
            <MapPlot figure={figure} hasContours={!choices.hidesContours} />
          ) : (
            <LinePlot figure={figure} />
          )}
        </Box>
        {children}
      </Box>
      <ViewControls dataset={dataset} view={view} choices={choices} onChoose={onChoose} />
    </>
  );
}
