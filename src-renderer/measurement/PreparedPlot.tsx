import { Button, Stack } from '@mui/material';
import { useMemo, useState } from 'react';
import { extentOf } from '../../src-core/data/analysis/axes.ts';
import {
  isSpectralAxis,
  isTimeAxis,
  type MeasuredDataset,
  withMasksAsGaps,
} from '../../src-core/data/measurement.ts';
import type { Dataset } from '../../src-core/data/result.ts';
import type { Zoom } from '../../src-core/formats/plot/adjust.ts';
import { spanOf } from '../../src-core/formats/plot/axis-geometry.ts';
import type { Figure, Mark } from '../../src-core/formats/plot/figure.ts';
import type { Prepared } from '../../src-core/preparation/prepare.ts';
import type { PreparationStep, StepRange } from '../../src-core/preparation/schema.ts';
import { riseSpanOf } from '../../src-core/preparation/time-zero.ts';
import { Dropdown, Segments } from '../controls/Choice.tsx';
import { Hint } from '../forms/FormRow.tsx';
import { ExportMenu } from '../result/ExportMenu.tsx';
import { type ViewChoices, zoomKeyOf } from '../result/view-choices.ts';
import { DataPlot } from './DataPlot.tsx';
import { roundedWithin } from './step-kinds.ts';

const TOOLS = {
  zoom: ['Zoom', ''],
  mask: ['Mask', 'Drag over the points to leave out.'],
  weight: ['Weight', 'Drag over the points that should count less, or more.'],
  crop: ['Crop', 'Drag over the points to keep.'],
  chirp: ['Time zero', 'Click where the signal rises, at several wavelengths.'],
} as const;
type Tool = keyof typeof TOOLS;

export const PREPARED = 'prepared';
const RAW = 'raw';

/** A side that the drag left whole sets no range. */
function rangesOf(box: Zoom, figure: Figure): Record<string, StepRange> {
  const sides =
    figure.kind === 'map'
      ? ([
          [figure.x, box.x],
          [figure.y, box.y],
        ] as const)
      : ([[figure.x, box.x]] as const);
  const entries = sides.flatMap(([axis, range]) => {
    const [low, high] = spanOf(axis);
    const [first, last] = extentOf(axis);
    // A drag that reaches the end of the data stays open there.
    const ends = [
      range[0] <= first ? null : roundedWithin(high - low, range[0]),
      range[1] >= last ? null : roundedWithin(high - low, range[1]),
    ];
    return range[0] === low && range[1] === high ? [] : [[axis.name, ends]];
  });
  return Object.fromEntries(entries);
}

function weightsOf({ axes, weights }: MeasuredDataset): Dataset[] {
  return weights ? [{ name: 'weights', label: 'Weights', unit: '', axes, re: weights }] : [];
}

interface Props {
  readonly name: string;
  readonly raw: MeasuredDataset;
  readonly prepared: Prepared;
  readonly isStale: boolean;
  /** `PREPARED`, or the name of an analysis. */
  readonly shown: string;
  onShow(name: string): void;
  onAdd(step: PreparationStep): void;
}

/** The plot of a measurement's page, on which drags and clicks make steps. */
export function PreparedPlot({ name, raw, prepared, isStale, shown, onShow, onAdd }: Props) {
  const [allChoices, setAllChoices] = useState<Readonly<Record<string, ViewChoices>>>({});
  const [chosenTool, setTool] = useState<Tool>('zoom');
  const [picks, setPicks] = useState<readonly (readonly [time: number, position: number])[]>([]);
  const extras = useMemo(() => [...weightsOf(prepared.dataset), ...prepared.analyses], [prepared]);
  const analysis = extras.find((own) => own.name === shown);
  const key = analysis || shown === RAW ? shown : PREPARED;
  const dataset = analysis ?? (key === RAW ? raw : prepared.dataset);
  const choices = useMemo(() => allChoices[key] ?? {}, [allChoices, key]);
  const choose = (change: ViewChoices) =>
    setAllChoices((all) => ({ ...all, [key]: { ...all[key], ...change } }));
  const marks = useMemo((): Mark[] => picks.map((point) => ({ kind: 'point', points: [point] })), [picks]);
  const result = useMemo(
    () => ({ datasets: [withMasksAsGaps(prepared.dataset), ...prepared.analyses] }),
    [prepared],
  );

  const { axes } = prepared.dataset;
  const [time, spectral] = [axes.find(isTimeAxis), axes.find(isSpectralAxis)];
  const isTransient = axes.length === 2 && time && spectral;
  const tools = (Object.keys(TOOLS) as Tool[]).filter((own) => own !== 'chirp' || isTransient);
  const tool = key === PREPARED && tools.includes(chosenTool) ? chosenTool : 'zoom';
  const takeTool = (own: Tool, figure: Figure) => {
    setTool(own);
    setPicks([]);
    if (own !== 'chirp') return;
    const zoomKey = zoomKeyOf({ ...figure, kind: 'map', x: time!, y: spectral!, values: dataset.re });
    choose({
      kind: 'map',
      zooms: {
        ...choices.zooms,
        [zoomKey]: choices.zooms?.[zoomKey] ?? {
          x: riseSpanOf(prepared.dataset) ?? extentOf(time!),
          y: extentOf(spectral!),
        },
      },
    });
  };
  const addBox = (box: Zoom, figure: Figure) => {
    const ranges = rangesOf(box, figure);
    if (Object.keys(ranges).length === 0) return;
    onAdd(
      tool === 'weight'
        ? { kind: tool, ranges, weight: 0.5 }
        : { kind: tool === 'crop' ? tool : 'mask', ranges },
    );
    if (tool === 'crop') choose({ zooms: {} });
  };
  const applyPicks = () => {
    onAdd({ kind: 'chirp', points: picks.map(([delay, position]) => [position, delay]) });
    setPicks([]);
    setTool('zoom');
    choose({ zooms: {} });
  };

  const options = [
    [PREPARED, 'Prepared data'],
    [RAW, 'As read'],
    ...extras.map((own) => [own.name, own.label] as const),
  ] as const;
  return (
    <DataPlot
      {...{ dataset, choices, isStale }}
      onChoose={choose}
      marks={tool === 'chirp' ? marks : undefined}
      onBox={tool === 'zoom' || tool === 'chirp' ? undefined : addBox}
      onPick={
        tool === 'chirp'
          ? ([column, row]) => setPicks([...picks, [time!.values[column], spectral!.values[row]]])
          : undefined
      }
      leading={<Dropdown label="Show" value={key} options={options} onChange={onShow} />}
      trailing={(figure) => (
        <>
          {key === PREPARED && (
            <Segments
              label="Pointer"
              value={tool}
              options={tools.map((own) => [own, TOOLS[own][0]])}
              onChange={(own) => takeTool(own, figure)}
            />
          )}
          <ExportMenu result={result} name={name} isWhole figure={figure} />
          <Stack direction="row" sx={{ width: 1, height: 26, alignItems: 'center', gap: 1 }}>
            <Hint>{TOOLS[tool][1]}</Hint>
            {tool === 'chirp' && picks.length > 0 && (
              <>
                <Button variant="contained" onClick={applyPicks}>
                  {picks.length === 1 ? 'Shift time zero' : `Correct through ${picks.length} points`}
                </Button>
                <Button onClick={() => setPicks(picks.slice(0, -1))}>Remove last</Button>
              </>
            )}
          </Stack>
        </>
      )}
    />
  );
}
