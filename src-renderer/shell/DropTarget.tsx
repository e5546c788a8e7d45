import { alpha, Box, Paper, Typography, useTheme } from '@mui/material';
import { Fragment, useEffect, useState } from 'react';
import { FILE_HANDLERS, takeFiles } from '../project/file-handlers.ts';
import { useWorkbench } from '../workbench/context.ts';

const MOST_EXTENSIONS = 5;

function listExtensions(extensions: readonly string[]): string {
  return extensions.slice(0, MOST_EXTENSIONS).join(' ') + (extensions.length > MOST_EXTENSIONS ? ' …' : '');
}

/** Takes files dropped anywhere on the window, and says meanwhile what will become of them. */
export function DropTarget() {
  const workbench = useWorkbench();
  const { palette } = useTheme();
  // Entering an element comes before leaving the last, so the count is zero only outside the window.
  const [depth, setDepth] = useState(0);
  useEffect(() => {
    const listening = new AbortController();
    const listen = (
      type: 'dragenter' | 'dragleave' | 'dragover' | 'drop',
      react?: (files: FileList) => void,
    ) => {
      const handle = (event: DragEvent) => {
        if (!event.dataTransfer?.types.includes('Files')) return;
        event.preventDefault();
        event.stopPropagation();
        react?.(event.dataTransfer.files);
      };
      addEventListener(type, handle, { capture: true, signal: listening.signal });
    };
    listen('dragenter', () => setDepth((count) => count + 1));
    listen('dragleave', () => setDepth((count) => Math.max(0, count - 1)));
    listen('dragover');
    listen('drop', (files) => {
      setDepth(0);
      void takeFiles(Array.from(files), workbench);
    });
    return () => listening.abort();
  }, [workbench]);

  if (depth === 0) return null;
  return (
    <Box
      sx={{
        position: 'fixed',
        inset: 8,
        zIndex: 'tooltip',
        display: 'grid',
        placeItems: 'center',
        pointerEvents: 'none',
        border: `2px dashed ${palette.primary.main}`,
        borderRadius: 2,
        bgcolor: alpha(palette.background.default, 0.8),
      }}
    >
      <Paper elevation={4} sx={{ px: 4, py: 3 }}>
        <Typography variant="h1">Drop files here</Typography>
        <Box sx={{ display: 'grid', gridTemplateColumns: 'auto auto', gap: '6px 24px', mt: 1.5 }}>
          {FILE_HANDLERS.map(({ description, extensions }) => (
            <Fragment key={description}>
              <Typography>{description}</Typography>
              <Typography color="textSecondary">{listExtensions(extensions)}</Typography>
            </Fragment>
          ))}
        </Box>
      </Paper>
    </Box>
  );
}
