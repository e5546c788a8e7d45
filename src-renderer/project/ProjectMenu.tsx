import { ButtonBase, Divider, ListSubheader, Menu, MenuItem, Typography } from '@mui/material';
import { ChevronDown } from 'lucide-react';
import { type MouseEvent, useState } from 'react';
import { type CommandName, describeCommand, FILE_MENU } from '../../src-main/api/commands.ts';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { performCommand, shortcutOf } from './commands.ts';
import { openPath, projectNameOf } from './project-actions.tsx';

const ASIDE = {
  variant: 'caption',
  color: 'textSecondary',
  noWrap: true,
  sx: { ml: 'auto', pl: 3 },
} as const;

/** The name of the folder that a file is in, which tells projects of the same name apart. */
function folderNameOf(path: string): string | undefined {
  return path.split(/[\\/]/).at(-2);
}

/** The project's name, which opens the same commands as the desktop app's File menu. */
export function ProjectMenu() {
  const workbench = useWorkbench();
  const overview = useWorkbenchState((state) => state.overview);
  const hasStudy = useWorkbenchState((state) => state.open !== undefined);
  const [anchor, setAnchor] = useState<HTMLElement>();
  const [recent, setRecent] = useState<readonly string[]>([]);
  const show = ({ currentTarget }: MouseEvent<HTMLElement>) => {
    setAnchor(currentTarget);
    void workbench.attempt(async () => setRecent(await workbench.call('project.recent', null)));
  };
  const close = () => setAnchor(undefined);
  const choosing = (action: () => unknown) => () => {
    close();
    action();
  };
  const commandEntry = (name: CommandName) => (
    <MenuItem
      key={name}
      disabled={name === 'export-study' && !hasStudy}
      onClick={choosing(() => performCommand(workbench, name))}
    >
      {describeCommand(name).label}
      <Typography aria-hidden {...ASIDE}>
        {shortcutOf(name)}
      </Typography>
    </MenuItem>
  );
  const recentEntry = (path: string) => (
    <MenuItem
      key={path}
      title={path}
      onClick={choosing(() => workbench.attempt(() => openPath(workbench, path)))}
    >
      <Typography variant="inherit" noWrap sx={{ flex: 'none', maxWidth: 220 }}>
        {projectNameOf(path)}
      </Typography>
      <Typography {...ASIDE}>{folderNameOf(path)}</Typography>
    </MenuItem>
  );
  const recentHeading = (
    <ListSubheader key="recent" sx={{ typography: 'h3', py: 0.75, bgcolor: 'transparent' }}>
      Recent projects
    </ListSubheader>
  );
  const groups = FILE_MENU.map((names) => names.map(commandEntry));
  if (recent.length > 0) groups.push([recentHeading, ...recent.map(recentEntry)]);

  return (
    <Typography variant="h2" sx={{ flex: 1, minWidth: 0 }}>
      <ButtonBase
        aria-haspopup="menu"
        title={overview?.path}
        onClick={show}
        sx={{
          font: 'inherit',
          maxWidth: 1,
          height: 28,
          gap: 0.5,
          px: 0.75,
          borderRadius: 1,
          '&:hover': { bgcolor: 'action.hover' },
        }}
      >
        <Typography component="span" variant="inherit" noWrap>
          {overview?.name}
        </Typography>
        <ChevronDown />
      </ButtonBase>
      <Menu
        anchorEl={anchor}
        open={anchor !== undefined}
        onClose={close}
        transitionDuration={0}
        slotProps={{ paper: { sx: { maxWidth: 380 } } }}
      >
        {groups.flatMap((entries, index) => (index === 0 ? entries : [<Divider key={index} />, ...entries]))}
      </Menu>
    </Typography>
  );
}
