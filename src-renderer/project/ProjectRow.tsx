import { Box, IconButton, ListItemButton, Typography } from '@mui/material';
import { Ellipsis } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { DeleteDialog, RenameDialog } from './dialogs.tsx';

interface Props {
  readonly name: string;
  readonly detail?: ReactNode;
  readonly isNested?: boolean;
  readonly isSelected: boolean;
  /** What deleting it loses. */
  readonly consequence: string;
  onOpen(): void;
  onRename(name: string): void;
  onDelete(): void;
}

const ROW_STYLE = {
  position: 'relative',
  // Brings a study's newest run into sight with it.
  scrollMarginBottom: 32,
  '& > button': { position: 'absolute', top: 1, right: 1, opacity: 0 },
  '&:hover > button, &:focus-within > button': { opacity: 1 },
} as const;

/** Anything in the project that can be opened, renamed and deleted. */
export function ProjectRow({
  name,
  detail,
  isNested,
  isSelected,
  consequence,
  onOpen,
  onRename,
  onDelete,
}: Props) {
  const [dialog, setDialog] = useState<'rename' | 'delete'>();
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (isSelected) row.current?.scrollIntoView({ block: 'nearest' });
  }, [isSelected]);
  const close = () => setDialog(undefined);
  const actions = [
    { label: 'Rename…', perform: () => setDialog('rename') },
    { label: 'Delete…', perform: () => setDialog('delete') },
  ];
  return (
    <Box ref={row} sx={ROW_STYLE}>
      <ListItemButton
        selected={isSelected}
        aria-current={isSelected}
        onClick={onOpen}
        sx={{ height: 27, gap: 1, pl: isNested ? 2.5 : 1, pr: 3.5, borderRadius: 1 }}
      >
        <Typography variant="body2" noWrap title={name} sx={{ flex: 1, fontWeight: isNested ? 400 : 500 }}>
          {name}
        </Typography>
        {detail}
      </ListItemButton>
      <ActionMenu actions={actions}>
        {(open) => (
          <IconButton aria-label={`Actions for ${name}`} onClick={open}>
            <Ellipsis />
          </IconButton>
        )}
      </ActionMenu>
      {dialog === 'rename' && <RenameDialog name={name} onRename={onRename} onClose={close} />}
      {dialog === 'delete' && (
        <DeleteDialog name={name} consequence={consequence} onDelete={onDelete} onClose={close} />
      )}
    </Box>
  );
}
