import { Box, Stack } from '@mui/material';
import { useEffect } from 'react';
import { Gallery } from '../gallery/Gallery.tsx';
import { JobBar } from '../jobs/JobBar.tsx';
import { DialogHost } from '../project/dialog-host.tsx';
import { ProjectPanel } from '../project/ProjectPanel.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { DropTarget } from './DropTarget.tsx';
import { KIND_VIEWS } from './kind-views.ts';
import { Messages, SaveStatus } from './Messages.tsx';
import { listenForCommands } from './shortcuts.ts';

function SelectedPage() {
  const selected = useWorkbenchState((state) => state.selected);
  if (!selected) return <Gallery />;
  const { Page } = KIND_VIEWS[selected.kind];
  return Page && <Page id={selected.id} />;
}

export function App() {
  const workbench = useWorkbench();
  const projectName = useWorkbenchState((state) => state.overview?.name);
  useEffect(() => {
    document.title = projectName ? `${projectName} – Rephase` : 'Rephase';
  }, [projectName]);
  useEffect(() => workbench.gestures.watch(), [workbench]);
  useEffect(() => listenForCommands(workbench), [workbench]);

  return (
    <Box
      sx={{
        display: 'grid',
        gridTemplate: 'minmax(0, 1fr) auto / 236px minmax(0, 1fr)',
        height: '100vh',
        minWidth: 1000,
      }}
    >
      <ProjectPanel views={KIND_VIEWS} />
      <Box component="main" sx={{ bgcolor: 'background.paper', borderLeft: 1, borderColor: 'divider' }}>
        <SelectedPage />
      </Box>
      <Stack direction="row" sx={{ gridColumn: '1 / -1', borderTop: 1, borderColor: 'divider' }}>
        <JobBar />
        <SaveStatus />
      </Stack>
      <Messages />
      <DialogHost />
      <DropTarget />
    </Box>
  );
}
