import { Box, Button, Typography } from '@mui/material';
import { Download } from 'lucide-react';
import { useState } from 'react';
import {
  type Contents,
  INDEPENDENT_KINDS,
  isSameItem,
  type Item,
  summariesOf,
} from '../../src-main/api/items.ts';
import { FormDialog, Tick, useWork } from './dialogs.tsx';
import { LIST_STYLE } from './FileDialog.tsx';

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

interface ShareProps {
  readonly runCount: number;
  /** Offered in a browser, which may be on another machine than the project. */
  onDownload?(withResults: boolean): Promise<void>;
  close(withResults?: boolean): void;
}

export function ShareDialog({ runCount, onDownload, close }: ShareProps) {
  const [withResults, setWithResults] = useState(true);
  const work = useWork();
  const download = async () => {
    await onDownload?.(withResults);
    close();
  };
  const downloadButton = (
    <Button startIcon={<Download />} disabled={work.isBusy} onClick={() => work.start(download)}>
      Download
    </Button>
  );
  return (
    <FormDialog
      title="Save a copy to share"
      action="Save as…"
      work={work}
      otherActions={onDownload && downloadButton}
      onSubmit={() => close(withResults)}
      onCancel={close}
    >
      <Typography sx={{ mb: 1 }}>
        The copy is one file that opens anywhere. It holds no paths, and nothing that you have deleted.
      </Typography>
      <Tick
        label={`Include results (${countOf(runCount, 'run')})`}
        isTicked={withResults}
        onChange={setWithResults}
      />
      <Typography variant="caption" component="p" color="textSecondary" sx={{ pl: 3.5 }}>
        Without them the file is small, and its studies can be run again.
      </Typography>
    </FormDialog>
  );
}

interface BringInProps {
  readonly projectName: string;
  readonly contents: Contents;
  apply(items: Item[], withResults: boolean): Promise<void>;
  close(): void;
}

export function BringInDialog({ projectName, contents, apply, close }: BringInProps) {
  const offered = INDEPENDENT_KINDS.flatMap((kind) =>
    summariesOf(contents, kind).map(({ id, name }) => ({ item: { kind, id }, name })),
  );
  const all = offered.map(({ item }) => item);
  const [chosen, setChosen] = useState(all.length === 1 ? all : []);
  const [withResults, setWithResults] = useState(true);
  const isChosen = (item: Item) => chosen.some((other) => isSameItem(other, item));
  const choose = (item: Item, isTicked: boolean) =>
    setChosen(all.filter((each) => (isSameItem(each, item) ? isTicked : isChosen(each))));
  const describe = ({ kind, id }: Item) => {
    const runCount = kind === 'study' ? contents.runs.filter((run) => run.studyId === id).length : 0;
    return runCount > 0 ? `${kind}, ${countOf(runCount, 'run')}` : kind;
  };
  const submit = async () => {
    await apply(chosen, withResults);
    close();
  };
  const isAll = chosen.length === all.length;
  const chooseAll = (
    <Button onClick={() => setChosen(isAll ? [] : all)}>{isAll ? 'Select none' : 'Select all'}</Button>
  );
  return (
    <FormDialog
      isWide
      title={`Bring in from “${projectName}”`}
      action="Bring in"
      canSubmit={chosen.length > 0}
      otherActions={all.length > 1 && chooseAll}
      onSubmit={submit}
      onCancel={close}
    >
      <Box component="ul" aria-label="Items" sx={{ ...LIST_STYLE, mt: 0, px: 1.25, maxHeight: 320 }}>
        {offered.map(({ item, name }) => (
          <Box
            component="li"
            key={`${item.kind} ${item.id}`}
            sx={{ display: 'flex', alignItems: 'center', gap: 2 }}
          >
            <Tick label={name} isTicked={isChosen(item)} onChange={(isTicked) => choose(item, isTicked)} />
            <Typography variant="caption" color="textSecondary" sx={{ ml: 'auto', flex: 'none' }}>
              {describe(item)}
            </Typography>
          </Box>
        ))}
        {all.length === 0 && (
          <Typography component="li" color="textSecondary">
            This project is empty.
          </Typography>
        )}
      </Box>
      <Tick label="Include results" isTicked={withResults} onChange={setWithResults} />
    </FormDialog>
  );
}
