import { Alert, Button, Stack, Typography } from '@mui/material';
import { CopyPlus, History, Play } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatBytes, formatDuration } from '../../src-core/formats/quantities.ts';
import type { Estimate } from '../../src-main/api/records.ts';
import { RunOn, runWhereChosen } from '../cluster/RunOn.tsx';
import { useWorkbench } from '../workbench/context.ts';
import { restoreRun } from '../workbench/item-actions.ts';
import type { OpenItem } from '../workbench/state.ts';

function describeCost({ isLive, seconds, bytes }: Estimate): string {
  if (isLive) return 'Live result. Run keeps it.';
  return `Takes about ${formatDuration(seconds)} on one core, ${formatBytes(bytes)}`;
}

function Bar({ text, children }: { readonly text?: string; readonly children: ReactNode }) {
  return (
    <Stack
      direction="row"
      spacing={1}
      sx={{ flex: 'none', alignItems: 'center', px: 2, height: 44, borderTop: 1, borderColor: 'divider' }}
    >
      <Typography variant="caption" color="textSecondary" sx={{ flex: 1, minWidth: 120, lineHeight: 1.2 }}>
        {text}
      </Typography>
      {children}
    </Stack>
  );
}

interface Props {
  readonly open: OpenItem;
  readonly name: string;
  onRevealProblem(): void;
}

/** The next step: mend the study, run it, or carry on from a run. */
export function StudyFooter({ open, name, onRevealProblem }: Props) {
  const workbench = useWorkbench();
  const { problem, estimate, runId } = open;
  if (runId) {
    return (
      <Bar text="The study as it was run. It cannot be changed.">
        <Button variant="outlined" startIcon={<History />} onClick={() => restoreRun(workbench, runId)}>
          Restore study
        </Button>
        <Button
          variant="outlined"
          startIcon={<CopyPlus />}
          onClick={() => workbench.addStudy(open.source, name)}
        >
          Edit a copy
        </Button>
      </Bar>
    );
  }
  const reveal = (
    <Button color="inherit" onClick={onRevealProblem}>
      Show
    </Button>
  );
  return (
    <>
      {problem && (
        <Alert
          square
          severity="error"
          action={problem.place && reveal}
          sx={{ flex: 'none', maxHeight: '25%', overflowY: 'auto' }}
        >
          {problem.message}
        </Alert>
      )}
      <Bar text={estimate && describeCost(estimate)}>
        <RunOn />
        <Button
          variant="contained"
          startIcon={<Play />}
          disabled={problem?.code === 'invalid-input'}
          onClick={() => runWhereChosen(workbench, open.studyId)}
        >
          Run
        </Button>
      </Bar>
    </>
  );
}
