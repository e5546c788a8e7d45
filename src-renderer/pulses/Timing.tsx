import { Box, Slider, Typography } from '@mui/material';
import { useDeferredValue, useMemo } from 'react';
import { OVERLAP_FRACTION } from '../../src-core/experiments/signal-options.ts';
import { countDiagrams } from '../../src-core/study/diagram-groups.ts';
import { listDiagrams } from '../../src-core/study/diagram-list.ts';
import { Section } from '../controls/Section.tsx';
import { FieldError, FormRow, Hint, Note } from '../forms/FormRow.tsx';
import { GridField } from '../forms/GridField.tsx';
import { placeAt } from '../forms/places.ts';
import { attempt, formatAmount, unitIn } from '../forms/readings.ts';
import { useField } from '../forms/use-field.ts';
import { useEditedStudy } from '../study/editing.ts';
import { overlappingDelays } from './schedule.ts';
import { Timeline } from './Timeline.tsx';
import { experimentKindOf, type Interval, type Train } from './train.ts';
import { type Shot, useShot } from './use-shot.ts';

const HELP =
  'Drag a pulse to change its delay. Shading marks where pulses overlap, and so can act out of their order.';

/** What τ, T and t stand for. */
export function Legend({ train: { gaps, emission } }: { readonly train: Train }) {
  const intervals: readonly Interval[] = emission ? [...gaps, emission] : gaps;
  return (
    <Box component="span" sx={{ display: 'grid', gridTemplateColumns: '16px 1fr', rowGap: '1px' }}>
      {intervals.flatMap(({ symbol, meaning }) => [
        <Typography key={symbol} variant="caption" sx={{ fontWeight: 600 }}>
          {symbol}
        </Typography>,
        <Hint key={meaning}>{meaning}</Hint>,
      ])}
    </Box>
  );
}

function describeOverlap(train: Train, gap: number, unit: string): string {
  const { times = [] } = train.gaps[gap];
  const [from, to] = overlappingDelays(train, gap);
  if (from === to) return '';
  const count = times.filter((time) => time >= from && time <= to).length;
  const share = times.length > 1 ? `at ${count} of the ${times.length} values` : 'here';
  const [limit, tails] = [to, overlappingDelays(train, gap, OVERLAP_FRACTION)[1]].map((time) =>
    formatAmount(time, unit, 2),
  );
  const verdict = count === 0 ? 'are apart' : `overlap ${share}`;
  const further = tails === limit ? '' : `, but faint tails add diagrams up to ${tails}`;
  return `The pulses ${verdict}. Overlap ends at ${limit}${further}.`;
}

function DelayFields({
  train,
  shot,
  gap,
}: {
  readonly train: Train;
  readonly shot: Shot;
  readonly gap: number;
}) {
  const { study } = useEditedStudy();
  const { name, symbol, meaning, path, times = [] } = train.gaps[gap];
  if (!path) return null;
  const unit = unitIn(study, 'time');
  const shownTime = formatAmount(shot.schedule.delays[gap], unit, 5);
  const overlap = times.length > 0 && describeOverlap(train, gap, unit);
  return (
    <>
      <GridField
        path={path}
        label={`${placeAt(study, path).field?.title ?? name} (${symbol})`}
        help={meaning}
      />
      {times.length > 1 && (
        <FormRow
          label={`${symbol} in the picture`}
          help="Picks the value that is drawn, dragged and shown in the result. All are computed."
        >
          <Slider
            aria-label={`${symbol} in the picture`}
            aria-valuetext={shownTime}
            max={times.length - 1}
            marks={times.length <= 20}
            track={false}
            value={shot.shown[gap]}
            onChange={(_event, index) => shot.show(gap, index)}
            sx={{ flex: '1 1 0', mx: 0.75 }}
          />
          <Box sx={{ width: 64, textAlign: 'right' }}>
            <Hint>{shownTime}</Hint>
          </Box>
        </FormRow>
      )}
      {overlap && <Note>{overlap}</Note>}
    </>
  );
}

function DiagramCount() {
  const study = useDeferredValue(useEditedStudy().study);
  const list = useMemo(() => attempt(() => listDiagrams(study)), [study]);
  const isPerturbative = experimentKindOf(study) !== 'strong-pump-probe';
  return <Hint>{isPerturbative ? list && countDiagrams(list) : 'All orders'}</Hint>;
}

/** The timeline, with the grids of its delays. */
export function Timing({ train, onSelect }: { readonly train: Train; onSelect(beam: number): void }) {
  const shot = useShot(train);
  const delays = useField(['experiment', 'delays']);
  return (
    <Section title="Timeline" help={HELP} actions={<DiagramCount />}>
      <Timeline train={train} shot={shot} onSelect={onSelect} />
      <Box sx={{ my: 0.75 }}>
        <Legend train={train} />
      </Box>
      {train.gaps.map(({ name }, gap) => (
        <DelayFields key={name} train={train} shot={shot} gap={gap} />
      ))}
      {delays.field?.type === 'list' && <FieldError error={delays.ownError} />}
    </Section>
  );
}
