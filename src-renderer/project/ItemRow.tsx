import { Box, IconButton, ListItemButton, Typography } from '@mui/material';
import { Ellipsis } from 'lucide-react';
import { type KeyboardEvent, type MouseEvent, type ReactNode, useEffect, useRef } from 'react';
import { INDEPENDENT_KINDS, isSameItem, type Item } from '../../src-main/api/items.ts';
import { type Action, ActionMenu } from '../controls/ActionMenu.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { deleteItem, duplicateItem, renameItem } from '../workbench/item-actions.ts';
import { askNewName, confirmLoss } from './dialogs.tsx';

interface Props {
  readonly item: Item;
  readonly name: string;
  readonly detail?: ReactNode;
  /** What this kind of item offers besides renaming, duplicating and deleting. */
  readonly actions?: readonly Action[];
}

const ROW_STYLE = {
  position: 'relative',
  // Brings a study's newest run into sight with it.
  scrollMarginBottom: 32,
  '& > button': { position: 'absolute', top: 1, right: 1, opacity: 0 },
  '&:hover > button, &:focus-within > button': { opacity: 1 },
} as const;

/** An item of any kind in the project's list. */
export function ItemRow({ item, name, detail, actions = [] }: Props) {
  const workbench = useWorkbench();
  const isSelected = useWorkbenchState(({ selected }) => isSameItem(selected, item));
  const isNested = !INDEPENDENT_KINDS.includes(item.kind);
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isSelected) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isSelected]);

  const rename = () => askNewName(name, (newName) => void renameItem(workbench, item, newName));
  // Undo brings back everything but work in progress, so only that is worth a question.
  const remove = async () => {
    const running = workbench.store.getState().overview?.runs.filter(({ status }) => status === 'running');
    const stopsRun = running?.some(
      (run) =>
        isSameItem(item, { kind: 'run', id: run.id }) || isSameItem(item, { kind: 'study', id: run.studyId }),
    );
    if (
      !stopsRun ||
      (await confirmLoss(`Delete “${name}”?`, 'A run in progress will be cancelled.', 'Delete'))
    )
      await deleteItem(workbench, item);
  };
  const handleKey = (event: KeyboardEvent) => {
    if (event.key === 'F2') void rename();
    if (event.key === 'Delete' || (event.key === 'Backspace' && event.metaKey)) void remove();
  };
  const allActions = [
    ...actions,
    { label: 'Rename…', perform: rename },
    ...(isNested ? [] : [{ label: 'Duplicate', perform: () => duplicateItem(workbench, item) }]),
    { label: 'Delete', perform: remove },
  ];
  return (
    <ActionMenu actions={allActions}>
      {(openMenu) => (
        <Box ref={row} sx={ROW_STYLE}>
          <ListItemButton
            selected={isSelected}
            aria-current={isSelected}
            onClick={() => workbench.openItem(item)}
            onKeyDown={handleKey}
            onContextMenu={(event: MouseEvent<HTMLElement>) => {
              event.preventDefault();
              openMenu(event);
            }}
            sx={{ height: 27, gap: 1, pl: isNested ? 2.5 : 1, pr: 3.5, borderRadius: 1 }}
          >
            <Typography
              variant="body2"
              noWrap
              title={name}
              sx={{ flex: 1, fontWeight: isNested ? 400 : 500 }}
            >
              {name}
            </Typography>
            {detail}
          </ListItemButton>
          <IconButton aria-label={`Actions for ${name}`} onClick={openMenu}>
            <Ellipsis />
          </IconButton>
        </Box>
      )}
    </ActionMenu>
  );
}
