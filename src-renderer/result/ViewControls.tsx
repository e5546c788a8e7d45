import { Box, Checkbox, FormControlLabel, Slider, Stack, Typography } from '@mui/material';
import type { Axis, Dataset } from '../../src-core/data/result.ts';
import { cutAxes, type View } from '../../src-core/formats/plot/figure.ts';
import { formatPosition } from '../../src-core/formats/plot/labels.ts';
import { Dropdown } from '../controls/Choice.tsx';
import type { ViewChoices } from './view-choices.ts';

/** A slider with more stops than this shows no marks. */
const MOST_MARKS = 40;

interface CutProps {
  readonly axis: Axis;
  readonly index: number;
  onChange(index: number): void;
}

function CutControl({ axis, index, onChange }: CutProps) {
  const { label, entries, values } = axis;
  const position = formatPosition(axis, index);
  return (
    <>
      <Typography variant="body2">{label}</Typography>
      {entries ? (
        <Dropdown label={label} value={index} options={[...entries.entries()]} onChange={onChange} />
      ) : (
        <Slider
          aria-label={label}
          aria-valuetext={position}
          value={index}
          max={values.length - 1}
          marks={values.length <= MOST_MARKS}
          shiftStep={Math.ceil(values.length / 10)}
          onChange={(_event, moved) => onChange(moved)}
        />
      )}
      <Typography variant="body2" sx={{ fontVariantNumeric: 'tabular-nums' }}>
        {!entries && position}
      </Typography>
    </>
  );
}

function Tick({
  label,
  checked,
  onChange,
}: {
  readonly label: string;
  readonly checked: boolean;
  onChange(checked: boolean): void;
}) {
  const box = (
    <Checkbox
      checked={checked}
      onChange={(_event, next) => onChange(next)}
      sx={{ p: 0.5, '& svg': { fontSize: 17 } }}
    />
  );
  return <FormControlLabel control={box} label={label} slotProps={{ typography: { variant: 'body2' } }} />;
}

interface Props {
  readonly dataset: Dataset;
  readonly view: View;
  readonly choices: ViewChoices;
  onChoose(change: ViewChoices): void;
}

/** Below the plot: where the axes that are not drawn are cut, and how the values are scaled. */
export function ViewControls({ dataset, view, choices, onChoose }: Props) {
  const { axes } = dataset;
  const cuts = cutAxes(dataset, view).filter((position) => axes[position].values.length > 1);
  const alongOptions = axes
    .filter((axis) => axis.values.length > 1)
    .map(({ name, label }) => [name, label] as const);
  const cutAt = (axis: Axis, index: number) =>
    onChoose({ indices: { ...choices.indices, [axis.name]: index } });
  return (
    <Stack direction="row" spacing={2} sx={{ alignItems: 'center', px: 2, pb: 0.75 }}>
      <Box
        sx={{
          flex: 1,
          display: 'grid',
          gridTemplateColumns: 'auto minmax(0, 1fr) minmax(64px, auto)',
          gap: '2px 16px',
          alignItems: 'center',
        }}
      >
        {view.kind === 'lines' && alongOptions.length > 1 && (
          <>
            <Typography variant="body2">Plot against</Typography>
            <Dropdown
              label="Plot against"
              value={axes[view.along].name}
              options={alongOptions}
              onChange={(along) => onChoose({ along })}
            />
            <span />
          </>
        )}
        {cuts.map((position) => (
          <CutControl
            key={position}
            axis={axes[position]}
            index={view.indices[position]}
            onChange={(index) => cutAt(axes[position], index)}
          />
        ))}
      </Box>
      {cuts.length > 0 && (
        <Tick
          label="Fixed scale"
          checked={view.sharedScale}
          onChange={(sharedScale) => onChoose({ sharedScale })}
        />
      )}
      {view.kind === 'map' && axes.slice(-2).every((axis) => !axis.entries) && (
        <Tick
          label="Contours"
          checked={!choices.hidesContours}
          onChange={(checked) => onChoose({ hidesContours: !checked })}
        />
      )}
    </Stack>
  );
}
