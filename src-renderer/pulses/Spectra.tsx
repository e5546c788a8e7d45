import { Box, Stack, useTheme } from '@mui/material';
import { tickStep } from 'd3-array';
import { use, useRef, useState } from 'react';
import { withUnit } from '../../src-core/formats/plot/labels.ts';
import { lineColour } from '../../src-core/formats/plot/palette.ts';
import { Hint } from '../forms/FormRow.tsx';
import { formatAmount, unitIn, unitsIn } from '../forms/readings.ts';
import { useSize } from '../plots/hooks.ts';
import { useEditedStudy, useStudyEditor, Writer } from '../study/editing.ts';
import { isMovable, withNumberMoved } from './delay-edits.ts';
import { outlineOf, Ruler, RULER_HEIGHT, scaleOf } from './drawing.tsx';
import { Handle } from './Handle.tsx';
import { type Profile, type Span, spanAbove, spectralProfile } from './profiles.ts';
import type { Beam } from './train.ts';
import { useAbsorption } from './use-absorption.ts';

const BASE = 84;
const HEIGHT = 76;
const GRIP = 28;
const STEPS = 300;
/** The axis covers all that rises above this share of its peak. */
const FAINTEST = 0.01;

/** A pulse that is drawn, with its place in the train. */
export interface Drawn extends Beam {
  readonly lane: number;
}

interface CurveProps {
  readonly beam: Drawn;
  readonly view: Span;
  readonly width: number;
  onHold(view?: Span): void;
}

function spectrumOf({ pulse }: Beam, angular: number): Profile | undefined {
  if (!pulse?.envelope) return undefined;
  const { places, heights } = spectralProfile(pulse.envelope);
  return { places: places.map((detuning) => (pulse.carrier + detuning) / angular), heights };
}

function viewOver(profiles: readonly (Profile | undefined)[]): Span | undefined {
  const ends = profiles.flatMap((profile) => (profile ? spanAbove(profile, FAINTEST) : []));
  const [from, to] = [Math.min(...ends), Math.max(...ends)];
  return to > from ? [from - 0.08 * (to - from), to + 0.08 * (to - from)] : undefined;
}

function Curve({ beam, view, width, onHold }: CurveProps) {
  const { study, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const write = use(Writer);
  const { angular } = unitsIn(study);
  const colour = lineColour(beam.lane);
  const spectrum = spectrumOf(beam, angular);
  if (!beam.pulse) return null;
  if (!spectrum) return <path d={`M0,${BASE - HEIGHT}H${width}`} stroke={colour} strokeDasharray="5 4" />;

  const x = scaleOf(view, [0, width]);
  const carrier = beam.pulse.carrier / angular;
  const path = [...beam.path, 'carrier'];
  const grain = tickStep(...view, STEPS);
  const shift = (change: number) => {
    const wanted = grain * Math.round((carrier + change) / grain);
    editor.update((current) => withNumberMoved(current, path, wanted, write));
  };
  const drag = () => {
    onHold(view);
    return { move: (pixels: number) => shift((pixels * (view[1] - view[0])) / width), end: () => onHold() };
  };
  const isFixed = isReadOnly || !isMovable(study, path);
  return (
    <>
      <path
        d={outlineOf(spectrum, x, BASE, HEIGHT)}
        fill={colour}
        fillOpacity={0.1}
        stroke={colour}
        strokeWidth={1.5}
        pointerEvents="none"
      />
      <Handle
        label={`Carrier of ${beam.name.toLowerCase()}`}
        value={Math.round(carrier / grain) * grain}
        valueText={formatAmount(carrier, unitIn(study, 'energy'))}
        hint={isFixed ? beam.name : 'Drag, or use the arrow keys, to tune the carrier'}
        isFixed={isFixed}
        box={{ x: x(carrier) - GRIP / 2, y: 1, width: GRIP, height: BASE - 2 }}
        onDrag={drag}
        onStep={(steps) => shift(steps * grain)}
      >
        <circle cx={x(carrier)} cy={BASE - HEIGHT} r={4} fill={colour} />
      </Handle>
    </>
  );
}

function Key({ colour, children }: { readonly colour: string; readonly children: string }) {
  return (
    <Stack direction="row" spacing={0.5} sx={{ alignItems: 'center' }}>
      <Box sx={{ width: 9, height: 9, borderRadius: 0.5, bgcolor: colour }} />
      <Hint>{children}</Hint>
    </Stack>
  );
}

/** The intensity of each pulse over the absorption of the system, each scaled to its own peak. */
export function Spectra({ beams }: { readonly beams: readonly Drawn[] }) {
  const { study } = useEditedStudy();
  const { palette } = useTheme();
  const { profile, excuse } = useAbsorption(study);
  const frame = useRef<HTMLDivElement>(null);
  const width = Math.max(useSize(frame).width, 1);
  const [held, setHeld] = useState<Span>();
  const view = held ?? viewOver([profile, ...beams.map((beam) => spectrumOf(beam, unitsIn(study).angular))]);
  const title = withUnit('Frequency', unitIn(study, 'energy'));
  return (
    <Box ref={frame} sx={{ overflow: 'hidden', userSelect: 'none', touchAction: 'pan-y', mb: 0.5 }}>
      <Stack direction="row" sx={{ flexWrap: 'wrap', columnGap: 1.5 }}>
        {profile ? <Key colour={palette.text.disabled}>Absorption</Key> : <Hint>{excuse}</Hint>}
        {[...beams]
          .sort((first, second) => first.lane - second.lane)
          .map(({ name, lane, pulse }) => (
            <Key key={lane} colour={lineColour(lane)}>
              {pulse && !pulse.envelope ? `${name} (flat)` : name}
            </Key>
          ))}
        <Box sx={{ flex: 1 }} />
        <Hint>Intensities, scaled to their peaks</Hint>
      </Stack>
      <svg role="group" aria-label="Spectra" width={width} height={BASE + RULER_HEIGHT} display="block">
        {view && profile && (
          <path
            role="img"
            aria-label="Absorption spectrum"
            d={outlineOf(profile, scaleOf(view, [0, width]), BASE, HEIGHT)}
            fill={palette.text.disabled}
            fillOpacity={0.55}
            stroke={palette.text.secondary}
          />
        )}
        {view && beams.map((beam) => <Curve key={beam.lane} {...{ beam, view, width }} onHold={setHeld} />)}
        {view && <Ruler span={view} pixels={[0, width]} y={BASE} title={title} />}
      </svg>
    </Box>
  );
}
