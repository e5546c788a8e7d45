import { Box, Checkbox, FormControlLabel, Slider, Stack, Typography } from '@mui/material';
import { Pause, Play } from 'lucide-react';
import { type ComponentProps, useEffect, useEffectEvent, useState } from 'react';
import { delayAxisOf } from '../../src-core/data/analysis/axes.ts';
import { shownIn } from '../../src-core/data/analysis/spectral-units.ts';
import type { Axis } from '../../src-core/data/result.ts';
import { hasSquareAxes } from '../../src-core/formats/plot/axis-geometry.ts';
import { cutAxes, legendAxes, legendAxis } from '../../src-core/formats/plot/figure.ts';
import { formatPosition } from '../../src-core/formats/plot/labels.ts';
import { Dropdown } from '../controls/Choice.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { ColourLimit } from './ColourLimit.tsx';
import { carryPickedPoints } from './picked-point.ts';
import { remembered } from './remembered.ts';
import type { Scene } from './scene.ts';
import type { Setting } from './subject.ts';
import type { Choose } from './view-choices.ts';

/** A slider with more stops than this shows no marks. */
const MOST_MARKS = 40;
/** Playing takes about this long for a round, within the limits for one frame. */
const PLAY_MILLISECONDS = { round: 6000, shortest: 60, longest: 600 };

interface CutProps {
  readonly axis: Axis;
  readonly index: number;
  onChange(index: number): void;
}

/** Steps through an axis, round and round. Each step waits for the one before it to be drawn. */
function PlayButton({ axis: { label, values }, index, onChange }: CutProps) {
  const [isPlaying, setIsPlaying] = useState(false);
  const step = useEffectEvent((from: number) => onChange((from + 1) % values.length));
  const { round, shortest, longest } = PLAY_MILLISECONDS;
  const pause = Math.min(Math.max(round / values.length, shortest), longest);
  useEffect(() => {
    const timer = isPlaying ? setTimeout(() => step(index), pause) : undefined;
    return () => clearTimeout(timer);
  }, [isPlaying, index, pause]);
  return (
    <IconAction
      label={`${isPlaying ? 'Pause' : 'Play'} ${label.toLowerCase()}`}
      color="primary"
      onClick={() => setIsPlaying(!isPlaying)}
      // Above the reach of the slider's thumb.
      sx={{ p: '4px', zIndex: 1 }}
    >
      {isPlaying ? <Pause /> : <Play />}
    </IconAction>
  );
}

function CutControl(props: CutProps) {
  const { axis, index, onChange } = props;
  const { label, entries, values } = axis;
  const position = formatPosition(axis, index);
  return (
    <>
      <Typography variant="body2" noWrap sx={{ maxWidth: 150 }}>
        {label}
      </Typography>
      {entries ? (
        <Dropdown label={label} value={index} options={[...entries.entries()]} onChange={onChange} />
      ) : (
        <Stack direction="row" sx={{ alignItems: 'center', gap: 1.25, pr: 0.75 }}>
          <PlayButton {...props} />
          <Slider
            aria-label={label}
            aria-valuetext={position}
            value={index}
            max={values.length - 1}
            marks={values.length <= MOST_MARKS}
            shiftStep={Math.ceil(values.length / 10)}
            onChange={(_event, moved) => onChange(moved)}
          />
        </Stack>
      )}
      <Typography
        variant="body2"
        noWrap
        sx={{ fontVariantNumeric: 'tabular-nums', minWidth: axis.unit === 'fs' ? 52 : 84 }}
      >
        {!entries && position}
      </Typography>
    </>
  );
}

function AxisChoice(props: ComponentProps<typeof Dropdown<string>>) {
  return (
    <>
      <Typography variant="body2">{props.label}</Typography>
      <Dropdown {...props} />
      <span />
    </>
  );
}

interface TickProps {
  readonly label: string;
  readonly checked: boolean;
  onChange(checked: boolean): void;
}

