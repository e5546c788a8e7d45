import { Alert, Box, CircularProgress } from '@mui/material';
import { useMemo } from 'react';
import type { Result } from '../../src-core/data/result.ts';
import {
  contributionsAt,
  gridPointOf,
  splitByDiagram,
  studyAtPoint,
  wholeSignalOf,
} from '../../src-core/study/contributions.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { type PickedPoint, usePickedPoint } from '../result/picked-point.ts';
import { useEditedStudy } from '../study/editing.ts';
import { ContributionChart } from './ContributionChart.tsx';
import { useCurrentResult, useSideResult } from './side-result.ts';
import { SideFailure } from './SideFailure.tsx';

/** The picked point on the result's own grid, and the parts there if the result already holds them. */
function questionOf(study: Study, result: Result, { dataset, coordinates }: PickedPoint) {
  const signal = wholeSignalOf(result, dataset);
  const point = signal && gridPointOf(signal, coordinates);
  if (!point) return undefined;
  const isSplit = result.datasets.some(({ name }) => name.endsWith('ByDiagram'));
  return { signal, point, study: studyAtPoint(study, result, point), split: isSplit ? result : undefined };
}

interface Props {
  readonly diagrams: readonly ListedDiagram[];
  onOpen(diagram: ListedDiagram): void;
}

/** How much each diagram gives at the point picked on the map. */
export function Contributions({ diagrams, onOpen }: Props) {
  const { study } = useEditedStudy();
  const picked = usePickedPoint((state) => state.point);
  const current = useCurrentResult();
  const question = useMemo(
    () => picked && current && questionOf(study, current, picked),
    [study, current, picked],
  );
  const computed = useSideResult(question?.split ? undefined : question);
  const outcome = question?.split ? { request: question, result: question.split } : computed;
  const { request, result } = outcome ?? {};
  const contributions = useMemo(
    () => request && result && contributionsAt(result, request.signal.name, request.point),
    [request, result],
  );

  if (!picked || (current && !question))
    return (
      <Alert severity="info">Click a point of the map to see how much each diagram contributes there.</Alert>
    );
  if (question && computed?.failure && !question.split) {
    return (
      <SideFailure
        failure={computed.failure}
        study={splitByDiagram(study)}
        suffix="by diagram"
        advice="A run that is split by diagram answers for every point."
      />
    );
  }
  if (!request || !contributions) {
    const text = current
      ? 'Computing each diagram at this point…'
      : 'The contributions show once the result is up to date.';
    return (
      <Alert severity="info" icon={current && <CircularProgress aria-hidden disableShrink size={15} />}>
        {text}
      </Alert>
    );
  }
  const isStale = request !== question;
  return (
    <Box
      aria-busy={isStale}
      sx={{ opacity: isStale ? 0.4 : 1, transition: isStale ? 'opacity 0s 0.3s' : 'none' }}
    >
      <ContributionChart
        {...{ contributions, diagrams, onOpen }}
        signal={request.signal}
        point={request.point}
      />
    </Box>
  );
}
