/** The parts that the timeline, the spectra and the sketches are drawn from. */
import { useTheme } from '@mui/material';
import { ticks } from 'd3-array';
import type { SVGProps } from 'react';
import type { ComplexVector } from '../../src-core/data/values.ts';
import { formatAmount } from '../forms/readings.ts';
import type { Profile, Span } from './profiles.ts';

export const RULER_HEIGHT = 32;
const PIXELS_PER_TICK = 70;
const LETTER_WIDTH = 6;

/** From a value to a pixel. */
export type Scale = (value: number) => number;

export function scaleOf([from, to]: Span, [left, right]: Span): Scale {
  return (value) => left + ((value - from) / (to - from)) * (right - left);
}

/** A profile that stands on the line y = base. */
export function outlineOf({ places, heights }: Profile, x: Scale, base: number, height: number): string {
  const points = places.map(
    (place, at) => `${x(place).toFixed(1)},${(base - height * heights[at]).toFixed(1)}`,
  );
  return `M${x(places[0])},${base}L${points.join('L')}V${base}`;
}

/** A sketch of a signal between two pixels: a wave whose size follows `envelope` from 0 to 1. */
export function waveOf([left, right]: Span, middle: number, envelope: (share: number) => number): string {
  const steps = Math.ceil(Math.min(right - left, 2000));
  const points = Array.from({ length: Math.max(1, steps) }, (_, step) => {
    const height = envelope(step / steps) * Math.sin(0.7 * step);
    return `${(left + step).toFixed(1)},${(middle - height).toFixed(1)}`;
  });
  return `M${points.join('L')}`;
}

export function Label(text: SVGProps<SVGTextElement>) {
  const { palette, typography } = useTheme();
  return (
    <text
      fontFamily={typography.fontFamily}
      fontSize={11.5}
      dominantBaseline="central"
      fill={palette.text.primary}
      stroke="none"
      pointerEvents="none"
      {...text}
    />
  );
}

interface RulerProps {
  readonly span: Span;
  readonly pixels: Span;
  readonly y: number;
  readonly title: string;
}

export function Ruler({ span, pixels: [left, right], y, title }: RulerProps) {
  const ink = useTheme().palette.text.secondary;
  const x = scaleOf(span, [left, right]);
  const marks = ticks(...span, Math.max(2, (right - left) / PIXELS_PER_TICK)).filter(
    (value) => x(value) > left + 16 && x(value) < right - 16,
  );
  return (
    <g aria-hidden fill={ink} fontSize={11} textAnchor="middle">
      <path d={`M${left},${y}H${right}${marks.map((mark) => `M${x(mark)},${y}v4`).join('')}`} stroke={ink} />
      {marks.map((mark) => (
        <text key={mark} x={x(mark)} y={y + 15}>
          {formatAmount(mark, '', 8)}
        </text>
      ))}
      <text x={(left + right) / 2} y={y + 29}>
        {title}
      </text>
    </g>
  );
}

interface ArrowProps {
  readonly pixels: Span;
  readonly y: number;
  readonly text: string;
  readonly isDashed?: boolean;
}

/** A labelled length of time. Text that does not fit on the arrow follows it. */
export function Arrow({ pixels: [from, to], y, text, isDashed }: ArrowProps) {
  const ink = useTheme().palette.text.secondary;
  const length = Math.abs(to - from);
  const back = from < to ? -4 : 4;
  const room = LETTER_WIDTH * text.length + 6;
  const fits = length > room + 12;
  const shaft = fits ? (Math.sign(to - from) * (length - room)) / 2 : (to - from) / 2;
  return (
    <g aria-hidden fill="none" stroke={ink}>
      <path
        d={`M${from},${y}h${shaft}M${to},${y}h${-shaft}`}
        strokeDasharray={isDashed ? '3 2' : undefined}
      />
      <path d={`M${from},${y - 3}v6${length > 6 ? `M${to + back},${y - 3}L${to},${y}l${back},3` : ''}`} />
      <Label x={fits ? (from + to) / 2 : Math.max(from, to) + 6} y={y} textAnchor={fits ? 'middle' : 'start'}>
        {text}
      </Label>
    </g>
  );
}

interface DialProps {
  readonly polarization: ComplexVector;
  readonly x: number;
  readonly y: number;
  readonly colour: string;
}

/** The path of the field's tip, seen along z, with x to the right and y upward. */
export function Dial({ polarization, x, y, colour }: DialProps) {
  const { palette } = useTheme();
  const radius = 7 / Math.hypot(...polarization.flatMap(({ re, im }) => [re, im]));
  const points = Array.from({ length: 24 }, (_, step) => {
    const phase = (step * Math.PI) / 12;
    const [right, up] = polarization.map(({ re, im }) => re * Math.cos(phase) + im * Math.sin(phase));
    return `${x + radius * right},${y - radius * up}`;
  });
  return (
    <g fill="none">
      <circle cx={x} cy={y} r={8} stroke={palette.divider} />
      <polygon points={points.join(' ')} stroke={colour} strokeWidth={1.6} strokeLinejoin="round" />
    </g>
  );
}
