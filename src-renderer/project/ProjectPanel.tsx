import { Box, ListItemButton, Stack, Typography, useColorScheme, useTheme } from '@mui/material';
import { group } from 'd3-array';
import { FileInput, LayoutGrid, Moon, Sun } from 'lucide-react';
import { type ChangeEvent, useRef } from 'react';
import iconUrl from '../../assets/icons/icon.svg';
import { IconAction } from '../controls/IconAction.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { StudyEntry } from './StudyEntry.tsx';

const COMMAND_STYLE = {
  flex: 'none',
  height: 28,
  gap: 1,
  px: 1,
  borderRadius: 1,
  typography: 'body2',
} as const;

function ThemeSwitch() {
  const { setMode } = useColorScheme();
  const isDark = useTheme().palette.mode === 'dark';
  return (
    <IconAction
      label={isDark ? 'Light theme' : 'Dark theme'}
      onClick={() => setMode(isDark ? 'light' : 'dark')}
    >
      {isDark ? <Sun /> : <Moon />}
    </IconAction>
  );
}

function ImportCommand() {
  const workbench = useWorkbench();
  const input = useRef<HTMLInputElement>(null);
  const importFiles = async ({ target }: ChangeEvent<HTMLInputElement>) => {
    for (const file of Array.from(target.files ?? [])) await workbench.importStudy(file);
    // Otherwise choosing the same file again would be no change.
    target.value = '';
  };
  return (
    <>
      <ListItemButton onClick={() => input.current?.click()} sx={COMMAND_STYLE}>
        <FileInput /> Import study…
      </ListItemButton>
      <input ref={input} hidden multiple type="file" accept=".json,application/json" onChange={importFiles} />
    </>
  );
}

export function ProjectPanel() {
  const workbench = useWorkbench();
  const overview = useWorkbenchState((state) => state.overview);
  const showsGallery = useWorkbenchState((state) => !state.open);
  const runsByStudy = group(overview?.runs ?? [], (run) => run.studyId);
  return (
    <Stack component="nav" aria-label="Project" sx={{ px: 0.75 }}>
      <Stack direction="row" spacing={1} sx={{ flex: 'none', alignItems: 'center', height: 44, pl: 0.75 }}>
        <img src={iconUrl} alt="" width={20} height={20} />
        <Typography variant="h2" noWrap title={overview?.path} sx={{ flex: 1 }}>
          {overview?.name}
        </Typography>
        <ThemeSwitch />
      </Stack>
      <ListItemButton selected={showsGallery} onClick={() => workbench.showGallery()} sx={COMMAND_STYLE}>
        <LayoutGrid /> Examples
      </ListItemButton>
      <ImportCommand />
      <Typography variant="h3" color="textSecondary" sx={{ px: 1, pt: 2, pb: 0.75 }}>
        Studies
      </Typography>
      {overview?.studies.length === 0 && (
        <Typography variant="caption" color="textSecondary" sx={{ px: 1 }}>
          Pick an example or import a study file. Your studies and their runs are kept here.
        </Typography>
      )}
      <Box component="ul" aria-label="Studies" sx={{ listStyle: 'none', p: 0, m: 0, overflowY: 'auto' }}>
        {overview?.studies.map((study) => (
          <StudyEntry key={study.id} study={study} runs={runsByStudy.get(study.id) ?? []} />
        ))}
      </Box>
    </Stack>
  );
}
