import { Box, Button } from '@mui/material';
import { LayoutGrid } from 'lucide-react';
import { useMemo, useState } from 'react';
import { Section } from '../controls/Section.tsx';
import { Hint } from '../forms/FormRow.tsx';
import { isWithin, memberOf, withValue } from '../forms/places.ts';
import { KindRow } from '../forms/rows.tsx';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { useField } from '../forms/use-field.ts';
import { type TabProps, useEditedStudy, type Write, Writer } from '../study/editing.ts';
import { Polarizations } from './Polarizations.tsx';
import { PresetDialog } from './PresetDialog.tsx';
import { PRESETS, withPreset } from './presets.ts';
import { Interactions, PulseSettings } from './PulseSettings.tsx';
import { Sketch } from './Sketch.tsx';
import { Timing } from './Timing.tsx';
import { experimentKindOf, type Train, trainOf } from './train.ts';

const EXPERIMENT = ['experiment'];
/** The kind has its own row, and the diagrams their own tab. */
const KEYS_ELSEWHERE = ['kind', 'diagrams'];
const TRAIN_KEYS = ['pulses', 'pump', 'probe', 'delays', 'waitingTimes', 'coherenceTimes', 'analyzer'];

const presetOf = (kind: unknown) => PRESETS.find((preset) => preset.kind === kind);

/** A kind without a preset starts from its schema. */
const writeKind: Write = (study, path, experiment) => {
  const preset = presetOf(memberOf(experiment, 'kind'));
  return preset ? withPreset(study, preset) : withValue(study, path, experiment);
};

function TrainEditor({ train, isFree }: { readonly train: Train; readonly isFree: boolean }) {
  const fault = useEditedStudy().problem?.place?.path;
  const faulty = train.beams.findIndex(({ path }) => isWithin(fault, path));
  const [selected, setSelected] = useState(0);
  const setsPolarizations = useField([...EXPERIMENT, 'anisotropy']).value === true;
  // A faulty pulse stays in sight until it is mended.
  if (faulty >= 0 && selected !== faulty) setSelected(faulty);
  return (
    <>
      <Timing train={train} onSelect={setSelected} />
      {isFree && <Interactions train={train} />}
      <PulseSettings train={train} selected={selected} onSelect={setSelected} />
      {!setsPolarizations && <Polarizations train={train} />}
      <Section title="Detection">
        <SchemaForm path={EXPERIMENT} omit={[...KEYS_ELSEWHERE, ...TRAIN_KEYS]} />
      </Section>
    </>
  );
}

export function PulsesTab({ study, isReadOnly }: TabProps) {
  const { field } = useField(EXPERIMENT);
  const [isChoosing, setIsChoosing] = useState(false);
  // Each preset starts the editor afresh.
  const [presetCount, setPresetCount] = useState(0);
  const kind = String(experimentKindOf(study));
  const train = useMemo(() => trainOf(study), [study]);
  const help = field?.type === 'kinds' ? field.words.get(kind)?.help : undefined;
  const chosen = () => {
    setIsChoosing(false);
    setPresetCount(presetCount + 1);
  };
  return (
    <>
      {field?.type === 'kinds' && (
        <Writer value={writeKind}>
          <KindRow path={EXPERIMENT} label="Experiment" form={field}>
            <Button startIcon={<LayoutGrid />} disabled={isReadOnly} onClick={() => setIsChoosing(true)}>
              Presets…
            </Button>
          </KindRow>
        </Writer>
      )}
      <Box sx={{ lineHeight: 1.2, mt: 0.25 }}>
        <Hint>{help ?? presetOf(kind)?.summary}</Hint>
      </Box>
      {train ? (
        <TrainEditor key={`${kind} ${presetCount}`} train={train} isFree={kind === 'polarization'} />
      ) : (
        <>
          <Box sx={{ my: 1 }}>{presetOf(kind) && <Sketch kind={kind} />}</Box>
          <SchemaForm path={EXPERIMENT} omit={KEYS_ELSEWHERE} />
        </>
      )}
      {isChoosing && <PresetDialog onClose={() => setIsChoosing(false)} onChosen={chosen} />}
    </>
  );
}
