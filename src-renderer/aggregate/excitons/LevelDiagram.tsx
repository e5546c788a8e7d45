import { Box, Typography, useTheme } from '@mui/material';
import { extent, ticks } from 'd3-array';
import { type KeyboardEvent, type PointerEvent, useMemo, useRef } from 'react';
import { unitOf } from '../../../src-core/data/units.ts';
import { areDegenerate, type Excitons } from '../../../src-core/systems/aggregate/excitons.ts';
import { formatAmount, rounded } from '../../forms/readings.ts';
import { type Size, useSize } from '../../plots/hooks.ts';
import type { Model } from '../model.ts';
import { FRAME_STYLE, SELECTED_COLOUR } from '../look.ts';
import { useSession } from '../session.ts';

const MARGINS = { left: 44, top: 26, right: 8, bottom: 28 };
const LEVEL_WIDTH = 22;
const SITES_X = MARGINS.left + 4;
const LEVELS_X = SITES_X + LEVEL_WIDTH + 12;
const STICKS_X = LEVELS_X + LEVEL_WIDTH + 6;
/** In pixels: of the levels this near the pointer, the brightest is picked. */
const REACH = 3;
const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowUp: 1,
  ArrowRight: 1,
  ArrowDown: -1,
  ArrowLeft: -1,
  PageUp: 10,
  PageDown: -10,
  Home: -Infinity,
  End: Infinity,
};

/** Each exciton's stick begins where those of the same level end, so that a degenerate level shows its total. */
function stickStarts(excitons: Excitons): number[] {
  const starts = [0];
  for (let index = 1; index < excitons.energies.length; index++) {
    const end = starts[index - 1] + excitons.strengths[index - 1];
    starts.push(areDegenerate(excitons, index - 1, index) ? end : 0);
  }
  return starts;
}

function layOut(excitons: Excitons, model: Model, { width, height }: Size) {
  const { energies, strengths } = excitons;
  const siteEnergies = model.sites.map(({ energy }) => energy);
  const [lowest = 0, highest = 0] = extent([...energies, ...siteEnergies]);
  const margin =
    highest - lowest > 1e-7 * Math.abs(highest) ? 0.06 * (highest - lowest) : Math.abs(highest) / 100 || 1;
  const [low, high] = [lowest - margin, highest + margin];
  const bottom = height - MARGINS.bottom;
  const yOf = (energy: number) => bottom - ((energy - low) / (high - low)) * (bottom - MARGINS.top);
  const starts = stickStarts(excitons);
  const brightest = starts.reduce((most, start, index) => Math.max(most, start + strengths[index]), 0) || 1;
  const xOf = (strength: number) => STICKS_X + (strength / brightest) * (width - MARGINS.right - STICKS_X);
  const level = (x: number, energy: number) => `M${x} ${yOf(energy).toFixed(1)}h${LEVEL_WIDTH}`;
  const stick = (index: number) =>
    `M${xOf(starts[index]).toFixed(1)} ${yOf(energies[index]).toFixed(1)}H${xOf(starts[index] + strengths[index]).toFixed(1)}`;
  return {
    bottom,
    yOf,
    xOf,
    energyTicks: ticks(low, high, Math.max(2, height / 55)),
    strengthTicks: ticks(0, brightest, Math.max(1.5, (width - STICKS_X) / 55)).filter(
      (tick) => xOf(tick) < width - 12,
    ),
    sites: siteEnergies.map((energy) => level(SITES_X, energy)).join(''),
    levels: Array.from(energies, (energy) => level(LEVELS_X, energy)).join(''),
    sticks: starts.map((_, index) => stick(index)).join(''),
    marked: (index: number) => level(LEVELS_X, energies[index]) + stick(index),
  };
}

