import { Alert, Box, Button, Stack, Typography } from '@mui/material';
import { Download, Play, Square } from 'lucide-react';
import { formatDuration } from '../../src-core/formats/quantities.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import { download } from '../controls/download.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { useKeptFit, usePreview } from './hooks.ts';
import { Outcome } from './Outcome.tsx';
import { Parameters } from './Parameters.tsx';
import { Search } from './Search.tsx';
import { Targets } from './Targets.tsx';

function Footer({ id, seconds }: { readonly id: number; readonly seconds?: number }) {
  const workbench = useWorkbench();
  const isRunning = useWorkbenchState(({ fitJobs }) => fitJobs.some(({ fitId }) => fitId === id));
  const request = () => workbench.change(() => workbench.call(isRunning ? 'fit.stop' : 'fit.start', { id }));
  return (
    <Stack
      direction="row"
      sx={{ flex: 'none', alignItems: 'center', px: 2, height: 44, borderTop: 1, borderColor: 'divider' }}
    >
      <Typography variant="caption" color="textSecondary" sx={{ flex: 1 }}>
        {seconds !== undefined && `Takes roughly ${formatDuration(Math.max(1, seconds))} on one core.`}
      </Typography>
      <Button
        variant={isRunning ? 'outlined' : 'contained'}
        startIcon={isRunning ? <Square /> : <Play />}
        onClick={request}
      >
        {isRunning ? 'Stop and keep' : 'Fit'}
      </Button>
    </Stack>
  );
}

/** A fit: its targets, parameters and search, beside data, model and residual. */
export function FitPage({ id }: { readonly id: number }) {
  const name = useWorkbenchState(({ overview }) => overview?.fits.find((own) => own.id === id)?.name) ?? '';
  const { fit, saved, edit, problem: unreadable } = useKeptFit(id);
  const { value: preview, problem, isCurrent } = usePreview(id, saved);
  if (!fit)
    return (
      unreadable && (
        <Alert severity="error" sx={{ m: 2 }}>
          {unreadable.message}
        </Alert>
      )
    );
  const shared = { fit, edit, problem };
  const saveFile = () => download(`${name}.json`, 'application/json', [formatStudyText({ name, ...fit })]);
  return (
    <Box sx={{ display: 'grid', gridTemplate: 'minmax(0, 1fr) / 460px minmax(0, 1fr)', height: 1 }}>
      <Stack
        component="section"
        aria-label="Fit"
        aria-busy={!isCurrent}
        sx={{ borderRight: 1, borderColor: 'divider' }}
      >
        <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', height: 44, pl: 2, pr: 1 }}>
          <Typography variant="h2" noWrap title={fit.description ?? name} sx={{ flex: 1 }}>
            {name}
          </Typography>
          <IconAction label="Save as a fit file, with its data" onClick={saveFile}>
            <Download />
          </IconAction>
        </Stack>
        <Box sx={{ flex: 1, overflowY: 'auto', px: 2, pb: 2 }}>
          <Targets {...shared} />
          <Parameters {...shared} preview={preview} />
          <Search {...shared} />
        </Box>
        {problem && (
          <Alert severity="error" sx={{ flex: 'none', mx: 2, my: 1 }}>
            {problem.message}
          </Alert>
        )}
        <Footer id={id} seconds={problem ? undefined : preview?.seconds} />
      </Stack>
      <Outcome
        {...{ id, name, edit, preview }}
        source={saved}
        isPreviewStale={!isCurrent || problem !== undefined}
      />
    </Box>
  );
}
