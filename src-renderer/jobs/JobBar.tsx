import { Box, Button, LinearProgress, Stack, Tooltip, Typography } from '@mui/material';
import type { PropsWithChildren } from 'react';
import { formatDuration } from '../../src-core/formats/quantities.ts';
import { describeQueue } from '../../src-main/api/clusters.ts';
import type { FitJob } from '../../src-main/api/fits.ts';
import type { Job } from '../../src-main/api/records.ts';
import { confirmLoss } from '../project/dialogs.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';

const BUTTON = { height: 22, flex: 'none' };

function Row({ name, children }: PropsWithChildren<{ readonly name: string }>) {
  return (
    <Stack
      direction="row"
      spacing={1.5}
      role="group"
      aria-label={name}
      sx={{ alignItems: 'center', height: 28 }}
    >
      <Typography variant="body2" noWrap sx={{ width: 212, flex: 'none' }}>
        {name}
      </Typography>
      {children}
    </Stack>
  );
}

function FitRow({ job: { fitId: id, name, stage } }: { readonly job: FitJob }) {
  const workbench = useWorkbench();
  return (
    <Row name={name}>
      <LinearProgress aria-label="Progress" sx={{ width: 280, flex: 'none', borderRadius: 1 }} />
      <Typography variant="caption" color="textSecondary" sx={{ minWidth: 170, flex: 'none' }}>
        {stage}
      </Typography>
      <Button sx={BUTTON} onClick={() => workbench.attempt(() => workbench.call('fit.stop', { id }))}>
        Stop and keep
      </Button>
    </Row>
  );
}

function JobRow({ job }: { readonly job: Job }) {
  const workbench = useWorkbench();
  const { runId: id, queue } = job;
  const percent = Math.floor(100 * job.fraction);
  const request = (channel: 'run.keep' | 'run.resubmit') =>
    workbench.attempt(() => workbench.call(channel, { id }));
  const cancel = async () => {
    const loss = `Its jobs on ${queue?.cluster} will be cancelled, and their files removed.`;
    if (!queue || (await confirmLoss(`Cancel the run of “${job.name}”?`, loss, 'Cancel the run')))
      await workbench.cancelRun(id);
  };
  return (
    <Row name={job.name}>
      <LinearProgress
        aria-label="Progress"
        variant="determinate"
        value={percent}
        sx={{ width: queue ? 140 : 280, flex: 'none', borderRadius: 1 }}
      />
      <Typography
        variant="caption"
        color="textSecondary"
        sx={{ minWidth: 170, flex: 'none', fontVariantNumeric: 'tabular-nums' }}
      >
        {queue
          ? `${queue.cluster}: ${describeQueue(queue)}`
          : `${percent} %, about ${formatDuration(Math.max(1, job.secondsLeft))} left`}
      </Typography>
      <Button sx={BUTTON} onClick={cancel}>
        Cancel
      </Button>
      {job.revision > 0 && (
        <Button sx={BUTTON} onClick={() => request('run.keep')}>
          Stop and keep
        </Button>
      )}
      {queue && queue.failed > 0 && (
        <Button sx={BUTTON} color="warning" onClick={() => request('run.resubmit')}>
          Resubmit failed
        </Button>
      )}
      {queue?.problem && (
        <Tooltip title={queue.problem} describeChild>
          <Typography
            role="alert"
            tabIndex={0}
            variant="caption"
            color="warning"
            noWrap
            sx={{ flex: 1, width: 0 }}
          >
            {queue.problem}
          </Typography>
        </Tooltip>
      )}
    </Row>
  );
}

export function JobBar() {
  const jobs = useWorkbenchState((state) => state.jobs);
  const fitJobs = useWorkbenchState((state) => state.fitJobs);
  return (
    <Box
      component="section"
      aria-label="Jobs"
      sx={{
        flex: 1,
        minWidth: 0,
        px: 1.5,
        maxHeight: 113,
        overflowY: 'auto',
      }}
    >
      {jobs.map((job) => (
        <JobRow key={job.runId} job={job} />
      ))}
      {fitJobs.map((job) => (
        <FitRow key={job.fitId} job={job} />
      ))}
      {jobs.length + fitJobs.length === 0 && (
        <Typography variant="caption" component="p" color="textSecondary" sx={{ lineHeight: '28px' }}>
          No runs in progress
        </Typography>
      )}
    </Box>
  );
}
