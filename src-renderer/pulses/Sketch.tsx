import { useTheme } from '@mui/material';
import { evenlySpaced } from '../../src-core/data/values.ts';
import { lineColour } from '../../src-core/formats/plot/palette.ts';
import { Arrow, Label, outlineOf, waveOf } from './drawing.tsx';
import type { Train } from './train.ts';

const WIDTH = 280;
const BASE = 46;
const FIRST = 26;
const ARROWS = BASE + 12;
/** Pulses that arrive together are drawn this far apart. */
const TOGETHER = 12;

const places = evenlySpaced(-15, 15, 31);
const BELL = { places, heights: places.map((place) => Math.exp(-((place / 6) ** 2))) };

function Bell({ x, lane, name }: { readonly x: number; readonly lane: number; readonly name: string }) {
  const colour = lineColour(lane);
  return (
    <>
      <path
        d={outlineOf(BELL, (place) => x + place, BASE, 28)}
        fill={colour}
        fillOpacity={0.35}
        stroke={colour}
      />
      <Label x={x} y={9} textAnchor="middle">
        {name}
      </Label>
    </>
  );
}

function Signal({
  from,
  name,
  isWave,
}: {
  readonly from: number;
  readonly name: string;
  readonly isWave: boolean;
}) {
  const ink = useTheme().palette.text.secondary;
  const [start, end] = [from + 14, WIDTH - 6];
  const wave = waveOf([start, end], BASE - 13, (share) => 12 * Math.exp(-3 * share));
  const glow = `M${start},${BASE - 22}Q${start + (end - start) / 4},${BASE - 2} ${end},${BASE - 2}`;
  return (
    <>
      <path d={isWave ? wave : glow} fill="none" stroke={ink} />
      <Label x={end} y={9} textAnchor="end" fill={ink}>
        {name}
      </Label>
      {isWave && <Arrow pixels={[from, end]} y={ARROWS} text="t" isDashed />}
    </>
  );
}

function Sequence({ train: { beams, gaps, emission } }: { readonly train: Train }) {
  const room = (WIDTH - FIRST) / (gaps.length + 1.1);
  const isTogether = gaps.map(({ times }) => times?.length === 1 && times[0] === 0);
  const centres = isTogether.reduce(
    (sums, isZero, gap) => [...sums, sums[gap] + (isZero ? TOGETHER : room)],
    [FIRST],
  );
  return (
    <>
      {beams.map(({ name }, lane) => (
        <Bell key={name} x={centres[lane]} lane={lane} name={name.replace('Pulse ', '')} />
      ))}
      {gaps.map(({ symbol, path }, gap) =>
        isTogether[gap] ? (
          <Label key={symbol} x={centres[gap + 1] - 3} y={ARROWS} textAnchor="end">
            {symbol} = 0
          </Label>
        ) : (
          <Arrow
            key={symbol}
            pixels={[centres[gap], centres[gap + 1]]}
            y={ARROWS}
            text={symbol}
            isDashed={!path}
          />
        ),
      )}
      <Signal
        from={centres.at(-1)!}
        name={emission ? 'Signal' : 'Emission'}
        isWave={emission !== undefined}
      />
    </>
  );
}

function Transfer() {
  const [left, right] = [FIRST, WIDTH - 6];
  const curve = (from: number, to: number) =>
    `M${left},${from}C${left + 50},${to} ${left + 90},${to} ${right},${to}`;
  return (
    <g fill="none" strokeWidth={1.5}>
      <path d={curve(8, BASE - 8)} stroke={lineColour(0)} />
      <path d={curve(BASE, 16)} stroke={lineColour(1)} />
      <Arrow pixels={[left, right]} y={ARROWS} text="t" />
    </g>
  );
}

/** An experiment as a textbook draws it, not to scale. */
export function Sketch({ kind, train }: { readonly kind: string; readonly train?: Train }) {
  const { palette } = useTheme();
  const isEmission = kind.endsWith('fluorescence') && !train;
  const isLinear = kind === 'absorption' || isEmission;
  return (
    <svg aria-hidden viewBox={`0 0 ${WIDTH} ${ARROWS + 9}`} width={WIDTH} style={{ maxWidth: '100%' }}>
      <path d={`M4,${BASE}H${WIDTH - 4}`} stroke={palette.divider} />
      {train && <Sequence train={train} />}
      {isLinear && <Bell x={FIRST} lane={0} name="Light" />}
      {kind === 'absorption' && <Signal from={FIRST} name="Coherence" isWave />}
      {isEmission && <Signal from={WIDTH / 2} name="Emission" isWave />}
      {isEmission && (
        <Arrow pixels={[FIRST, WIDTH / 2]} y={ARROWS} text={kind === 'fluorescence' ? 'relaxation' : 'T'} />
      )}
      {kind === 'dynamics' && <Transfer />}
    </svg>
  );
}
