import { Box, Stack, Typography } from '@mui/material';
import { Download } from 'lucide-react';
import { useMemo, useRef, useState } from 'react';
import { download } from '../controls/download.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { useOpenName, useWorkbench } from '../workbench/context.ts';
import { type OpenItem, parseDraft } from '../workbench/state.ts';
import { type EditorHandle, JsonEditor } from './JsonEditor.tsx';
import { Parameters } from './Parameters.tsx';
import { StudyFooter } from './StudyFooter.tsx';

/** The study's description, which stays while the text is briefly not JSON. */
function useDescription(study: Record<string, unknown> | undefined): string {
  const [description, setDescription] = useState('');
  const current = typeof study?.description === 'string' ? study.description : '';
  if (study && current !== description) setDescription(current);
  return description;
}

export function StudyPanel({ open }: { readonly open: OpenItem }) {
  const workbench = useWorkbench();
  const name = useOpenName();
  const editor = useRef<EditorHandle>(null);
  const study = useMemo(() => parseDraft(open.source), [open.source]);
  const description = useDescription(study);
  const isReadOnly = open.runId !== undefined;

  return (
    <Stack
      component="section"
      aria-label="Study"
      sx={{ minWidth: 0, borderRight: 1, borderColor: 'divider' }}
    >
      <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', height: 44, pl: 2, pr: 1 }}>
        <Typography variant="h2" noWrap title={name} sx={{ flex: 1 }}>
          {name}
        </Typography>
        <IconAction
          label="Export study file"
          onClick={() => download(`${name}.json`, 'application/json', [open.source])}
        >
          <Download />
        </IconAction>
      </Stack>
      <Box sx={{ flex: 'none', maxHeight: '50%', overflowY: 'auto', px: 2, pb: 1.5 }}>
        {description && (
          <Typography variant="body2" color="textSecondary" sx={{ mb: 2, overflowWrap: 'anywhere' }}>
            {description}
          </Typography>
        )}
        <Typography variant="h3" color="textSecondary" sx={{ mb: 1 }}>
          Parameters
        </Typography>
        <Parameters study={study} isReadOnly={isReadOnly} />
      </Box>
      <Typography
        variant="h3"
        color="textSecondary"
        sx={{ px: 2, pt: 1.5, pb: 0.75, borderTop: 1, borderColor: 'divider' }}
      >
        Study file
      </Typography>
      <JsonEditor
        ref={editor}
        source={open.source}
        problem={open.problem}
        isReadOnly={isReadOnly}
        onChange={(source) => workbench.editSource(source)}
      />
      <StudyFooter open={open} name={name} onRevealProblem={() => editor.current?.revealProblem()} />
    </Stack>
  );
}
