import { Stack } from '@mui/material';
import { memo, type ReactNode } from 'react';
import type { Part } from '../../src-core/data/analysis/parts.ts';
import { type SpectralUnit, spectralUnitsOf } from '../../src-core/data/analysis/spectral-units.ts';
import type { Dataset, Result } from '../../src-core/data/result.ts';
import { canDrawMap, type View } from '../../src-core/formats/plot/figure.ts';
import { Dropdown, Segments } from '../controls/Choice.tsx';
import { CompareControl } from './CompareControl.tsx';
import { carryPickedPoints } from './picked-point.ts';
import { toolsFor } from './tools/tools.ts';
import type { Choose, ViewChoices } from './view-choices.ts';

const KINDS = [
  ['map', 'Map'],
  ['lines', 'Lines'],
] as const;
export const PARTS = [
  ['real', 'Real'],
  ['imaginary', 'Imaginary'],
  ['absolute', 'Absolute'],
] as const;
const NO_TOOL = 'none';

function Row({ children }: { readonly children: ReactNode }) {
  return (
    <Stack
      direction="row"
      sx={{ flex: 'none', flexWrap: 'wrap', alignItems: 'center', gap: 1, pt: 1, pl: 2, pr: 1 }}
    >
      {children}
    </Stack>
  );
}

type Options<Value> = readonly (readonly [value: Value, label: string])[];

/** All that the controls show, as plain data, so that they are drawn again only when one of them changes. */
interface Offer extends Pick<ViewChoices, 'comparedRunId' | 'comparedMeasurementId' | 'comparison'> {
  readonly datasets: Options<string>;
  readonly dataset: string;
  readonly kind?: View['kind'];
  readonly part?: Part;
  readonly partKey: 'part' | 'beatingPart';
  readonly tools: Options<string>;
  readonly tool: string;
  readonly units: readonly SpectralUnit[];
  readonly unit: SpectralUnit;
}

interface ControlsProps {
  readonly offer: Offer;
  readonly onChoose: Choose;
}

function isSameOffer(before: ControlsProps, after: ControlsProps): boolean {
  return before.onChoose === after.onChoose && JSON.stringify(before.offer) === JSON.stringify(after.offer);
}

const DataControls = memo(function DataControls({ offer, onChoose }: ControlsProps) {
  const { datasets, dataset, kind, part, partKey } = offer;
  return (
    <>
      <Dropdown
        label="Dataset"
        value={dataset}
        options={datasets}
        onChange={(name) => {
          carryPickedPoints({ dataset: name });
          onChoose({ dataset: name });
        }}
      />
      {kind && (
        <Segments
          label="Kind of plot"
          value={kind}
          options={KINDS}
          onChange={(chosen) => onChoose({ kind: chosen })}
        />
      )}
      {part && (
        <Segments
          label="Part"
          value={part}
          options={PARTS}
          onChange={(chosen) => onChoose({ [partKey]: chosen })}
        />
      )}
    </>
  );
}, isSameOffer);

const AnalysisControls = memo(function AnalysisControls({ offer, onChoose }: ControlsProps) {
  const { tools, tool, units, unit, comparedRunId, comparedMeasurementId, comparison } = offer;
  return (
    <Row>
      {tools.length > 0 && (
        <Dropdown
          label="Analysis"
          value={tool}
          options={[[NO_TOOL, 'No analysis'], ...tools]}
          onChange={(name) => onChoose({ tool: name })}
        />
      )}
      {units.length > 0 && (
        <Dropdown
          label="Axis unit"
          value={unit}
          options={units.map((symbol) => [symbol, symbol] as const)}
          onChange={(chosen) => onChoose({ unit: chosen })}
        />
      )}
      <CompareControl {...{ comparedRunId, comparedMeasurementId, comparison, onChoose }} />
    </Row>
  );
}, isSameOffer);

interface Props {
  readonly result: Result;
  readonly dataset: Dataset;
  readonly view: View;
  readonly unit: SpectralUnit;
  readonly tool: string | undefined;
  /** The part shown of a beating map, while one stands in for the dataset. */
  readonly beatingPart: Part | undefined;
  readonly choices: ViewChoices;
  readonly onChoose: Choose;
  /** Stands at the right of the first row. */
  readonly children: ReactNode;
}

/** Above the plot: what is shown, in which unit, and what it is compared with. */
export function Toolbar({
  result,
  dataset,
  view,
  unit,
  tool,
  beatingPart,
  choices,
  onChoose,
  children,
}: Props) {
  const offer: Offer = {
    datasets: result.datasets.map(({ name, label }) => [name, label]),
    dataset: dataset.name,
    kind: canDrawMap(dataset) ? view.kind : undefined,
    part: beatingPart ?? (dataset.im && view.part),
    partKey: beatingPart ? 'beatingPart' : 'part',
    tools:
      view.kind === 'map' ? toolsFor(dataset).map(({ name, labelFor }) => [name, labelFor(dataset)]) : [],
    tool: tool ?? NO_TOOL,
    units: spectralUnitsOf(dataset),
    unit,
    comparedRunId: choices.comparedRunId,
    comparedMeasurementId: choices.comparedMeasurementId,
    comparison: choices.comparison,
  };
  return (
    <>
      <Row>
        <DataControls offer={offer} onChoose={onChoose} />
        {children}
      </Row>
      <AnalysisControls offer={offer} onChoose={onChoose} />
    </>
  );
}
