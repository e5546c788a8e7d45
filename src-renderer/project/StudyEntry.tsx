import { Box, Button, Typography } from '@mui/material';
import { useState } from 'react';
import type { RunStatus, RunSummary, StudySummary } from '../../src-main/api/records.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { ProjectRow } from './ProjectRow.tsx';

/** Older runs are listed on request, this many more at a time. */
const RUNS_AT_FIRST = 5;
const RUNS_PER_REQUEST = 50;

const STATUS_COLOURS: Record<RunStatus, string> = {
  running: 'primary',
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
  const isSelected = useWorkbenchState(({ open }) => open?.runId === run.id);
  const detail = (
    <Typography variant="caption" color={STATUS_COLOURS[run.status]}>
      {run.status === 'finished' ? formatStart(run.startedAt) : run.status}
    </Typography>
  );
  return (
    <li>
      <ProjectRow
        isNested
        name={run.name}
        detail={detail}
        isSelected={isSelected}
        consequence="The run and its result will be removed from the project."
        onOpen={() => workbench.openRun(run.id)}
        onRename={(name) => workbench.renameRun(run.id, name)}
        onDelete={() => workbench.deleteRun(run.id)}
      />
    </li>
  );
}

interface Props {
  readonly study: StudySummary;
  readonly runs: readonly RunSummary[];
}

/** A study with its runs beneath it. */
export function StudyEntry({ study, runs }: Props) {
  const workbench = useWorkbench();
  const isSelected = useWorkbenchState(({ open }) => open?.studyId === study.id && !open.runId);
  const [listedCount, setListedCount] = useState(RUNS_AT_FIRST);
  const withRuns = runs.length === 0 ? '' : ` and its ${runs.length === 1 ? 'run' : `${runs.length} runs`}`;
  return (
    <Box component="li" sx={{ mb: 0.5 }}>
      <ProjectRow
        name={study.name}
        isSelected={isSelected}
        consequence={`The study${withRuns} will be removed from the project.`}
        onOpen={() => workbench.openStudy(study.id)}
        onRename={(name) => workbench.renameStudy(study.id, name)}
        onDelete={() => workbench.deleteStudy(study.id)}
      />
      <Box component="ul" aria-label={`Runs of ${study.name}`} sx={{ listStyle: 'none', p: 0 }}>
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
