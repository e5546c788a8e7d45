import { Alert, Box, Button, LinearProgress, Typography } from '@mui/material';
import { useMemo, useState } from 'react';
import { MAX_FILE_BYTES, type Reading } from '../../src-core/formats/read/contents.ts';
import type { ReadOptions } from '../../src-core/formats/read/options.ts';
import { LONGEST_NAME } from '../../src-main/api/records.ts';
import { ask } from '../project/dialog-host.tsx';
import { FormDialog, useWork } from '../project/dialogs.tsx';
import type { ViewChoices } from '../result/view-choices.ts';
import { bytesOf } from '../workbench/study-files.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { DataPlot } from './DataPlot.tsx';
import { ReadingForm } from './ReadingForm.tsx';
import { type MeasuredFile, useExamination, useFileWorker } from './use-examination.ts';

const MOST_AT_ONCE = 100;

function describe({ format, datasets: [{ axes }] }: Reading): string {
  return `${format}, ${axes.map(({ values }) => values.length).join(' × ') || 1} points`;
}

interface Props {
  readonly file: MeasuredFile;
  readonly workbench: Workbench;
  close(): void;
}

function ImportDialog({ file, workbench, close }: Props) {
  const [options, setOptions] = useState<ReadOptions>({});
  const [choices, setChoices] = useState<ViewChoices>({});
  const recipe = useMemo(() => ({ read: options, steps: [] }), [options]);
  const { reading, problem, isBusy } = useExamination(useFileWorker(file), recipe);
  const work = useWork();
  const names = reading?.names ?? [];

  const add = async (datasets: readonly string[]) => {
    const stem = file.name.replace(/(?<=.)\.\w+$/, '').trim() || 'Measurement';
    const measurements = datasets.map((dataset) => ({
      name: (names.length > 1 ? `${dataset}, ${stem}` : stem).slice(0, LONGEST_NAME),
      recipe: JSON.stringify({ read: { ...options, dataset }, steps: [] }),
    }));
    const [first] = await workbench.call('measurement.create', {
      fileName: file.name,
      bytes: file.bytes,
      measurements,
    });
    await workbench.refresh();
    await workbench.openItem(first);
    close();
  };
  const importAll = names.length > 1 && names.length <= MOST_AT_ONCE && (
    <Button disabled={isBusy || work.isBusy} onClick={() => work.start(() => add(names))}>
      Import all {names.length}
    </Button>
  );
  return (
    <FormDialog
      title={`Import ${file.name}`}
      action="Import"
      hasPlot
      canSubmit={reading !== undefined && !isBusy}
      otherActions={importAll}
      work={work}
      onSubmit={() => add([reading!.main])}
      onCancel={close}
    >
      <Box sx={{ display: 'grid', gridTemplate: 'min(560px, 100vh - 230px) / 410px minmax(0, 1fr)', gap: 1 }}>
        <Box sx={{ overflowY: 'auto' }}>
          <Typography variant="body2" color="textSecondary" role="status" sx={{ mb: 1 }}>
            {reading ? describe(reading) : isBusy ? 'Reading…' : 'Not read'}
          </Typography>
          {(reading || problem) && <ReadingForm options={options} reading={reading} onChange={setOptions} />}
        </Box>
        {reading && (
          <DataPlot
            dataset={reading.datasets[0]}
            isStale={isBusy}
            choices={choices}
            onChoose={(change) => setChoices({ ...choices, ...change })}
          />
        )}
        {problem && (
          <Alert severity="error" sx={{ alignSelf: 'start' }}>
            {problem}
          </Alert>
        )}
        {!reading && !problem && <LinearProgress aria-label="Reading" sx={{ alignSelf: 'center', mx: 8 }} />}
      </Box>
    </FormDialog>
  );
}

/** Resolves when the user has imported the file, or declined to. */
export async function previewAndImport(picked: File, workbench: Workbench): Promise<void> {
  const file = { name: picked.name, bytes: await bytesOf(picked, MAX_FILE_BYTES) };
  await ask((close) => <ImportDialog file={file} workbench={workbench} close={close} />);
}
