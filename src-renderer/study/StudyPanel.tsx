import { Alert, Box, Stack, Tab, Tabs, Typography } from '@mui/material';
import { Download } from 'lucide-react';
import { useMemo, useRef } from 'react';
import { flushSync } from 'react-dom';
import type { Study } from '../../src-core/study/schema.ts';
import { download } from '../controls/download.ts';
import { ErrorBoundary } from '../controls/ErrorBoundary.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { useOpenName, useWorkbench } from '../workbench/context.ts';
import { type OpenItem, parseDraft } from '../workbench/state.ts';
import { EditedStudy, type TabProps } from './editing.ts';
import { type EditorHandle, JsonEditor } from './JsonEditor.tsx';
import { Parameters } from './Parameters.tsx';
import { StudyFooter } from './StudyFooter.tsx';
import { EDITORS, FILE_TAB, showTab, type TabName, useTab } from './tabs.ts';

function EditorTab({ tab, edited }: { readonly tab: keyof typeof EDITORS; readonly edited?: TabProps }) {
  const Editor = EDITORS[tab];
  if (!edited) return <Alert severity="info">The study file cannot be read. Mend it under Study file.</Alert>;
  return (
    <EditedStudy value={edited}>
      <ErrorBoundary retryOn={edited.study}>
        <Editor {...edited} />
      </ErrorBoundary>
    </EditedStudy>
  );
}

export function StudyPanel({ open }: { readonly open: OpenItem }) {
  const workbench = useWorkbench();
  const name = useOpenName();
  const tab = useTab();
  const editor = useRef<EditorHandle>(null);
  const { source, problem } = open;
  const isReadOnly = open.runId !== undefined;
  const study = useMemo(() => parseDraft(source) as Study | undefined, [source]);
  const edited = useMemo(() => study && { study, problem, isReadOnly }, [study, problem, isReadOnly]);

  const revealProblem = () => {
    flushSync(() => showTab(FILE_TAB));
    editor.current?.revealProblem();
  };

  return (
    <Stack component="section" aria-label="Study" sx={{ minWidth: 0 }}>
      <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', height: 38, pl: 2, pr: 1, pt: '6px' }}>
        <Typography variant="h2" noWrap title={name} sx={{ flex: 1 }}>
          {name}
        </Typography>
        <IconAction
          label="Export study file"
          onClick={() => download(`${name}.json`, 'application/json', [source])}
        >
          <Download />
        </IconAction>
      </Stack>
      <Tabs
        value={tab}
        aria-label="Parts of the study"
        onChange={(_event, chosen: TabName) => showTab(chosen)}
      >
        {[...Object.keys(EDITORS), FILE_TAB].map((label) => (
          <Tab key={label} value={label} label={label} />
        ))}
      </Tabs>
      {tab === FILE_TAB ? (
        <Stack role="tabpanel" aria-label={tab} sx={{ flex: 1, minHeight: 0 }}>
          <JsonEditor
            ref={editor}
            source={source}
            problem={problem}
            isReadOnly={isReadOnly}
            onChange={(text) => workbench.editSource(text)}
          />
        </Stack>
      ) : (
        <Box
          key={tab}
          role="tabpanel"
          aria-label={tab}
          sx={{ flex: 1, minHeight: 0, overflowY: 'auto', px: 2, py: 1.5 }}
        >
          <EditorTab tab={tab} edited={edited} />
        </Box>
      )}
      <Box
        sx={{
          flex: 'none',
          maxHeight: '28%',
          overflowY: 'auto',
          px: 2,
          py: 1,
          borderTop: 1,
          borderColor: 'divider',
        }}
      >
        <Typography variant="h3" color="textSecondary" sx={{ mb: 1 }}>
          Parameters
        </Typography>
        <Parameters study={study} isReadOnly={isReadOnly} />
      </Box>
      <StudyFooter open={open} name={name} onRevealProblem={revealProblem} />
    </Stack>
  );
}
