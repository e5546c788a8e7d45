import { Box, Button, Typography } from '@mui/material';
import { useState } from 'react';
import type { RunStatus, RunSummary } from '../../src-main/api/records.ts';
import { canResume, resumeRun } from '../jobs/continuing.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { restoreRun } from '../workbench/item-actions.ts';
import { ItemRow } from './ItemRow.tsx';
import type { EntryProps } from './ItemSection.tsx';

/** Older runs are listed on request, this many more at a time. */
const RUNS_AT_FIRST = 5;
const RUNS_PER_REQUEST = 50;
/** In a project with more studies than this, only the open one lists its runs. */
const FEW_STUDIES = 12;

const STATUS_COLOURS: Record<RunStatus, string> = {
  running: 'primary',
  submitted: 'warning',
  finished: 'textSecondary',
  failed: 'error',
  cancelled: 'textSecondary',
  interrupted: 'warning',
};

/** The time of day for a run of today, else the date. */
function formatStart(startedAt: number): string {
  const start = new Date(startedAt);
  const isToday = start.toDateString() === new Date().toDateString();
  return start.toLocaleString(undefined, isToday ? { timeStyle: 'short' } : { dateStyle: 'medium' });
}

function RunEntry({ run }: { readonly run: RunSummary }) {
  const workbench = useWorkbench();
  const resume = { label: 'Resume', perform: () => resumeRun(workbench, run.id) };
  const detail = (
    <Typography variant="caption" color={STATUS_COLOURS[run.status]}>
      {run.status === 'finished' ? (run.message ?? formatStart(run.startedAt)) : run.status}
    </Typography>
  );
  return (
    <li>
      <ItemRow
        item={{ kind: 'run', id: run.id }}
        name={run.name}
        detail={detail}
        actions={[
          ...(canResume(run) ? [resume] : []),
          { label: 'Restore study', perform: () => restoreRun(workbench, run.id) },
        ]}
      />
    </li>
  );
}

/** A study with its runs beneath it. */
export function StudyEntry({ item, name }: EntryProps) {
  const overview = useWorkbenchState((state) => state.overview);
  const isOpen = useWorkbenchState(({ open }) => open?.studyId === item.id);
  const [listedCount, setListedCount] = useState(RUNS_AT_FIRST);
  const listsRuns = overview && (isOpen || overview.studies.length <= FEW_STUDIES);
  const runs = listsRuns ? overview.runs.filter((run) => run.studyId === item.id) : [];
  return (
    <Box sx={{ mb: runs.length > 0 ? 0.5 : 0 }}>
      <ItemRow item={item} name={name} />
      <Box component="ul" aria-label={`Runs of ${name}`} sx={{ listStyle: 'none', p: 0 }}>
        {runs.slice(0, listedCount).map((run) => (
          <RunEntry key={run.id} run={run} />
        ))}
      </Box>
      {runs.length > listedCount && (
        <Button sx={{ ml: 2 }} onClick={() => setListedCount(listedCount + RUNS_PER_REQUEST)}>
          {runs.length - listedCount} older
        </Button>
      )}
    </Box>
  );
}
