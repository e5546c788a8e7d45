/** Resuming a run that did not finish, and extending an ensemble that did. */
import { Button, OutlinedInput } from '@mui/material';
import { useState } from 'react';
import type { Result } from '../../src-core/data/result.ts';
import { formatNumber } from '../../src-core/formats/plot/labels.ts';
import { formatDuration } from '../../src-core/formats/quantities.ts';
import { MOST_DRAWS, type RunSummary } from '../../src-main/api/records.ts';
import { FormRow, Hint } from '../forms/FormRow.tsx';
import { ask } from '../project/dialog-host.tsx';
import { FormDialog } from '../project/dialogs.tsx';
import { useWorkbench } from '../workbench/context.ts';
import type { Workbench } from '../workbench/workbench.ts';

/** Four times the draws halve the error. */
const USUAL_GROWTH = 4;

export interface Sampling {
  readonly noun: 'trajectories' | 'draws';
  readonly draws: number;
  readonly error: number;
}

/** Nothing unless the result is the mean of one ensemble, or a sweep of them. */
export function samplingOf({
  settings: { trajectories, samples, samplingError },
}: Result): Sampling | undefined {
  const draws = trajectories ?? samples;
  if (typeof draws !== 'number' || typeof samplingError !== 'number') return undefined;
  return { noun: trajectories ? 'trajectories' : 'draws', draws, error: samplingError };
}

export function canResume({ status, message }: RunSummary): boolean {
  return status === 'finished' ? message !== null : status !== 'running';
}

async function continueRun(workbench: Workbench, id: number, draws?: number): Promise<void> {
  await workbench.save();
  const run = await workbench.call('run.continue', { id, draws });
  await workbench.refresh();
  if (workbench.store.getState().open?.runId === id) await workbench.openRun(run.id);
}

export function resumeRun(workbench: Workbench, id: number): Promise<void> {
  return workbench.attempt(() => continueRun(workbench, id));
}

interface ExtendProps {
  readonly workbench: Workbench;
  readonly run: RunSummary;
  readonly sampling: Sampling;
  readonly seconds: number;
  close(): void;
}

function ExtendDialog({ workbench, run, sampling: { noun, draws, error }, seconds, close }: ExtendProps) {
  const [text, setText] = useState(String(Math.min(USUAL_GROWTH * draws, MOST_DRAWS)));
  const total = Number(text);
  const isValid = Number.isInteger(total) && total > draws && total <= MOST_DRAWS;
  const label = noun === 'draws' ? 'Draws in all' : 'Trajectories in all';
  const submit = async () => {
    await continueRun(workbench, run.id, total);
    close();
  };
  return (
    <FormDialog
      title={`Extend ${run.name}`}
      action="Extend"
      canSubmit={isValid}
      onSubmit={submit}
      onCancel={close}
    >
      <FormRow
        label={label}
        error={isValid ? undefined : `Give a whole number from ${draws + 1} to ${MOST_DRAWS}.`}
      >
        <OutlinedInput
          autoFocus
          value={text}
          error={!isValid}
          inputProps={{ 'aria-label': label, inputMode: 'numeric' }}
          onFocus={(event) => event.target.select()}
          onChange={(event) => setText(event.target.value)}
          sx={{ width: 110 }}
        />
        <Hint>it has {draws}</Hint>
      </FormRow>
      {isValid && (
        <Hint>
          The sampling error should fall from {formatNumber(error, 2)} to{' '}
          {formatNumber(error * Math.sqrt(draws / total), 2)} or less, in about{' '}
          {formatDuration(seconds * (total / draws - 1))} on this computer.
        </Hint>
      )}
    </FormDialog>
  );
}

/** "Resume" or "Extend…", whichever suits the run; nothing if neither does. */
export function ContinueButton({ run, result }: { readonly run: RunSummary; readonly result?: Result }) {
  const workbench = useWorkbench();
  const sampling = result && run.status === 'finished' && samplingOf(result);
  if (canResume(run))
    return (
      <Button
        color={result ? 'primary' : 'inherit'}
        onClick={() => resumeRun(workbench, run.id)}
        sx={{ px: 1, flex: 'none' }}
      >
        Resume
      </Button>
    );
  if (!sampling) return null;
  const extend = () =>
    ask((close) => <ExtendDialog {...{ workbench, run, sampling, close }} seconds={result.seconds} />);
  return (
    <Button onClick={extend} sx={{ px: 1, flex: 'none' }}>
      Extend…
    </Button>
  );
}
