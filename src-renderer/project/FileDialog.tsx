import { Box, Button, ListItemButton, OutlinedInput, Stack, Typography } from '@mui/material';
import { ArrowUp, FileChartLine, Folder as FolderIcon, FolderPlus, Upload } from 'lucide-react';
import { useEffect, useEffectEvent, useId, useState } from 'react';
import {
  type Folder,
  isProjectName,
  LARGEST_TRANSFER_BYTES,
  PROJECT_EXTENSION,
} from '../../src-main/api/records.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { useWorkbench } from '../workbench/context.ts';
import { bytesOf } from '../workbench/study-files.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { askName, confirmLoss, FormDialog, useWork } from './dialogs.tsx';
import { pickFiles } from './pick-files.ts';

type Entry = Folder['entries'][number];

export interface FileRequest {
  readonly title: string;
  readonly action: string;
  /** The name to suggest, if the file is to be written. */
  readonly newName?: string;
  readonly mayReplace?: boolean;
  /** `isReplacing` says that the user has agreed to replace a file that is there. */
  apply(path: string, isReplacing: boolean): Promise<unknown>;
}

export const LIST_STYLE = {
  listStyle: 'none',
  p: 0.5,
  my: 1,
  overflowY: 'auto',
  border: 1,
  borderColor: 'divider',
  borderRadius: 1,
} as const;

/** Gives the path of the copy that the service keeps. */
export async function uploadProject(file: File, workbench: Workbench): Promise<string> {
  return workbench.call('file.upload', {
    name: file.name,
    bytes: await bytesOf(file, LARGEST_TRANSFER_BYTES),
  });
}

/** A name in a folder; a whole path that was typed or pasted stands for itself. */
function pathFor(folder: Folder, name: string): string {
  const fileName = isProjectName(name) ? name : name + PROJECT_EXTENSION;
  return /^([\\/]|[a-z]:[\\/])/i.test(name) ? fileName : `${folder.path}/${fileName}`;
}

interface ListProps {
  readonly folder?: Folder;
  readonly name: string;
  onPick(entry: Entry): void;
  onConfirm(): void;
}

function EntryList({ folder, name, onPick, onConfirm }: ListProps) {
  return (
    <Box component="ul" aria-label="Folders and projects" sx={{ ...LIST_STYLE, height: 260 }}>
      {folder?.entries.map((entry) => (
        <li key={entry.name}>
          <ListItemButton
            selected={!entry.isFolder && entry.name === name}
            // The second click of a double click would land on an entry of the folder just entered.
            onClick={({ detail }) => (detail < 2 ? onPick(entry) : entry.name === name && onConfirm())}
            sx={{
              height: 27,
              gap: 1,
              px: 1,
              borderRadius: 1,
              '& svg': { color: entry.isFolder ? 'text.secondary' : 'primary.main' },
            }}
          >
            {entry.isFolder ? <FolderIcon /> : <FileChartLine />}
            <Typography variant="body2" noWrap>
              {entry.name}
            </Typography>
          </ListItemButton>
        </li>
      ))}
      {folder?.entries.length === 0 && (
        <Typography component="li" variant="body2" color="textSecondary" sx={{ p: 1 }}>
          No folders or projects here.
        </Typography>
      )}
    </Box>
  );
}

/** Chooses a project file on the machine where Rephase runs, which a browser's own dialogs cannot do. */
export function FileDialog({
  title,
  action,
  newName,
  mayReplace,
  apply,
  close,
}: FileRequest & { close(): void }) {
  const workbench = useWorkbench();
  const work = useWork();
  const id = useId();
  const [folder, setFolder] = useState<Folder>();
  const [name, setName] = useState(newName ?? '');
  const enter = (path: string) =>
    work.start(async () => setFolder(await workbench.call('folder.list', { path })));
  const enterFirst = useEffectEvent(() => void enter(''));
  useEffect(() => enterFirst(), []);

  const finish = async (path: string, isReplacing = false) => {
    await apply(path, isReplacing);
    close();
  };
  const submit = async () => {
    if (!folder) return;
    const path = pathFor(folder, name.trim());
    const taken =
      mayReplace && folder.entries.find((entry) => pathFor(folder, entry.name) === path && !entry.isFolder);
    if (
      taken &&
      !(await confirmLoss(`Replace “${taken.name}”?`, 'What it holds now will be lost.', 'Replace'))
    )
      return;
    await finish(path, Boolean(taken));
  };
  const makeFolder = () =>
    askName({
      title: 'New folder',
      action: 'Create',
      name: '',
      apply: async (typed) =>
        setFolder(await workbench.call('folder.create', { path: folder?.path ?? '', name: typed })),
    });
  const upload = ([file]: File[]) => work.start(async () => finish(await uploadProject(file, workbench)));
  const otherAction =
    newName === undefined ? (
      <Button
        startIcon={<Upload />}
        onClick={() => pickFiles([PROJECT_EXTENSION], upload, { multiple: false })}
      >
        Upload a project…
      </Button>
    ) : (
      <Button startIcon={<FolderPlus />} onClick={makeFolder}>
        New folder…
      </Button>
    );

  return (
    <FormDialog
      isWide
      {...{ title, action, work }}
      canSubmit={name.trim() !== ''}
      otherActions={otherAction}
      onSubmit={submit}
      onCancel={close}
    >
      <Stack
        direction="row"
        spacing={1}
        sx={{ alignItems: 'center' }}
        onKeyDown={(event) =>
          event.target instanceof HTMLInputElement && event.key === 'Enter' && event.preventDefault()
        }
      >
        <Typography component="label" htmlFor={`${id}folder`} variant="body2" sx={{ flex: '0 0 64px' }}>
          Folder
        </Typography>
        <DraftInput fullWidth id={`${id}folder`} label="Folder" value={folder?.path ?? ''} onCommit={enter} />
        <IconAction label="Parent folder" onClick={() => enter(folder?.parent ?? '~')}>
          <ArrowUp />
        </IconAction>
      </Stack>
      <EntryList
        folder={folder}
        name={name}
        onPick={(entry) => (entry.isFolder ? enter(entry.path) : setName(entry.name))}
        onConfirm={() => work.start(submit)}
      />
      <Stack direction="row" spacing={1} sx={{ alignItems: 'center' }}>
        <Typography component="label" htmlFor={`${id}name`} variant="body2" sx={{ flex: '0 0 64px' }}>
          File name
        </Typography>
        <OutlinedInput
          autoFocus
          fullWidth
          id={`${id}name`}
          value={name}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setName(event.target.value)}
        />
      </Stack>
    </FormDialog>
  );
}
