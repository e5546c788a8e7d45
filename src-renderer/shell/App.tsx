import { Alert, Box, Snackbar } from '@mui/material';
import { useEffect } from 'react';
import { ErrorBoundary } from '../controls/ErrorBoundary.tsx';
import { Gallery } from '../gallery/Gallery.tsx';
import { JobBar } from '../jobs/JobBar.tsx';
import { ProjectPanel } from '../project/ProjectPanel.tsx';
import { ResultPanel } from '../result/ResultPanel.tsx';
import { StudyPanel } from '../study/StudyPanel.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';

function Workspace() {
  const open = useWorkbenchState((state) => state.open);
  if (!open) return <Gallery />;
  return (
    <Box
      sx={{
        display: 'grid',
        gridTemplate: 'minmax(0, 1fr) / clamp(340px, 30vw, 560px) minmax(0, 1fr)',
        height: 1,
      }}
    >
      <ErrorBoundary key={`study ${open.studyId} ${open.runId}`}>
        <StudyPanel open={open} />
      </ErrorBoundary>
      {/* The view of the result is kept while moving among one study's runs. */}
      <ResultPanel key={open.studyId} open={open} />
    </Box>
  );
}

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