export function Tick({ label, checked, onChange }: TickProps) {
  const box = (
    <Checkbox
      checked={checked}
      onChange={(_event, next) => onChange(next)}
      sx={{ p: 0.375, '& svg': { fontSize: 17 } }}
    />
  );
  return (
    <FormControlLabel
      control={box}
      label={label}
      slotProps={{ typography: { variant: 'body2', noWrap: true } }}
      sx={{ m: 0 }}
    />
  );
}

interface Props {
  readonly setting: Setting;
  readonly scene: Scene;
  readonly onChoose: Choose;
}

/** Below the plot: where the axes that are not drawn are cut, and how the values are scaled. */
export function ViewControls({
  setting: { dataset, view, unit, choices },
  scene: { main, findings },
  onChoose,
}: Props) {
  const { axes } = remembered(dataset, 'unit', [unit], () => shownIn(dataset, unit));
  const transformed = findings?.replacement && delayAxisOf(dataset)?.name;
  const cuts = cutAxes(dataset, view).filter(
    (position) => axes[position].values.length > 1 && axes[position].name !== transformed,
  );
  const alongOptions = axes
    .filter((axis) => axis.values.length > 1)
    .map(({ name, label }) => [name, label] as const);
  const legendOptions = legendAxes(axes, view.along).map(
    (position) => [axes[position].name, axes[position].label] as const,
  );
  const cutAt = ({ name, values }: Axis, index: number) => {
    if (view.kind === 'map') carryPickedPoints({ coordinates: { [name]: values[index] } });
    onChoose({ indices: { ...choices.indices, [name]: index } });
  };
  const slider = findings?.slider;
  const isSmoothMap = main.kind === 'map' && !main.x.entries && !main.y.entries;
  return (
    <Stack
      direction="row"
      sx={{ flexWrap: 'wrap', alignItems: 'center', justifyContent: 'end', columnGap: 1, px: 2, pb: 0.5 }}
    >
      <Box
        sx={{
          flex: '1 1 240px',
          display: 'grid',
          gridTemplateColumns: 'auto minmax(0, 1fr) auto',
          gap: '2px 8px',
          alignItems: 'center',
        }}
      >
        {view.kind === 'lines' && alongOptions.length > 1 && (
          <AxisChoice
            label="Plot against"
            value={axes[view.along].name}
            options={alongOptions}
            onChange={(along) => onChoose({ along })}
          />
        )}
        {view.kind === 'lines' && legendOptions.length > 1 && (
          <AxisChoice
            label="One line for each"
            value={axes[legendAxis(axes, view)].name}
            options={legendOptions}
            onChange={(legend) => onChoose({ legend })}
          />
        )}
        {cuts.map((position) => (
          <CutControl
            key={axes[position].name}
            axis={axes[position]}
            index={view.indices[position]}
            onChange={(index) => cutAt(axes[position], index)}
          />
        ))}
        {slider && (
          <CutControl
            {...slider}
            onChange={(index) => onChoose({ beatingFrequency: slider.axis.values[index] })}
          />
        )}
      </Box>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1 }}>
        {cuts.length > 0 && !transformed && (
          <Tick
            label="Fixed scale"
            checked={view.sharedScale}
            onChange={(sharedScale) => onChoose({ sharedScale })}
          />
        )}
        {isSmoothMap && (
          <Tick
            label="Contours"
            checked={!choices.hidesContours}
            onChange={(checked) => onChoose({ hidesContours: !checked })}
          />
        )}
        {isSmoothMap && hasSquareAxes({ ...main, isStretched: false }) && (
          <Tick
            label="Square"
            checked={!choices.isStretched}
            onChange={(checked) => onChoose({ isStretched: !checked })}
          />
        )}
        {main.kind === 'map' && (
          <ColourLimit figure={main} limits={choices.colourLimits} onChoose={onChoose} />
        )}
      </Stack>
    </Stack>
  );
}
