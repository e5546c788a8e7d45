import { Box, useTheme } from '@mui/material';
import { useId, useRef } from 'react';
import { withUnit } from '../../src-core/formats/plot/labels.ts';
import { lineColour } from '../../src-core/formats/plot/palette.ts';
import { placeAt } from '../forms/places.ts';
import { formatAmount, numberOf, unitIn } from '../forms/readings.ts';
import { useSize } from '../plots/hooks.ts';
import { useEditedStudy } from '../study/editing.ts';
import { canMoveDelay } from './delay-edits.ts';
import {
  Arrow,
  Dial,
  Label,
  outlineOf,
  Ruler,
  RULER_HEIGHT,
  type Scale,
  scaleOf,
  waveOf,
} from './drawing.tsx';
import { Handle } from './Handle.tsx';
import { extentOf, timeProfile } from './profiles.ts';
import { leverOf } from './schedule.ts';
import type { Beam, Train } from './train.ts';
import type { Shot } from './use-shot.ts';

const NAMES_WIDTH = 76;
const LANE = 40;
const PULSE_HEIGHT = 23;
const NARROWEST_GRIP = 22;
const CLOSEST_MARKS = 5;
const MOST_MARKS = 2000;
const RED_TO_BLUE = ['#e5484d', '#3e8bf0'];

const baseOf = (lane: number) => lane * LANE + PULSE_HEIGHT + 3;

interface Props {
  readonly train: Train;
  readonly shot: Shot;
  onSelect(beam: number): void;
}

interface LaneProps extends Props {
  readonly x: Scale;
  readonly width: number;
}

/** `x` counts from the centre of the pulse. A chirped pulse is filled with its colours in their order. */
function PulseShape({ beam, lane, x }: { readonly beam: Beam; readonly lane: number; readonly x: Scale }) {
  const { study } = useEditedStudy();
  const gradient = useId();
  const [colour, base] = [lineColour(lane), baseOf(lane)];
  const envelope = beam.pulse?.envelope;
  if (!envelope) {
    const spike = `M${x(0)},${base}v${-PULSE_HEIGHT}m-3,5l3,-5l3,5`;
    const dashes = beam.pulse ? undefined : '2 2';
    return <path d={spike} fill="none" stroke={colour} strokeWidth={2} strokeDasharray={dashes} />;
  }
  const chirp = numberOf(study, placeAt(study, [...beam.path, 'chirp']).value, 'time²') ?? 0;
  return (
    <>
      <linearGradient id={gradient}>
        <stop offset={0.3} stopColor={RED_TO_BLUE[chirp > 0 ? 0 : 1]} />
        <stop offset={0.7} stopColor={RED_TO_BLUE[chirp > 0 ? 1 : 0]} />
      </linearGradient>
      <path
        d={outlineOf(timeProfile(envelope), x, base, PULSE_HEIGHT)}
        fill={chirp === 0 ? colour : `url(#${gradient})`}
        fillOpacity={chirp === 0 ? 0.35 : 0.65}
        stroke={colour}
        strokeWidth={1.5}
      />
    </>
  );
}

function Pulse({ train, shot, x, width, lane, onSelect }: LaneProps & { readonly lane: number }) {
  const { study, isReadOnly } = useEditedStudy();
  const beam = train.beams[lane];
  const centre = shot.schedule.centres[lane];
  const { gap: index, sign } = leverOf(train, lane) ?? { gap: -1, sign: 1 };
  const gap = train.gaps[index] as Train['gaps'][number] | undefined;
  const delay = shot.schedule.delays[index] ?? 0;
  const canMove = gap !== undefined && canMoveDelay(study, gap, shot.shown[index]);
  const [left, right] = extentOf(beam).map((time) => x(centre + time));
  const grip = Math.max(NARROWEST_GRIP, right - left);
  const advice = canMove
    ? `Drag, or use the arrow keys, to change ${gap.symbol}`
    : 'A formula sets its delay';
  return (
    <Handle
      label={`Arrival of ${beam.name.toLowerCase()}`}
      value={delay}
      valueText={`${gap?.symbol ?? 't'} = ${formatAmount(delay, unitIn(study, 'time'))}`}
      hint={gap && !isReadOnly ? advice : beam.name}
      isFixed={isReadOnly || !canMove}
      box={{ x: (left + right - grip) / 2, y: lane * LANE + 1, width: grip, height: PULSE_HEIGHT + 5 }}
      onFocus={() => onSelect(lane)}
      onDrag={() => shot.drag(index, sign, width)}
      onStep={(steps) => shot.step(index, sign * steps)}
    >
      <PulseShape beam={beam} lane={lane} x={(time) => x(centre + time)} />
    </Handle>
  );
}

