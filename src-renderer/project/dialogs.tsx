import {
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  OutlinedInput,
  Typography,
} from '@mui/material';
import { type PropsWithChildren, type SubmitEvent, useState } from 'react';
import { LONGEST_NAME } from '../../src-main/api/records.ts';

interface FormProps {
  readonly title: string;
  readonly action: string;
  readonly isDestructive?: boolean;
  readonly canSubmit?: boolean;
  onSubmit(): void;
  onClose(): void;
}

function FormDialog({
  title,
  action,
  isDestructive,
  canSubmit = true,
  onSubmit,
  onClose,
  children,
}: PropsWithChildren<FormProps>) {
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    onClose();
    onSubmit();
  };
  return (
    <Dialog open fullWidth maxWidth="xs" onClose={onClose} transitionDuration={0} disableRestoreFocus>
      <form onSubmit={submit}>
        <DialogTitle>{title}</DialogTitle>
        <DialogContent>{children}</DialogContent>
        <DialogActions sx={{ px: 3, pb: 2 }}>
          <Button onClick={onClose}>Cancel</Button>
          <Button
            type="submit"
            variant="contained"
            color={isDestructive ? 'error' : 'primary'}
            disabled={!canSubmit}
          >
            {action}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

interface RenameProps {
  readonly name: string;
  onRename(name: string): void;
  onClose(): void;
}

export function RenameDialog({ name, onRename, onClose }: RenameProps) {
  const [draft, setDraft] = useState(name);
  return (
    <FormDialog
      title={`Rename “${name}”`}
      action="Rename"
      canSubmit={draft.trim() !== ''}
      onSubmit={() => onRename(draft)}
      onClose={onClose}
    >
      <OutlinedInput
        autoFocus
        fullWidth
        value={draft}
        inputProps={{ 'aria-label': 'Name', maxLength: LONGEST_NAME }}
        onFocus={(event) => event.target.select()}
        onChange={(event) => setDraft(event.target.value)}
      />
    </FormDialog>
  );
}

interface DeleteProps {
  readonly name: string;
  /** What will be lost. */
  readonly consequence: string;
  onDelete(): void;
  onClose(): void;
}

export function DeleteDialog({ name, consequence, onDelete, onClose }: DeleteProps) {
  return (
    <FormDialog
      title={`Delete “${name}”?`}
      action="Delete"
      isDestructive
      onSubmit={onDelete}
      onClose={onClose}
    >
      <Typography>{consequence} This cannot be undone.</Typography>
    </FormDialog>
  );
}
