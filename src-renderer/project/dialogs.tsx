import {
  Alert,
  Box,
  Button,
  Checkbox,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  FormControlLabel,
  OutlinedInput,
  Typography,
} from '@mui/material';
import { type PropsWithChildren, type ReactNode, type SubmitEvent, useState } from 'react';
import { toFailure } from '../../src-main/api/failure.ts';
import { LONGEST_NAME } from '../../src-main/api/records.ts';
import { ask } from './dialog-host.tsx';

/** Work that a dialog waits for. If it fails, the dialog stays and says why. */
export function useWork() {
  const [isBusy, setIsBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const start = async (work: () => unknown) => {
    setIsBusy(true);
    setProblem(undefined);
    try {
      await work();
    } catch (error) {
      setProblem(toFailure(error).message);
    }
    setIsBusy(false);
  };
  return { isBusy, problem, start };
}

interface FormProps {
  readonly title: string;
  readonly action: string;
  readonly isDestructive?: boolean;
  readonly isWide?: boolean;
  /** Wider still, and widest. */
  readonly hasColumns?: boolean;
  readonly hasPlot?: boolean;
  readonly canSubmit?: boolean;
  /** Buttons at the left end of the row. */
  readonly otherActions?: ReactNode;
  readonly work?: ReturnType<typeof useWork>;
  onSubmit(): unknown;
  onCancel(): void;
}

export function FormDialog(props: PropsWithChildren<FormProps>) {
  const { title, action, isDestructive, isWide, canSubmit = true, otherActions, onSubmit, onCancel } = props;
  const ownWork = useWork();
  const { isBusy, problem, start } = props.work ?? ownWork;
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    if (!isBusy) void start(onSubmit);
  };
  return (
    <Dialog
      open
      fullWidth
      maxWidth={props.hasPlot ? 'lg' : props.hasColumns ? 'md' : isWide ? 'sm' : 'xs'}
      onClose={() => onCancel()}
      transitionDuration={0}
      disableRestoreFocus
    >
      <form onSubmit={submit}>
        <DialogTitle>{title}</DialogTitle>
        <DialogContent sx={{ pb: 1.5, overflowWrap: 'anywhere' }}>
          {props.children}
          {problem && (
            <Alert severity="error" sx={{ mt: 1.5 }}>
              {problem}
            </Alert>
          )}
        </DialogContent>
        <DialogActions sx={{ px: 3, pb: 2 }}>
          <Box sx={{ flex: 1 }}>{otherActions}</Box>
          <Button onClick={() => onCancel()}>Cancel</Button>
          <Button
            type="submit"
            variant="contained"
            color={isDestructive ? 'error' : 'primary'}
            disabled={!canSubmit || isBusy}
          >
            {action}
          </Button>
        </DialogActions>
      </form>
    </Dialog>
  );
}

interface TickProps {
  readonly label: ReactNode;
  readonly isTicked: boolean;
  onChange(isTicked: boolean): void;
}

export function Tick({ label, isTicked, onChange }: TickProps) {
  const box = (
    <Checkbox
      size="small"
      checked={isTicked}
      onChange={(_event, ticked) => onChange(ticked)}
      sx={{ p: 0.5, mr: 0.5 }}
    />
  );
  return <FormControlLabel label={label} control={box} sx={{ display: 'flex', mx: -0.5 }} />;
}

interface Naming {
  readonly title: string;
  readonly action: string;
  readonly name: string;
  apply(name: string): unknown;
}

function NameDialog({ title, action, name, apply, close }: Naming & { close(): void }) {
  const [draft, setDraft] = useState(name);
  const submit = async () => {
    await apply(draft.trim());
    close();
  };
  return (
    <FormDialog
      title={title}
      action={action}
      canSubmit={draft.trim() !== ''}
      onSubmit={submit}
      onCancel={close}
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

export async function askName(naming: Naming): Promise<void> {
  await ask((close) => <NameDialog {...naming} close={close} />);
}

export function askNewName(name: string, apply: (name: string) => unknown): Promise<void> {
  return askName({ title: `Rename “${name}”`, action: 'Rename', name, apply });
}

/** Asks before something is lost. */
export async function confirmLoss(title: string, consequence: string, action: string): Promise<boolean> {
  const answer = await ask<boolean>((close) => (
    <FormDialog isDestructive title={title} action={action} onSubmit={() => close(true)} onCancel={close}>
      <Typography>{consequence}</Typography>
    </FormDialog>
  ));
  return answer ?? false;
}
