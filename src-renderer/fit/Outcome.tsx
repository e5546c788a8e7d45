import { Alert, Button, LinearProgress, Stack, Typography } from '@mui/material';
import { Check, Ellipsis } from 'lucide-react';
import { useMemo, useState } from 'react';
import { datasetsOfTarget } from '../../src-core/fit/figures.ts';
import { fitReport } from '../../src-core/fit/report.ts';
import type { FitResult } from '../../src-core/fit/result.ts';
import { describeEffort } from '../../src-core/fit/wording.ts';
import { RESULT_FORMATS } from '../../src-core/formats/result-formats.ts';
import type { Attempt, FitPreview } from '../../src-main/api/fits.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { Dropdown } from '../controls/Choice.tsx';
import { download } from '../controls/download.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { useWorkbench, useWorkbenchState } from '../workbench/context.ts';
import { deleteItem } from '../workbench/item-actions.ts';
import { applyToStudies } from './creation.ts';
import { type EditFit, type KeptFit, startingFrom } from './edits.ts';
import { Findings } from './Findings.tsx';
import { useAttempt, useProgress } from './hooks.ts';
import { TargetPlots } from './TargetPlots.tsx';

const START = 0;

interface Props {
  readonly id: number;
  readonly name: string;
  readonly source?: string;
  readonly edit: EditFit;
  readonly preview?: FitPreview;
  readonly isPreviewStale: boolean;
}

function AttemptActions({
  id,
  name,
  edit,
  source,
  attempt,
}: Props & { readonly attempt: Attempt & { id: number } }) {
  const workbench = useWorkbench();
  const { result } = attempt;
  const inputs = (): KeptFit => JSON.parse(attempt.source);
  const exports = [
    {
      label: 'Report as HTML',
      perform: () => download(`${name}.html`, 'text/html', [fitReport(result, { ...inputs(), name })]),
    },
    ...RESULT_FORMATS.filter(({ extension }) => extension !== '.svg').map(
      ({ label, extension, mediaType, encode }) => ({
        label,
        perform: () => download(`${name} result${extension}`, mediaType, encode(result)),
      }),
    ),
  ];
  const others = [
    { label: 'Start from these values', perform: () => edit((fit) => startingFrom(fit, result)) },
    ...(attempt.source === source ? [] : [{ label: 'Restore its inputs', perform: () => edit(inputs) }]),
    {
      label: 'Delete this result',
      perform: () => void deleteItem(workbench, { kind: 'attempt', id: attempt.id }),
    },
  ];
  const carryOn = () => workbench.change(() => workbench.call('fit.start', { id, from: attempt.id }));
  return (
    <>
      {result.status !== 'converged' && (
        <Button variant="outlined" onClick={carryOn}>
          Continue
        </Button>
      )}
      <Button startIcon={<Check />} onClick={() => applyToStudies(workbench, inputs(), result)}>
        Apply to study
      </Button>
      <ActionMenu actions={exports}>{(open) => <Button onClick={open}>Export</Button>}</ActionMenu>
      <ActionMenu actions={others}>
        {(open) => (
          <IconAction label="More for this result" onClick={open}>
            <Ellipsis />
          </IconAction>
        )}
      </ActionMenu>
    </>
  );
}

function ResultView({
  result,
  isStale,
  hasValues,
}: {
  readonly result: FitResult;
  readonly isStale: boolean;
  readonly hasValues: boolean;
}) {
  const [wanted, setWanted] = useState(0);
  const index = Math.min(wanted, result.targets.length - 1);
  const datasets = useMemo(() => datasetsOfTarget(result, index), [result, index]);
  const options = result.targets.map(({ name }, place) => [place, name] as const);
  const choice = options.length > 1 && (
    <Dropdown<number> label="Target" value={index} options={options} onChange={setWanted} />
  );
  return (
    <>
      <TargetPlots key={index} datasets={datasets} isStale={isStale} leading={choice} />
      <Findings result={result} targetIndex={index} hasValues={hasValues} />
    </>
  );
}

/** The fit in progress; or else the result that was picked, the newest if it is of these inputs, or the model at the start. */
export function Outcome(props: Props) {
  const { id, source, preview, isPreviewStale } = props;
  const attempts = (useWorkbenchState(({ overview }) => overview?.attempts) ?? []).filter(
    ({ fitId }) => fitId === id,
  );
  const newestId = attempts.at(0)?.id;
  // A pick lapses with the next edit or result.
  const [pick, setPick] = useState<{ id: number; source?: string; newestId?: number }>();
  const holds = pick && pick.source === source && pick.newestId === newestId;
  const pickedId = holds && [START, ...attempts.map((own) => own.id)].includes(pick.id) ? pick.id : undefined;
  const loaded = useAttempt(pickedId ?? newestId);
  const { job, interim } = useProgress(id);
  const isWanted = pickedId !== undefined || loaded.value?.source === source || !preview?.start;
  const attempt =
    !job && isWanted && attempts.some((own) => own.id === loaded.value?.id) ? loaded.value : undefined;
  const result = (job && interim) ?? attempt?.result ?? preview?.start;
  const options = [
    [START, 'Starting values'] as const,
    ...attempts.map((own) => [own.id, own.name] as const),
  ];
  const earlier = attempt?.source === source ? '' : ' Its inputs have changed since.';
  const status = job ? `${job.stage}…` : attempt ? describeEffort(attempt.result) + earlier : '';
  return (
    <Stack component="section" aria-label="Result" sx={{ position: 'relative', minWidth: 0 }}>
      {job && (
        <LinearProgress aria-label="Fitting" sx={{ position: 'absolute', inset: '0 0 auto', height: 2 }} />
      )}
      <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', gap: 0.5, height: 44, pl: 2, pr: 1 }}>
        {!job && (
          <Dropdown
            label="Shown result"
            value={attempt?.id ?? START}
            options={options}
            onChange={(own) => setPick({ id: own, source, newestId })}
          />
        )}
        <Typography
          role="status"
          variant="caption"
          color="textSecondary"
          sx={{ flex: 1, minWidth: 0, pl: 0.5, lineHeight: 1.2 }}
        >
          {status}
        </Typography>
        {attempt && <AttemptActions {...props} attempt={attempt} />}
      </Stack>
      {loaded.problem && (
        <Alert severity="error" sx={{ mx: 2, mb: 1 }}>
          {loaded.problem.message}
        </Alert>
      )}
      {result ? (
        <ResultView
          result={result}
          hasValues={result !== preview?.start}
          isStale={result === preview?.start && isPreviewStale}
        />
      ) : (
        <Typography color="textSecondary" sx={{ m: 'auto', px: 4, textAlign: 'center' }}>
          {preview &&
            !job &&
            'The model takes too long to follow your edits. Data, model and residual show once the fit is started.'}
        </Typography>
      )}
    </Stack>
  );
}
