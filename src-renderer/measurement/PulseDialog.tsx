import { Alert, Box } from '@mui/material';
import { useEffect, useMemo, useState } from 'react';
import type { MeasuredDataset } from '../../src-core/data/measurement.ts';
import { linesFigureOf } from '../../src-core/formats/plot/figure.ts';
import { formatStudyText } from '../../src-core/formats/study-text.ts';
import {
  type MeasuredPulse,
  pulseFromMeasurement,
  type PulseOptions,
} from '../../src-core/preparation/pulse.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { Dropdown } from '../controls/Choice.tsx';
import { FormRow, Note } from '../forms/FormRow.tsx';
import { isRecord, placeAt, withValue } from '../forms/places.ts';
import { LinePlot } from '../plots/LinePlot.tsx';
import { FormDialog, Tick } from '../project/dialogs.tsx';
import { OWN_KEYS, withPulsesListed } from '../pulses/pulse-edits.ts';
import { trainOf } from '../pulses/train.ts';
import { NumberEntry } from '../result/NumberEntry.tsx';
import { attempt } from '../result/scene.ts';
import { useWorkbench } from '../workbench/context.ts';
import { parseDraft } from '../workbench/state.ts';
import type { Workbench } from '../workbench/workbench.ts';

const ALL_BEAMS = -1;

interface Candidate {
  readonly id: number;
  readonly name: string;
  readonly study: Study;
}

/** The studies that have pulses, in spectroscopic units; the newest first. */
async function candidatesIn(workbench: Workbench): Promise<Candidate[]> {
  const summaries = workbench.store.getState().overview?.studies ?? [];
  const records = await Promise.all(summaries.map(({ id }) => workbench.call('study.read', { id })));
  return records.toReversed().flatMap(({ id, name, source }) => {
    const study = parseDraft(source) as Study | undefined;
    return study && study.units !== 'natural' && trainOf(study) ? [{ id, name, study }] : [];
  });
}

/** Each pulse keeps its polarization and its interactions. */
function withPulse(given: Study, beam: number, pulse: MeasuredPulse['pulse']): Study {
  const study = beam === ALL_BEAMS ? given : withPulsesListed(given);
  const beams = trainOf(study)!.beams.filter((_, index) => beam === ALL_BEAMS || index === beam);
  return beams.reduce((rest, { path }) => {
    const { value } = placeAt(study, path);
    const own = Object.entries(isRecord(value) ? value : {}).filter(([key]) => OWN_KEYS.includes(key));
    return withValue(rest, path, { ...pulse, ...Object.fromEntries(own) });
  }, study);
}

function figureOf({ pulse: { t, envelope }, duration }: MeasuredPulse) {
  const intensity = Float64Array.from(envelope, ({ re, im }) => re ** 2 + im ** 2);
  const peak = Math.max(...intensity);
  const axis = { name: 't', label: 'Time', unit: 'fs', values: Float64Array.from(t) };
  const line = { name: 'Intensity', values: intensity.map((value) => value / peak) };
  return linesFigureOf(
    { label: 'Intensity', unit: '' },
    axis,
    [line],
    `${duration.toFixed(1)} fs at half maximum`,
  );
}

interface Props {
  /** The intensity first, then any other curves of its file. */
  readonly datasets: readonly MeasuredDataset[];
  close(): void;
}

export function PulseDialog({ datasets, close }: Props) {
  const workbench = useWorkbench();
  const [options, setOptions] = useState<PulseOptions>({});
  const [candidates, setCandidates] = useState<readonly Candidate[]>();
  const [{ studyId, beam }, setTarget] = useState<{ studyId?: number; beam: number }>({ beam: ALL_BEAMS });
  useEffect(
    () => void workbench.attempt(async () => setCandidates(await candidatesIn(workbench))),
    [workbench],
  );
  const { value: made, problem } = useMemo(
    () => attempt(() => pulseFromMeasurement(datasets, options)),
    [datasets, options],
  );
  const figure = useMemo(() => made && figureOf(made), [made]);
  const target = candidates?.find(({ id }) => id === studyId) ?? candidates?.[0];
  const beams = target && trainOf(target.study)!.beams.map(({ name }, index) => [index, name] as const);

  const apply = async () => {
    await workbench.call('study.save', {
      id: target!.id,
      source: formatStudyText(withPulse(target!.study, beam, made!.pulse)),
    });
    close();
    await workbench.openStudy(target!.id);
  };
  return (
    <FormDialog
      title="Use as pulse"
      action="Use"
      isWide
      canSubmit={Boolean(made && target)}
      onSubmit={apply}
      onCancel={close}
    >
      <Box sx={{ position: 'relative', height: 210, mb: 1 }}>
        {figure ? <LinePlot figure={figure} isCompact /> : <Alert severity="warning">{problem}</Alert>}
      </Box>
      <FormRow label="Carrier">
        <NumberEntry
          label="Carrier"
          prefix=""
          unit="cm⁻¹"
          placeholder={made?.pulse.carrier.toFixed(0)}
          value={options.carrier}
          onChange={(carrier) => setOptions({ ...options, carrier })}
        />
      </FormRow>
      <FormRow label="Dark level">
        <NumberEntry
          label="Dark level"
          prefix=""
          unit={datasets[0].unit}
          placeholder="auto"
          value={options.darkLevel}
          onChange={(darkLevel) => setOptions({ ...options, darkLevel })}
        />
      </FormRow>
      {datasets.length > 1 && (
        <FormRow label="">
          <Tick
            label="Flip the direction of time"
            isTicked={options.flipTime ?? false}
            onChange={(flipTime) => setOptions({ ...options, flipTime })}
          />
        </FormRow>
      )}
      <Note>{made?.notes.join(' ')}</Note>
      {candidates && !target && (
        <Alert severity="info" sx={{ mt: 1 }}>
          No study has pulses yet. Open a 2D or pump-probe example first.
        </Alert>
      )}
      {target && beams && (
        <FormRow label="In the study">
          <Dropdown
            label="Study"
            value={target.id}
            options={candidates!.map(({ id, name }) => [id, name])}
            onChange={(id) => setTarget({ studyId: id, beam: ALL_BEAMS })}
          />
          <Dropdown
            label="Pulses"
            value={beam}
            options={[[ALL_BEAMS, 'All pulses'], ...beams]}
            onChange={(own) => setTarget({ studyId, beam: own })}
          />
        </FormRow>
      )}
    </FormDialog>
  );
}