function Levels({ excitons, size }: { readonly excitons: Excitons; readonly size: Size }) {
  const { model, exciton, chooseExciton, analysis } = useSession();
  const { palette } = useTheme();
  const layout = useMemo(() => layOut(excitons, model, size), [excitons, model, size]);
  const { energies, strengths } = excitons;
  const { bottom, xOf, yOf } = layout;
  const unit = unitOf('energy', model.units);
  const thickness = energies.length > 60 ? 0.6 : 1.5;

  const pick = ({ currentTarget, clientY }: PointerEvent) => {
    const y = clientY - currentTarget.getBoundingClientRect().top;
    const distances = Array.from(energies, (energy) => Math.abs(yOf(energy) - y));
    const reach = distances.reduce((a, b) => Math.min(a, b)) + REACH;
    const near = [...distances.keys()].filter((index) => distances[index] <= reach);
    const picked = near.reduce((a, b) => (strengths[b] > strengths[a] ? b : a));
    chooseExciton(picked === exciton ? undefined : picked);
  };
  const step = (event: KeyboardEvent) => {
    if (event.key === 'Escape') chooseExciton(undefined);
    if (!Object.hasOwn(KEY_STEPS, event.key)) return;
    event.preventDefault();
    chooseExciton(Math.max(0, Math.min(energies.length - 1, (exciton ?? -1) + KEY_STEPS[event.key])));
  };

  return (
    <svg
      {...size}
      role="slider"
      tabIndex={0}
      aria-label="Exciton levels and stick spectrum"
      aria-orientation="vertical"
      aria-busy={analysis.isStale}
      aria-valuemin={0}
      aria-valuemax={energies.length}
      aria-valuenow={(exciton ?? -1) + 1}
      aria-valuetext={exciton === undefined ? 'No exciton chosen' : formatAmount(energies[exciton], unit)}
      onPointerDown={pick}
      onKeyDown={step}
      fontSize={10}
      fill={palette.text.secondary}
      style={{
        position: 'absolute',
        cursor: 'pointer',
        outline: 'none',
        opacity: analysis.isStale ? 0.35 : 1,
        transition: analysis.isStale ? 'opacity 0.2s 0.3s' : undefined,
      }}
    >
      <text x={6} y={15}>
        {unit || 'Energy'}
      </text>
      <text x={SITES_X + LEVEL_WIDTH / 2} y={15} textAnchor="middle">
        Sites
      </text>
      <text x={LEVELS_X} y={15}>
        Excitons
      </text>
      {layout.energyTicks.map((tick) => (
        <g key={tick} transform={`translate(${MARGINS.left} ${yOf(tick)})`}>
          <path
            d={`M-2 0H${size.width - MARGINS.left - MARGINS.right}`}
            stroke={palette.divider}
            strokeWidth={0.5}
          />
          <text x={-4} dy="0.35em" textAnchor="end">
            {rounded(tick, 8)}
          </text>
        </g>
      ))}
      <path
        d={`M${STICKS_X} ${MARGINS.top}V${bottom}H${size.width - MARGINS.right}`}
        fill="none"
        stroke={palette.text.disabled}
      />
      {layout.strengthTicks.map((tick) => (
        <text key={tick} x={xOf(tick)} y={bottom + 11} textAnchor="middle">
          {rounded(tick)}
        </text>
      ))}
      <text x={size.width - MARGINS.right} y={bottom + 23} textAnchor="end">
        Dipole strength{unit && ' (D²)'}
      </text>
      <path d={layout.sites} stroke={palette.text.disabled} strokeWidth={1.5} />
      <path d={layout.levels} stroke={palette.text.primary} strokeWidth={thickness} />
      <path d={layout.sticks} stroke={palette.primary.main} strokeWidth={2} />
      {exciton !== undefined && <path d={layout.marked(exciton)} stroke={SELECTED_COLOUR} strokeWidth={3} />}
    </svg>
  );
}

/** Site energies, exciton levels and the stick spectrum, on one axis of energy. */
export function LevelDiagram() {
  const { excitons, problem } = useSession().analysis;
  const frame = useRef<HTMLElement>(null);
  const size = useSize(frame);
  return (
    <Box ref={frame} sx={{ ...FRAME_STYLE, display: 'grid' }}>
      {excitons && size.width > 0 && <Levels excitons={excitons} size={size} />}
      {!excitons && (
        <Typography variant="caption" color="textSecondary" sx={{ m: 'auto', px: 1.5, textAlign: 'center' }}>
          {problem ?? 'Finding the excitons…'}
        </Typography>
      )}
    </Box>
  );
}
