import { Box, useTheme } from '@mui/material';
import { type KeyboardEvent, type PropsWithChildren, useRef } from 'react';
import { lineColour } from '../../src-core/formats/plot/palette.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { useSize } from '../plots/hooks.ts';
import { Label } from '../pulses/drawing.tsx';
import { arrowOf, type Bar, barsOf, endsOf, type Spot } from './layout.ts';
import { givenName, type Item, itemsOf, type Link, linksOf } from './scheme.ts';

/** With more arrows than this, they are drawn thin and without labels. */
const FEW_LINKS = 16;
const LONGEST_LABEL = 14;
const SHORT_ARROW = 70;

interface Props {
  readonly study: Study;
  readonly selected?: Item;
  onPick(item: Item): void;
}

function shortened(text: string): string {
  return text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
}

function Pickable({
  label,
  isSelected,
  onPick,
  children,
}: PropsWithChildren<{ readonly label: string; readonly isSelected: boolean; onPick(): void }>) {
  const handleKey = (event: KeyboardEvent) => {
    if (event.key !== 'Enter' && event.key !== ' ') return;
    event.preventDefault();
    onPick();
  };
  return (
    <g
      role="button"
      tabIndex={0}
      aria-label={label}
      aria-pressed={isSelected}
      onClick={onPick}
      onKeyDown={handleKey}
    >
      {children}
    </g>
  );
}

interface ArrowProps {
  readonly link: Link;
  readonly ends: readonly [Spot, Spot];
  readonly bow: number;
  readonly text?: string;
  readonly isFaint: boolean;
}

function LinkArrow({ link, ends, bow, text, isFaint }: ArrowProps) {
  const { palette } = useTheme();
  const isField = link.list === 'fields';
  const colour = isField ? lineColour(link.index) : palette.text.secondary;
  const { shaft, head, middle } = arrowOf(ends, bow, isField || isFaint ? 0 : 2.2);
  const weight = (isField ? 2.2 : 1.2) * (isFaint ? 0.5 : 1);
  // Neighbouring labels are staggered, and one that would hide a short arrow stands beside it.
  const label =
    Math.abs(ends[0][1] - ends[1][1]) < SHORT_ARROW
      ? ({ x: middle[0] - 9, y: middle[1], textAnchor: 'end' } as const)
      : ({ x: middle[0], y: middle[1] + 14 * (link.index % 2) - 5, textAnchor: 'middle' } as const);
  return (
    <g opacity={isFaint && !isField ? 0.4 : 1}>
      <path className="halo" d={shaft} strokeWidth={isFaint ? 5 : 12} />
      <path d={shaft} fill="none" stroke={colour} strokeWidth={weight} />
      <path d={head} fill={colour} />
      {text && (
        <Label {...label} fill={colour} stroke={palette.background.paper} strokeWidth={5} paintOrder="stroke">
          {shortened(text)}
        </Label>
      )}
    </g>
  );
}

function LevelBar({
  bar: { x, y, width },
  number,
  name,
}: {
  readonly bar: Bar;
  readonly number: number;
  readonly name?: string;
}) {
  const { palette } = useTheme();
  const line = `M${x - width / 2},${y}h${width}`;
  const isWide = width > 50;
  return (
    <>
      <rect
        className="halo"
        x={x - width / 2 - 3}
        y={y - 7}
        width={width + 6}
        height={14}
        rx={7}
        strokeWidth={0}
      />
      <path d={line} stroke={palette.text.primary} strokeWidth={2.5} strokeLinecap="round" />
      <Label
        {...(isWide
          ? { x: x - width / 2 - 7, y, textAnchor: 'end' }
          : { x, y: y + (y < 40 ? -12 : 13), textAnchor: 'middle' })}
        fill={palette.text.secondary}
      >
        {number}
      </Label>
      {name && isWide && (
        <Label x={x + width / 2 + 7} y={y}>
          {shortened(name)}
        </Label>
      )}
    </>
  );
}

/** An arrow curves where it would lie along its own storey, or cross a level between its ends. */
function bowOf([from, to]: readonly [Spot, Spot], bars: readonly Bar[]): number {
  if (from[1] === to[1]) return Math.sign(to[0] - from[0]) * Math.min(12, from[1] - 4);
  const crossed = bars.find(
    ({ y }) => (y - from[1]) * (y - to[1]) < 0 && Math.min(Math.abs(y - from[1]), Math.abs(y - to[1])) > 4,
  );
  return crossed ? Math.sign(to[1] - from[1]) * 0.55 * crossed.width : 0;
}

/** Levels as bars, fields as straight arrows and decays as wavy ones. */
export function LevelScheme({ study, selected, onPick }: Props) {
  const { palette } = useTheme();
  const frame = useRef<HTMLDivElement>(null);
  const size = useSize(frame);
  const links = linksOf(study);
  const bars = barsOf(itemsOf(study, 'levels').length, links, size);
  const ends = endsOf(links, bars);
  const isFaint = links.length > FEW_LINKS;
  const pickable = (item: Item) => ({
    isSelected: selected?.list === item.list && selected.index === item.index,
    onPick: () => onPick(item),
  });
  const tint = (opacity: number) => ({
    '& path.halo': { strokeOpacity: opacity },
    '& rect.halo': { fillOpacity: opacity },
  });
  const style = {
    '& [role=button]': { cursor: 'pointer', outline: 'none', ...tint(0) },
    '& path.halo': {
      fill: 'none',
      stroke: palette.primary.main,
      strokeLinecap: 'round',
      strokeLinejoin: 'round',
    },
    '& rect.halo': { fill: palette.primary.main },
    '& [role=button]:hover': tint(0.1),
    '& [role=button][aria-pressed=true]': tint(0.2),
    '& [role=button]:focus-visible': tint(0.4),
  };
  return (
    <Box
      ref={frame}
      sx={{
        height: '100%',
        border: 1,
        borderColor: 'divider',
        borderRadius: 1,
        bgcolor: 'background.paper',
        overflow: 'hidden',
        ...style,
      }}
    >
      {size.width > 0 && (
        <svg role="group" aria-label="Level scheme" width={size.width} height={size.height} display="block">
          {bars.map((bar, index) => (
            <Pickable key={index} label={`Level ${index + 1}`} {...pickable({ list: 'levels', index })}>
              <LevelBar bar={bar} number={index + 1} name={givenName(study, { list: 'levels', index })} />
            </Pickable>
          ))}
          {links.map((link, at) => {
            const isField = link.list === 'fields';
            const name = `${isField ? 'Field' : 'Decay'} ${link.index + 1}`;
            const text = isField && !isFaint ? (givenName(study, link) ?? name) : undefined;
            return (
              <Pickable
                key={at}
                label={`${name}, from level ${link.from + 1} to ${link.to + 1}`}
                {...pickable(link)}
              >
                <LinkArrow
                  link={link}
                  ends={ends[at]}
                  bow={bowOf(ends[at], bars)}
                  text={text}
                  isFaint={isFaint}
                />
              </Pickable>
            );
          })}
        </svg>
      )}
    </Box>
  );
}
