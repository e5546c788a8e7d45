import { Alert, Button, Snackbar, Stack, Typography } from '@mui/material';
import { useEffect } from 'react';
import { isDesktop } from '../connection/transport.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { stepHistory } from '../workbench/item-actions.ts';

const NEWS_MILLISECONDS = 8000;
const PLACE = {
  anchorOrigin: { vertical: 'bottom', horizontal: 'center' },
  sx: { mb: 8, maxWidth: 720 },
} as const;

/** A failure stays until it is closed; other news goes by itself. */
export function Messages() {
  const workbench = useWorkbench();
  const notice = useWorkbenchState((state) => state.notice);
  const news = useWorkbenchState((state) => state.news);
  if (notice) {
    return (
      <Snackbar open {...PLACE}>
        <Alert severity="error" elevation={4} onClose={() => workbench.dismissNotice()}>
          {notice}
        </Alert>
      </Snackbar>
    );
  }
  if (!news) return null;
  const undo = <Button onClick={() => stepHistory(workbench, 'undo')}>Undo</Button>;
  return (
    <Snackbar
      key={news.text}
      open
      {...PLACE}
      autoHideDuration={NEWS_MILLISECONDS}
      onClose={() => workbench.dismissNews()}
    >
      <Alert role="status" severity="success" elevation={4} action={news.offersUndo ? undo : undefined}>
        {news.text}
      </Alert>
    </Snackbar>
  );
}

export function SaveStatus() {
  const workbench = useWorkbench();
  const hasUnsaved = useWorkbenchState((state) => state.hasUnsaved);
  useEffect(() => {
    // A browser drops a request that is under way; in the desktop app it has arrived already.
    const warn = (event: BeforeUnloadEvent) => {
      if (hasUnsaved || (!workbench.isSaved && !isDesktop())) event.preventDefault();
    };
    addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [workbench, hasUnsaved]);
  return (
    <Stack direction="row" spacing={1} sx={{ alignItems: 'center', alignSelf: 'end', height: 28, px: 1.5 }}>
      <Typography variant="caption" color={hasUnsaved ? 'error' : 'textSecondary'}>
        {hasUnsaved ? 'Your last edits are not saved' : 'All edits saved'}
      </Typography>
      {hasUnsaved && (
        <Button sx={{ height: 22 }} onClick={() => workbench.attempt(() => workbench.save())}>
          Try again
        </Button>
      )}
    </Stack>
  );
}