/** Each delay's arrow, and marks for the other values of its grid. */
function Delays({ train, shot, x }: LaneProps) {
  const unit = unitIn(useEditedStudy().study, 'time');
  const { centres, delays } = shot.schedule;
  return train.gaps.map(({ symbol, path, times = [] }, gap) => {
    const length = Math.abs(x(times.at(-1) ?? 0) - x(times[0] ?? 0));
    const stride = Math.ceil((times.length - 1) / Math.min(MOST_MARKS, length / CLOSEST_MARKS)) || 1;
    const marks = times.filter((_time, index) => index % stride === 0);
    const value = times.length > 0 ? ` = ${formatAmount(delays[gap], unit, 5)}` : '';
    return (
      <g key={symbol}>
        <path
          d={marks.map((time) => `M${x(centres[gap] + time)},${baseOf(gap + 1)}v-4`).join('')}
          stroke={lineColour(gap + 1)}
        />
        <Arrow
          pixels={[x(centres[gap]), x(centres[gap + 1])]}
          y={baseOf(gap) + 9}
          text={path ? symbol + value : `${symbol} scanned`}
          isDashed={!path}
        />
      </g>
    );
  });
}

function Overlaps({ shot, x }: LaneProps) {
  const { palette } = useTheme();
  return shot.schedule.overlaps.map(({ beams: [first, second], span: [from, to] }) => (
    <rect
      key={`${first} ${second}`}
      role="img"
      aria-label={`Overlap of pulses ${first + 1} and ${second + 1}`}
      x={x(from) - 1}
      y={first * LANE + 1}
      width={x(to) - x(from) + 2}
      height={baseOf(second) - first * LANE - 1}
      fill={palette.warning.main}
      fillOpacity={0.16}
    />
  ));
}

/** Only a sketch: it shows when the signal comes, and not its shape. */
function Emission({ train, shot, x }: LaneProps) {
  const ink = useTheme().palette.text.secondary;
  const { centres, scanned } = shot.schedule;
  const lane = train.beams.length;
  const pixels = [x(centres[lane - 1]), x(centres[lane - 1] + scanned)] as const;
  const wave = waveOf(pixels, baseOf(lane) - 10, (share) => 10 * Math.exp(-3 * share));
  return (
    <>
      <Arrow pixels={pixels} y={baseOf(lane - 1) + 9} text="t" isDashed />
      <path d={wave} fill="none" stroke={ink} />
    </>
  );
}

function Names({ train }: Pick<Props, 'train'>) {
  return (
    <g aria-hidden>
      {train.beams.map(({ name, pulse }, lane) => (
        <g key={name}>
          <Label y={baseOf(lane) - 9}>{name}</Label>
          {pulse && (
            <Dial polarization={pulse.polarization} x={60} y={baseOf(lane) - 9} colour={lineColour(lane)} />
          )}
        </g>
      ))}
      {train.emission && <Label y={baseOf(train.beams.length) - 10}>Signal</Label>}
    </g>
  );
}

/** The field of each pulse in a lane of its own, for one value of each delay. */
export function Timeline(props: Props) {
  const { train, shot } = props;
  const { study } = useEditedStudy();
  const { palette } = useTheme();
  const frame = useRef<HTMLDivElement>(null);
  const clip = useId();
  const right = Math.max(useSize(frame).width, 2 * NAMES_WIDTH);
  const bottom = baseOf(train.beams.length - (train.emission ? 0 : 1)) + 5;
  const lanes = { ...props, x: scaleOf(shot.view, [NAMES_WIDTH, right]), width: right - NAMES_WIDTH };
  const baselines = train.beams.map((_beam, lane) => `M${NAMES_WIDTH},${baseOf(lane)}H${right}`);
  return (
    <Box ref={frame} sx={{ overflow: 'hidden', userSelect: 'none', touchAction: 'pan-y', lineHeight: 0 }}>
      <svg role="group" aria-label="Pulses in time" width={right} height={bottom + RULER_HEIGHT}>
        <clipPath id={clip}>
          <rect x={NAMES_WIDTH} width={lanes.width} height={bottom} />
        </clipPath>
        <Names train={train} />
        <path d={baselines.join('')} stroke={palette.divider} />
        <g clipPath={`url(#${clip})`}>
          <Overlaps {...lanes} />
          <Delays {...lanes} />
          {train.emission && <Emission {...lanes} />}
          {train.beams.map(({ name }, lane) => (
            <Pulse key={name} {...lanes} lane={lane} />
          ))}
        </g>
        <Ruler
          span={shot.view}
          pixels={[NAMES_WIDTH, right]}
          y={bottom}
          title={withUnit('Time', unitIn(study, 'time'))}
        />
      </svg>
    </Box>
  );
}
