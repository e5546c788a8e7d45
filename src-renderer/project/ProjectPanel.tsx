import {
  Box,
  ListItemButton,
  OutlinedInput,
  Stack,
  Tooltip,
  IconButton,
  useColorScheme,
  useTheme,
} from '@mui/material';
import { ChartSpline, FileInput, LayoutGrid, Moon, Redo2, Share2, Sun, Undo2 } from 'lucide-react';
import { useState } from 'react';
import iconUrl from '../../assets/icons/icon.svg';
import { describeCommand } from '../../src-main/api/commands.ts';
import { INDEPENDENT_KINDS, type Overview, summariesOf } from '../../src-main/api/items.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { importMeasurement } from '../measurement/file-kind.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { importStudy } from '../workbench/study-files.ts';
import { performCommand, shortcutOf } from './commands.ts';
import { takeFiles } from './file-handlers.ts';
import { ItemSection, type KindViews } from './ItemSection.tsx';
import { pickFiles } from './pick-files.ts';
import { ProjectMenu } from './ProjectMenu.tsx';

/** A project with more items than this gets a field to find them by name. */
const FEW_ITEMS = 12;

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

function HistoryButton({ direction }: { readonly direction: 'undo' | 'redo' }) {
  const workbench = useWorkbench();
  const step = useWorkbenchState(({ overview, hasUnsaved }) =>
    hasUnsaved && direction === 'undo' ? 'the unsaved edits' : overview?.[direction],
  );
  const { label } = describeCommand(direction);
  return (
    <Tooltip
      describeChild
      title={step ? `${label} ${step} (${shortcutOf(direction)})` : `Nothing to ${direction}`}
    >
      <span>
        <IconButton aria-label={label} disabled={!step} onClick={() => performCommand(workbench, direction)}>
          {direction === 'undo' ? <Undo2 /> : <Redo2 />}
        </IconButton>
      </span>
    </Tooltip>
  );
}

function ItemList({ overview, views }: { readonly overview: Overview; readonly views: KindViews }) {
  const [filter, setFilter] = useState('');
  const count = INDEPENDENT_KINDS.reduce((sum, kind) => sum + summariesOf(overview, kind).length, 0);
  return (
    <>
      {(count > FEW_ITEMS || filter) && (
        <OutlinedInput
          type="search"
          placeholder="Find by name"
          value={filter}
          inputProps={{ 'aria-label': 'Find by name' }}
          onChange={(event) => setFilter(event.target.value)}
          sx={{ flex: 'none', mx: 0.5, mt: 1 }}
        />
      )}
      <Box sx={{ flex: 1, overflowY: 'auto', mt: 0.75, borderTop: 1, borderColor: 'divider' }}>
        {INDEPENDENT_KINDS.map((kind) => (
          <ItemSection key={kind} kind={kind} view={views[kind]} overview={overview} filter={filter} />
        ))}
      </Box>
    </>
  );
}

export function ProjectPanel({ views }: { readonly views: KindViews }) {
  const workbench = useWorkbench();
  const overview = useWorkbenchState((state) => state.overview);
  const showsGallery = useWorkbenchState((state) => !state.selected);
  const importStudies = () =>
    pickFiles(['.json', '.dat'], (files) => takeFiles(files, workbench, importStudy));
  const importMeasurements = () => pickFiles([], (files) => takeFiles(files, workbench, importMeasurement));
  return (
    <Stack component="nav" aria-label="Project" sx={{ px: 0.75 }}>
      <Stack direction="row" spacing={0.25} sx={{ flex: 'none', alignItems: 'center', height: 44, pl: 0.75 }}>
        <img src={iconUrl} alt="" width={20} height={20} />
        <ProjectMenu />
      </Stack>
      <Stack
        direction="row"
        sx={{ flex: 'none', px: 0.375, pb: 0.5, mb: 0.5, borderBottom: 1, borderColor: 'divider' }}
      >
        <HistoryButton direction="undo" />
        <HistoryButton direction="redo" />
        <IconAction
          label="Save a copy to share"
          onClick={() => performCommand(workbench, 'share-project')}
          sx={{ ml: 'auto' }}
        >
          <Share2 />
        </IconAction>
        <ThemeSwitch />
      </Stack>
      <ListItemButton selected={showsGallery} onClick={() => workbench.showGallery()} sx={COMMAND_STYLE}>
        <LayoutGrid /> Examples
      </ListItemButton>
      <ListItemButton onClick={importStudies} sx={COMMAND_STYLE}>
        <FileInput /> Import study…
      </ListItemButton>
      <ListItemButton onClick={importMeasurements} sx={COMMAND_STYLE}>
        <ChartSpline /> Import measurement…
      </ListItemButton>
      {overview && <ItemList key={overview.opening} overview={overview} views={views} />}
    </Stack>
  );
}
