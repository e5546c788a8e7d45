import { Box, Stack, styled, Typography, useTheme } from '@mui/material';
import { sum } from 'd3-array';
import { useState } from 'react';
import { indexNear } from '../../src-core/data/analysis/axes.ts';
import { groupedBy } from '../../src-core/data/collections.ts';
import type { Dataset } from '../../src-core/data/result.ts';
import { describePosition, formatNumber, withUnit } from '../../src-core/formats/plot/labels.ts';
import { colourBarStops, MAP_PALETTES } from '../../src-core/formats/plot/palette.ts';
import type { Complex } from '../../src-core/numerics/complex.ts';
import { type Contribution, type Coordinates, valueNear } from '../../src-core/study/contributions.ts';
import { describeDiagram, kindTitle } from '../../src-core/study/diagram-groups.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import { Segments } from '../controls/Choice.tsx';
import { Section } from '../controls/Section.tsx';
import { DiagramCard } from './DiagramCard.tsx';
import { PagedCards } from './PagedCards.tsx';

const PARTS = [
  ['re', 'Real'],
  ['im', 'Imaginary'],
] as const;
const DIGITS = 4;
/** Beside the largest part, less than this is rounding error. */
const NOISE = 1e-10;

const Table = styled('table')(({ theme: { palette } }) => ({
  width: '100%',
  borderCollapse: 'collapse',
  fontSize: 12.5,
  '& th': { width: 160, fontWeight: 400, textAlign: 'left' },
  '& td:last-child': { width: 90, textAlign: 'right', fontVariantNumeric: 'tabular-nums' },
  '& tfoot': { borderTop: `1px solid ${palette.divider}` },
  '& tfoot tr:first-of-type > *': { fontWeight: 600 },
  '& tfoot tr:last-of-type': { color: palette.text.secondary },
}));

/** From the middle to either side, in the map's colours; `share` is between −1 and 1. */
function Bar({ share }: { readonly share: number }) {
  const { mode, divider } = useTheme().palette;
  const colours = colourBarStops(MAP_PALETTES[mode], [-1, 1]);
  const bar = {
    height: 8,
    width: `${50 * Math.abs(share)}%`,
    marginLeft: `${50 + 50 * Math.min(share, 0)}%`,
    background: share < 0 ? colours[1] : colours.at(-2),
  };
  const axis = `linear-gradient(${divider}, ${divider}) center / 1px 100% no-repeat`;
  return (
    <div style={{ margin: '0 6px', padding: '3px 0', background: axis }}>
      <div style={bar} />
    </div>
  );
}

interface Props {
  readonly signal: Dataset;
  readonly point: Coordinates;
  readonly contributions: readonly Contribution[];
  readonly diagrams: readonly ListedDiagram[];
  onOpen(diagram: ListedDiagram): void;
}

/** The parts of a signal at one point: summed by kind, and then one by one from the largest. */
export function ContributionChart({ signal, point, contributions, diagrams, onOpen }: Props) {
  const [chosenPart, setPart] = useState<keyof Complex>('re');
  const part = signal.im ? chosenPart : 're';
  const values = new Map(contributions.map(({ name, value }) => [name, value[part]]));
  const parts = diagrams.flatMap((diagram) => {
    const value = values.get(diagram.name);
    return value === undefined ? [] : { diagram, value };
  });
  const kinds = Array.from(
    groupedBy(parts, ({ diagram }) => kindTitle(diagram)),
    ([title, ofKind]) => ({ title, value: sum(ofKind, ({ value }) => value) }),
  );
  const total = sum(contributions, ({ value }) => value[part]);
  const ranked = parts.sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const largest = Math.abs(ranked[0]?.value) || 1;
  const widest = Math.max(Math.abs(total), ...kinds.map(({ value }) => Math.abs(value))) || 1;
  const shown = (value: number) => formatNumber(Math.abs(value) < NOISE * largest ? 0 : value, DIGITS);
  const row = (title: string, value: number, hasBar = true) => (
    <tr key={title}>
      <th scope="row">{title}</th>
      <td aria-hidden>{hasBar && <Bar share={value / widest} />}</td>
      <td>{shown(value)}</td>
    </tr>
  );
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'start', gap: 1, mb: 0.5 }}>
        <Box sx={{ flex: 1 }}>
          <Typography sx={{ fontWeight: 600 }}>{withUnit(signal.label, signal.unit)}</Typography>
          <Typography variant="caption" color="textSecondary" component="p">
            {signal.axes.map((axis) => describePosition(axis, indexNear(axis, point[axis.name]))).join(', ')}
          </Typography>
        </Box>
        {signal.im && (
          <Segments<keyof Complex>
            label="Part of the contributions"
            value={part}
            options={PARTS}
            onChange={setPart}
          />
        )}
      </Stack>
      <Table aria-label="Contributions by kind">
        <tbody>{kinds.map(({ title, value }) => row(title, value))}</tbody>
        <tfoot>
          {row('Sum', total)}
          {row('On the map', valueNear(signal, point)[part], false)}
        </tfoot>
      </Table>
      <Section title="Largest first">
        <PagedCards label="Contributions by diagram" items={ranked}>
          {({ diagram, value }) => (
            <DiagramCard key={diagram.name} diagram={diagram} onOpen={onOpen}>
              <Bar share={value / largest} />
              <data value={value}>{shown(value)}</data>
              <div title={describeDiagram(diagram)}>{diagram.name}</div>
            </DiagramCard>
          )}
        </PagedCards>
      </Section>
    </>
  );
}
