import { Box } from '@mui/material';
import { memo, useState } from 'react';
import { shallow } from 'zustand/shallow';
import { ErrorBoundary } from '../controls/ErrorBoundary.tsx';
import { Splitter } from '../controls/Splitter.tsx';
import { ResultPanel } from '../result/ResultPanel.tsx';
import { StudyPanel } from '../study/StudyPanel.tsx';
import { useWorkbenchState } from '../workbench/context.ts';
import type { OpenItem } from '../workbench/state.ts';

const USUAL_WIDTH = 'min(38vw, 700px)';

/** All cheap studies have the same footer. */
function studyPartOf(open: OpenItem) {
  return { ...open, shown: undefined, glimpse: undefined, estimate: open.estimate?.isLive || open.estimate };
}

/** A new result has to reach the screen quickly, and changes nothing in the study's forms. */
const SteadyStudyPanel = memo(StudyPanel, (before, after) =>
  shallow(studyPartOf(before.open), studyPartOf(after.open)),
);

/** The open study beside its result. */
export function Workspace() {
  const open = useWorkbenchState((state) => state.open);
  const [width, setWidth] = useState<number>();
  if (!open) return null;
  const wanted = width === undefined ? USUAL_WIDTH : `${width}px`;
  return (
    <Box
      style={{ gridTemplateColumns: `clamp(440px, ${wanted}, 100% - 360px) 1px minmax(0, 1fr)` }}
      sx={{
        display: 'grid',
        gridTemplateRows: 'minmax(0, 1fr)',
        height: 1,
        '& > section': { contain: 'size layout style' },
      }}
    >
      <ErrorBoundary key={`study ${open.studyId} ${open.runId}`}>
        <SteadyStudyPanel open={open} />
      </ErrorBoundary>
      <Splitter label="Width of the study" onResize={setWidth} />
      {/* The view of the result is kept while moving among one study's runs. */}
      <ResultPanel key={open.studyId} open={open} />
    </Box>
  );
}
