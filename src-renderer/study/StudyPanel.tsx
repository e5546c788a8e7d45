import { Alert, Box, Stack, Tab, Tabs } from '@mui/material';
import { memo, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import type { Study } from '../../src-core/study/schema.ts';
import { ErrorBoundary } from '../controls/ErrorBoundary.tsx';
import { FAULT_MARK } from '../forms/FormRow.tsx';
import { useOpenName, useWorkbench } from '../workbench/context.ts';
import { type OpenItem, parseDraft } from '../workbench/state.ts';
import { EditedStudy, type TabProps } from './editing.ts';
import { type EditorHandle, JsonEditor } from './JsonEditor.tsx';
import { Parameters } from './Parameters.tsx';
import { StudyFooter } from './StudyFooter.tsx';
import { StudyHeader } from './StudyHeader.tsx';
import { EDITORS, FILE_TAB, showTab, tabFor, type TabName, useTab } from './tabs.ts';
import { UnhurriedEditor } from './UnhurriedEditor.tsx';

/** While the text is not JSON, the last study that was stays in sight and cannot be edited, so that nothing jumps. */
function useEdited({ source, problem, runId }: OpenItem): TabProps & { readonly isReadable: boolean } {
  const current = useMemo(() => parseDraft(source) as Study | undefined, [source]);
  const [last, setLast] = useState(current ?? ({} as Study));
  if (current && current !== last) setLast(current);
  const study = current ?? last;
  const isReadable = current !== undefined;
  return useMemo(
    () => ({ study, problem, isReadable, isReadOnly: runId !== undefined || !isReadable }),
    [study, problem, isReadable, runId],
  );
}

/** Scrolls to the field that shows a fault, and tells whether there is one. */
function focusFault(panel: HTMLElement | null): boolean {
  const message = panel?.querySelector(`[${FAULT_MARK}]`);
  const input = panel?.querySelector<HTMLElement>('input[aria-invalid=true]');
  (message ?? input)?.scrollIntoView({ block: 'center' });
  input?.focus();
  return Boolean(message ?? input);
}

/** Tabs measure themselves whenever they are drawn, which forces a layout. */
const TabBar = memo(function TabBar({ tab }: { readonly tab: TabName }) {
  return (
    <Tabs value={tab} aria-label="Parts of the study" onChange={(_event, chosen: TabName) => showTab(chosen)}>
      {[...Object.keys(EDITORS), FILE_TAB].map((label) => (
        <Tab key={label} value={label} label={label} />
      ))}
    </Tabs>
  );
});

export function StudyPanel({ open }: { readonly open: OpenItem }) {
  const workbench = useWorkbench();
  const name = useOpenName();
  const tab = useTab();
  const panel = useRef<HTMLElement>(null);
  const editor = useRef<EditorHandle>(null);
  const edited = useEdited(open);
  const { source, problem } = open;
  const Editor = tab === FILE_TAB ? undefined : EDITORS[tab];

  const revealProblem = () => {
    if (tab !== FILE_TAB && edited.isReadable) {
      flushSync(() => showTab(tabFor(problem?.place?.path ?? []) ?? tab));
      if (focusFault(panel.current)) return;
    }
    flushSync(() => showTab(FILE_TAB));
    editor.current?.revealProblem();
  };

  return (
    <EditedStudy value={edited}>
      <Stack ref={panel} component="section" aria-label="Study" sx={{ minWidth: 0 }}>
        <StudyHeader name={name} source={source} />
        <TabBar tab={tab} />
        {Editor ? (
          <Box
            key={tab}
            role="tabpanel"
            aria-label={tab}
            sx={{ flex: 1, minHeight: 0, overflowY: 'auto', px: 2, py: 1.5 }}
          >
            <ErrorBoundary retryOn={edited.study}>
              {edited.isReadable ? (
                <UnhurriedEditor Editor={Editor} edited={edited} />
              ) : (
                <Alert severity="info">The study file cannot be read. Mend it under Study file.</Alert>
              )}
            </ErrorBoundary>
          </Box>
        ) : (
          <Stack role="tabpanel" aria-label={tab} sx={{ flex: 1, minHeight: 0 }}>
            <JsonEditor
              ref={editor}
              source={source}
              problem={problem}
              isReadOnly={open.runId !== undefined}
              onChange={(text) => workbench.editSource(text)}
            />
          </Stack>
        )}
        <ErrorBoundary retryOn={edited.study}>
          <Parameters />
        </ErrorBoundary>
        <StudyFooter open={open} name={name} onRevealProblem={revealProblem} />
      </Stack>
    </EditedStudy>
  );
}
