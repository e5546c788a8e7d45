import { Alert, Box, Snackbar } from '@mui/material';
import { useEffect } from 'react';
import { JobBar } from '../jobs/JobBar.tsx';
import { ProjectPanel } from '../project/ProjectPanel.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { Workspace } from './Workspace.tsx';

function Notice() {
  const workbench = useWorkbench();
  const notice = useWorkbenchState((state) => state.notice);
  if (!notice) return null;
  return (
    <Snackbar open anchorOrigin={{ vertical: 'bottom', horizontal: 'center' }} sx={{ mb: 8, maxWidth: 720 }}>
      <Alert severity="error" elevation={4} onClose={() => workbench.dismissNotice()}>
        {notice}
      </Alert>
    </Snackbar>
  );
}

export function App() {
  const projectName = useWorkbenchState((state) => state.overview?.name);
  useEffect(() => {
    document.title = projectName ? `${projectName} – Rephase` : 'Rephase';
  }, [projectName]);

  return (
    <Box
      sx={{
        display: 'grid',
        gridTemplate: 'minmax(0, 1fr) auto / 236px minmax(0, 1fr)',
        height: '100vh',
        minWidth: 1000,
      }}
    >
      <ProjectPanel />
      <Box component="main" sx={{ bgcolor: 'background.paper', borderLeft: 1, borderColor: 'divider' }}>
        <Workspace />
      </Box>
      <JobBar />
      <Notice />
    </Box>
  );
}
