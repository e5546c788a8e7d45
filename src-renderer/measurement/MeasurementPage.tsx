import { Alert, Box, Button, LinearProgress, Stack, Typography } from '@mui/material';
import { Download, Zap } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { PreparationStep } from '../../src-core/preparation/schema.ts';
import { toFailure } from '../../src-main/api/failure.ts';
import type { MeasurementSummary } from '../../src-main/api/records.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { download } from '../controls/download.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { Section } from '../controls/Section.tsx';
import { FitMenu } from '../fit/FitMenu.tsx';
import { ask } from '../project/dialog-host.tsx';
import { useWorkbench } from '../workbench/context.ts';
import { PREPARED, PreparedPlot } from './PreparedPlot.tsx';
import { PulseDialog } from './PulseDialog.tsx';
import { ReadingForm } from './ReadingForm.tsx';
import { type EditSteps, StepList } from './StepList.tsx';
import { fileOf, useRecipe } from './stored.ts';
import { type MeasuredFile, useExamination, useFileWorker } from './use-examination.ts';

/** What is shown once such a step has been added. */
const FIRST_LOOKS: Partial<Record<PreparationStep['kind'], string>> = {
  svd: 'singularValues',
  'global-analysis': 'decaySpectra',
};

interface Props {
  readonly summary: MeasurementSummary;
}

function LoadedPage({ summary, file }: Props & { readonly file: MeasuredFile }) {
  const { name } = summary;
  const [recipe, setRecipe] = useRecipe(summary);
  const {
    reading,
    prepared,
    reports = [],
    withPhase,
    problem,
    isBusy,
  } = useExamination(useFileWorker(file), recipe);
  const [shown, setShown] = useState(PREPARED);
  const editSteps: EditSteps = (change) => setRecipe({ ...recipe, steps: change(recipe.steps) });
  const addStep = (step: PreparationStep) => {
    editSteps((steps) => [...steps, step]);
    setShown(FIRST_LOOKS[step.kind] ?? PREPARED);
  };
  const saves = [
    {
      label: 'Save the original file',
      perform: () => download(file.name, 'application/octet-stream', [file.bytes]),
    },
    {
      label: 'Save the steps (JSON)',
      perform: () =>
        download(`${name} steps.json`, 'application/json', [JSON.stringify(recipe.steps, null, 2)]),
    },
  ];
  const mayBePulse =
    prepared?.dataset.axes.length === 1 &&
    ['intensity', 'emission', 'signal'].includes(prepared.dataset.quantity);
  // The steps act on one curve, so a retrieval with its phase is taken as read.
  const offerPulse = () => {
    const datasets = withPhase ? [reading!.datasets[0], ...withPhase] : [prepared!.dataset];
    void ask((close) => <PulseDialog datasets={datasets} close={close} />);
  };

  return (
    <Box sx={{ display: 'grid', gridTemplate: 'minmax(0, 1fr) / 440px minmax(0, 1fr)', height: 1 }}>
      <Stack
        component="section"
        aria-label="Measurement"
        aria-busy={isBusy}
        sx={{ borderRight: 1, borderColor: 'divider' }}
      >
        <Stack
          direction="row"
          sx={{ flex: 'none', alignItems: 'center', gap: 0.5, height: 44, pl: 2, pr: 1 }}
        >
          <Typography variant="h2" noWrap title={name} sx={{ flex: 1 }}>
            {name}
          </Typography>
          {mayBePulse && (
            <Button startIcon={<Zap />} onClick={offerPulse} sx={{ flex: 'none' }}>
              Use as pulse…
            </Button>
          )}
          {prepared && !reports.at(-1)?.problem && <FitMenu name={name} data={prepared.dataset} />}
          <ActionMenu actions={saves}>
            {(open) => (
              <IconAction label="Save the file or the steps" onClick={open}>
                <Download />
              </IconAction>
            )}
          </ActionMenu>
        </Stack>
        <Box sx={{ flex: 1, overflowY: 'auto', px: 2, pb: 2 }}>
          <Section title="File">
            <Typography
              variant="caption"
              component="p"
              color="textSecondary"
              sx={{ mb: 0.5, overflowWrap: 'anywhere' }}
            >
              {[file.name, reading?.format].filter(Boolean).join(' · ')}
            </Typography>
            {(reading || problem) && (
              <ReadingForm
                options={recipe.read}
                reading={reading}
                onChange={(read) => setRecipe({ ...recipe, read })}
              />
            )}
          </Section>
          {prepared && (
            <StepList
              steps={recipe.steps}
              reports={reports}
              dataset={prepared.dataset}
              onEdit={editSteps}
              onAdd={addStep}
            />
          )}
        </Box>
      </Stack>
      <Stack component="section" aria-label="Data" sx={{ position: 'relative', minWidth: 0 }}>
        {isBusy && (
          <LinearProgress aria-label="Working" sx={{ position: 'absolute', inset: '0 0 auto', height: 2 }} />
        )}
        {(problem ?? reports.at(-1)?.problem) && (
          <Alert severity="error" sx={{ mx: 2, mt: 1 }}>
            {problem ?? `Step ${reports.length} cannot be applied, so the plot shows the data before it.`}
          </Alert>
        )}
        {reading && prepared && (
          <PreparedPlot
            {...{ name, prepared, shown }}
            raw={reading.datasets[0]}
            isStale={isBusy}
            onShow={setShown}
            onAdd={addStep}
          />
        )}
      </Stack>
    </Box>
  );
}

/** A measurement: how its file is read, its steps, and its plot. */
export function MeasurementPage({ summary }: Props) {
  const workbench = useWorkbench();
  const { id, fileName } = summary;
  const [loaded, setLoaded] = useState<{ readonly file?: MeasuredFile; readonly problem?: string }>({});
  useEffect(() => {
    fileOf(workbench, id, fileName).then(
      (file) => setLoaded({ file }),
      (error: unknown) => setLoaded({ problem: toFailure(error).message }),
    );
  }, [workbench, id, fileName]);
  if (loaded.file) return <LoadedPage summary={summary} file={loaded.file} />;
  return loaded.problem ? (
    <Alert severity="error" sx={{ m: 2 }}>
      {loaded.problem}
    </Alert>
  ) : null;
}
