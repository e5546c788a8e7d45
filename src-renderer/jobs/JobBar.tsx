import { Box, Button, LinearProgress, Stack, Typography } from '@mui/material';
import { formatDuration } from '../../src-core/formats/quantities.ts';
import type { Job } from '../../src-main/api/records.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';

function JobRow({ job }: { readonly job: Job }) {
  const workbench = useWorkbench();
  const percent = Math.floor(100 * job.fraction);
  return (
    <Stack
      direction="row"
      spacing={1.5}
      role="group"
      aria-label={job.name}
      sx={{ alignItems: 'center', height: 28 }}
    >
      <Typography variant="body2" noWrap sx={{ width: 212 }}>
        {job.name}
      </Typography>
      <LinearProgress
        aria-label="Progress"
        variant="determinate"
        value={percent}
        sx={{ width: 280, borderRadius: 1 }}
      />
      <Typography
        variant="caption"
        color="textSecondary"
        sx={{ width: 170, fontVariantNumeric: 'tabular-nums' }}
      >
        {percent} %, about {formatDuration(Math.max(1, job.secondsLeft))} left
      </Typography>
      <Button sx={{ height: 22 }} onClick={() => workbench.cancelRun(job.runId)}>
        Cancel
      </Button>
    </Stack>
  );
}

export function JobBar() {
  const jobs = useWorkbenchState((state) => state.jobs);
  return (
    <Box
      component="section"
      aria-label="Jobs"
      sx={{
        flex: 1,
        px: 1.5,
        maxHeight: 113,
        overflowY: 'auto',
      }}
    >
      {jobs.map((job) => (
        <JobRow key={job.runId} job={job} />
      ))}
      {jobs.length === 0 && (
        <Typography variant="caption" component="p" color="textSecondary" sx={{ lineHeight: '28px' }}>
          No runs in progress
        </Typography>
      )}
    </Box>
  );
}
