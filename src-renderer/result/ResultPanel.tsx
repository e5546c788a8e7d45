import { Alert, CircularProgress, LinearProgress, Stack, type SxProps } from '@mui/material';
import { useCallback, useEffect, useState } from 'react';
import { ErrorBoundary } from '../controls/ErrorBoundary.tsx';
import { canResume, ContinueButton } from '../jobs/continuing.tsx';
import { useInterim } from '../jobs/use-interim.ts';
import { useWorkbenchState } from '../workbench/context.ts';
import { isUpToDate, type OpenItem, runsOf } from '../workbench/state.ts';
import { AfterPlot } from './AfterPlot.tsx';
import { setPickedPoints } from './picked-point.ts';
import { ResultDetails } from './ResultDetails.tsx';
import { type Status, statusOf } from './status.ts';
import { useSight } from './use-sight.ts';
import type { ViewChoices } from './view-choices.ts';
import { Viewer } from './Viewer.tsx';
import { useWantedCut } from './wanted-cut.ts';

const PATIENCE_MILLISECONDS = 500;

/** Appears only if a live result keeps the user waiting. */
function Recomputing() {
  const [isLate, setIsLate] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setIsLate(true), PATIENCE_MILLISECONDS);
    return () => clearTimeout(timer);
  }, []);
  const place = { position: 'absolute', inset: '0 0 auto', height: 2 };
  return isLate && <LinearProgress aria-label="Recomputing" sx={place} />;
}

function StatusMessage({
  status: { kind, text, run },
  sx,
}: {
  readonly status: Status;
  readonly sx: SxProps;
}) {
  const spinner = kind === 'busy' ? <CircularProgress aria-hidden disableShrink size={15} /> : undefined;
  return (
    <Alert
      severity={kind === 'busy' ? 'info' : kind}
      icon={spinner}
      action={run && canResume(run) && <ContinueButton run={run} />}
      sx={sx}
    >
      {text}
    </Alert>
  );
}

export function ResultPanel({ open: item }: { readonly open: OpenItem }) {
  const overview = useWorkbenchState((state) => state.overview);
  const runs = runsOf(item, overview);
  const interim = useInterim(item, runs);
  const [choices, setChoices] = useState<ViewChoices>({});
  const glimpse = useSight(item, choices);
  const open = { ...item, shown: interim ?? glimpse ?? item.shown };
  const choose = useCallback((change: ViewChoices) => setChoices((before) => ({ ...before, ...change })), []);
  useEffect(() => () => setPickedPoints([]), []);
  useEffect(
    () =>
      useWantedCut.subscribe((cut) =>
        setChoices((before) => ({ ...before, indices: { ...before.indices, ...cut } })),
      ),
    [],
  );
  const status = statusOf(open, runs[0]);
  const { shown } = open;
  const isCurrent = isUpToDate(open);
  const run = runs.find(({ id }) => id === shown?.runId);
  const origin = interim
    ? 'So far'
    : [run?.name ?? 'Live result, not kept', run?.message].filter(Boolean).join(', ');
  const isSettled = !interim && runs[0]?.status !== 'running';

  return (
    <Stack component="section" aria-label="Result" sx={{ position: 'relative', minWidth: 0 }}>
      {!shown && status && <StatusMessage status={status} sx={{ m: 'auto', maxWidth: 480 }} />}
      {shown && (
        <ErrorBoundary>
          <Viewer
            result={shown.result}
            isWhole={!item.glimpse}
            isStale={status !== undefined && !isCurrent}
            choices={choices}
            onChoose={choose}
          >
            {status && (
              <StatusMessage status={status} sx={{ position: 'absolute', top: 0, left: 16, right: 16 }} />
            )}
          </Viewer>
          {!status && !isCurrent && <Recomputing />}
          <AfterPlot isHurried={Boolean(item.glimpse)}>
            <ResultDetails result={shown.result} origin={origin} continued={isSettled ? run : undefined} />
          </AfterPlot>
        </ErrorBoundary>
      )}
    </Stack>
  );
}
