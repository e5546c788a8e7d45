import { Box, Button, Checkbox, FormControlLabel, Stack } from '@mui/material';
import { Plus, X } from 'lucide-react';
import { useState } from 'react';
import { wavenumberOf } from '../../src-core/data/units.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { Segments } from '../controls/Choice.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { Section } from '../controls/Section.tsx';
import { FieldError, FormRow, Hint, Note } from '../forms/FormRow.tsx';
import { formatAmount, unitIn, unitsIn } from '../forms/readings.ts';
import { withoutRivals } from '../forms/rivals.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { useField } from '../forms/use-field.ts';
import { ValueInput } from '../forms/ValueInput.tsx';
import { useEditedStudy, useStudyEditor, type Write, Writer } from '../study/editing.ts';
import { fullWidthAtHalfMaximum, spectralProfile, timeProfile } from './profiles.ts';
import {
  areAlike,
  OWN_KEYS,
  withoutPulse,
  withPulseAdded,
  withPulsesListed,
  withPulsesMerged,
  withShapeShared,
} from './pulse-edits.ts';
import { Spectra } from './Spectra.tsx';
import { type Beam, experimentKindOf, isPumpProbe, PULSES, type Train } from './train.ts';

const INTERACTIONS_HELP =
  'How often each pulse acts with its field (+k) and with its conjugate (−k). That sets the order of the signal, and its direction or phase.';
const ANGSTROMS_PER_NANOMETRE = 10;

interface Props {
  readonly train: Train;
  readonly selected: number;
  onSelect(beam: number): void;
}

/** What an autocorrelator and a spectrometer would say of the pulse. */
function describePulse(study: Study, { pulse }: Beam): string | undefined {
  if (!pulse?.envelope) return pulse && 'Infinitely short: it covers every frequency alike.';
  const { angular, name } = unitsIn(study);
  const duration = fullWidthAtHalfMaximum(timeProfile(pulse.envelope, 2));
  const bandwidth = fullWidthAtHalfMaximum(spectralProfile(pulse.envelope)) / angular;
  // The inverse works both ways.
  const wavelength = wavenumberOf(pulse.carrier / angular) / ANGSTROMS_PER_NANOMETRE;
  const colour = name === 'natural' || pulse.carrier <= 0 ? '' : `, at ${formatAmount(wavelength, 'nm', 4)}`;
  const long = formatAmount(duration, unitIn(study, 'time'), 3);
  return `${long} long and ${formatAmount(bandwidth, unitIn(study, 'energy'), 3)} wide (FWHM)${colour}.`;
}

function InteractionRow({ beam, onRemove }: { readonly beam: Beam; onRemove?(): void }) {
  const path = [...beam.path, 'interactions'];
  const { error } = useField(path);
  return (
    <FormRow label={beam.name} error={error}>
      <ValueInput path={[...path, 0]} label={`${beam.name} fields`} width={48} />
      <Hint>× (+k)</Hint>
      <ValueInput path={[...path, 1]} label={`${beam.name} conjugate fields`} width={48} />
      <Hint>× (−k)</Hint>
      {onRemove && (
        <IconAction label={`Remove ${beam.name.toLowerCase()}`} onClick={onRemove}>
          <X />
        </IconAction>
      )}
    </FormRow>
  );
}

/** The pulses of a free sequence, and how each one acts. */
export function Interactions({ train: { beams } }: Pick<Props, 'train'>) {
  const { field, ownError, isReadOnly } = useField(PULSES);
  const editor = useStudyEditor();
  const canAdd = !isReadOnly && field?.type === 'list' && beams.length < field.most;
  const remover = (index: number) => () => editor.update((study) => withoutPulse(study, index));
  const add = (
    <Button startIcon={<Plus />} onClick={() => editor.update(withPulseAdded)}>
      Add pulse
    </Button>
  );
  return (
    <Section title="Interactions" help={INTERACTIONS_HELP} actions={canAdd && add}>
      {beams.map((beam, index) => (
        <InteractionRow
          key={beam.name}
          beam={beam}
          onRemove={isReadOnly || beams.length === 1 ? undefined : remover(index)}
        />
      ))}
      <FieldError error={ownError} />
    </Section>
  );
}

function PulseForm({ beam }: { readonly beam: Beam }) {
  const { study } = useEditedStudy();
  const description = describePulse(study, beam);
  return (
    <Box role="group" aria-label={beam.name}>
      <SchemaForm path={beam.path} omit={OWN_KEYS}>
        {description && <Note>{description}</Note>}
      </SchemaForm>
    </Box>
  );
}

/** The spectra of the pulses, and the form of one of them or of all together. */
export function PulseSettings({ train: { beams }, selected, onSelect }: Props) {
  const { study, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const { ownError } = useField(PULSES);
  const kind = experimentKindOf(study);
  const canLink = !isPumpProbe(study) && beams.length > 1;
  const [wantsLink, setWantsLink] = useState(() => areAlike(study, beams));
  const isOneDefinition = String(beams[0].path) === String(beams.at(-1)!.path);
  const isLinked = canLink && (isOneDefinition || (wantsLink && areAlike(study, beams)));
  const index = isLinked ? 0 : Math.min(selected, beams.length - 1);

  const link = (isOn: boolean) => {
    setWantsLink(isOn);
    editor.update((all) => (isOn ? withPulsesMerged(withShapeShared(all, index)) : withPulsesListed(all)));
  };
  const writeToAll: Write = (all, path, value) => withShapeShared(withoutRivals(all, path, value), 0);
  const drawn = beams.map((beam, lane) => ({ ...beam, lane }));
  const together = { ...drawn[0], name: 'All pulses' };
  const names = beams.map(
    ({ name }, lane) => [String(lane), beams.length > 4 ? String(lane + 1) : name] as const,
  );
  const linkBox = (
    <FormControlLabel
      label="All alike"
      disabled={isReadOnly}
      slotProps={{ typography: { variant: 'body2' } }}
      control={
        <Checkbox size="small" checked={isLinked} onChange={(_event, isOn) => link(isOn)} sx={{ p: 0.5 }} />
      }
    />
  );
  return (
    <Section title="Shape and spectrum" actions={canLink && linkBox}>
      <Writer value={isLinked ? writeToAll : withoutRivals}>
        <Spectra
          beams={isLinked ? [together] : [...drawn.filter(({ lane }) => lane !== index), drawn[index]]}
        />
        {!isLinked && beams.length > 1 && (
          <Stack direction="row" sx={{ py: 0.5 }}>
            <Segments
              label="Pulse to edit"
              value={String(index)}
              options={names}
              onChange={(lane) => onSelect(Number(lane))}
            />
          </Stack>
        )}
        <PulseForm beam={isLinked ? together : beams[index]} />
      </Writer>
      {kind !== 'polarization' && beams[0].path !== PULSES && <FieldError error={ownError} />}
    </Section>
  );
}
