import { ToggleButton, ToggleButtonGroup } from '@mui/material';
import { useState } from 'react';
import { polarizationSchema } from '../../src-core/fields/pulse-schema.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { Section } from '../controls/Section.tsx';
import { FormRow, Hint } from '../forms/FormRow.tsx';
import { Alternatives, TupleInput } from '../forms/inputs.tsx';
import { withValue } from '../forms/places.ts';
import { readAs, rounded } from '../forms/readings.ts';
import { Reshaped } from '../forms/Reshaped.tsx';
import { type FieldProps, useField } from '../forms/use-field.ts';
import { Unit } from '../forms/ValueInput.tsx';
import { useEditedStudy, useStudyEditor, type Write } from '../study/editing.ts';
import { readValue } from '../study/parameter-values.ts';
import {
  ANALYZER,
  angleOf,
  fieldCount,
  hasAnalyzer,
  polarizationAt,
  schemeOf,
  SCHEMES,
  withScheme,
} from './polarizations.ts';
import { withPulsesListed } from './pulse-edits.ts';
import { type Train, trainOf } from './train.ts';

const CUSTOM = 'Custom';
const ROOT_HALF = 'sqrt(0.5)';
/** The field is Re[e exp(−iωt)], so e = x + iy turns from x towards y. */
const FIXED = [
  ['Circular, x → y', [ROOT_HALF, { im: ROOT_HALF }, 0]],
  ['Circular, y → x', [ROOT_HALF, { im: `-${ROOT_HALF}` }, 0]],
  ['Along z', 'z'],
] as const;

function PolarizationRow({ path, label }: FieldProps) {
  const { study, field, value, error, isReadOnly, set } = useField(path);
  const [wantsVector, setWantsVector] = useState(false);
  const vectorForm = field?.type === 'union' ? field.forms[0] : undefined;
  const isFixed = (written: unknown) => JSON.stringify(written) === JSON.stringify(value);
  const angle = angleOf(value);
  const isPlain = angle !== undefined || FIXED.some(([, written]) => isFixed(written));
  const isVector = Array.isArray(value) && (wantsVector || !isPlain);
  const choice = (name: string, isChosen: boolean, written: () => unknown) => ({
    label: name,
    isChosen: isChosen && isVector === (name === 'Vector'),
    choose() {
      setWantsVector(name === 'Vector');
      set(written());
    },
  });
  const components = () =>
    readAs(study, polarizationSchema, value)?.map(({ re, im }) =>
      im === 0 ? rounded(re, 10) : { re: rounded(re, 10), im: rounded(im, 10) },
    ) ?? [1, 0, 0];
  const alternatives = [
    choice('Linear', angle !== undefined, () => polarizationAt(angle ?? 0)),
    ...FIXED.map(([name, written]) => choice(name, isFixed(written), () => written)),
    choice('Vector', true, components),
  ];
  return (
    <FormRow label={label} help={field?.help} error={error}>
      <Alternatives path={path} label={`${label} polarization`} alternatives={alternatives} width={140} />
      {value === undefined && <Hint>as the local oscillator or last pulse</Hint>}
      {isVector && vectorForm?.type === 'tuple' && <TupleInput path={path} label={label} form={vectorForm} />}
      {!isVector && angle !== undefined && (
        <>
          <DraftInput
            label={`${label} angle`}
            value={String(angle)}
            disabled={isReadOnly}
            error={error !== undefined}
            endAdornment={<Unit>°</Unit>}
            onCommit={(text) => text.trim() && set(polarizationAt(readValue(text.replace(/°|deg\b/, ''))))}
            sx={{ width: 96, p: 0 }}
          />
          <Hint>from x towards y</Hint>
        </>
      )}
    </FormRow>
  );
}

function CustomRows() {
  const { study } = useEditedStudy();
  const train = trainOf(study);
  if (!train) return null;
  return (
    <>
      {train.beams.map(({ name, path }) => (
        <PolarizationRow key={name} path={[...path, 'polarization']} label={name} />
      ))}
      {hasAnalyzer(study, train) && <PolarizationRow path={ANALYZER} label="Analyzer" />}
    </>
  );
}

export function Polarizations({ train }: { readonly train: Train }) {
  const { study, isReadOnly } = useEditedStudy();
  const editor = useStudyEditor();
  const [wantsCustom, setWantsCustom] = useState(false);
  const scheme = wantsCustom ? undefined : schemeOf(study, train);
  const names = SCHEMES.filter(({ angles }) => angles(fieldCount(train))).map(({ name }) => name);
  const choose = (_event: unknown, name: string | null) => {
    if (name === null) return;
    const chosen = SCHEMES.find((other) => other.name === name);
    setWantsCustom(!chosen);
    if (chosen) editor.update((current) => withScheme(current, chosen));
  };
  // The rows stay in sight when an edit happens to give one of the usual sets.
  const write: Write = (current, path, value) => {
    setWantsCustom(true);
    return withValue(current, path, value);
  };
  return (
    <Section title="Polarization">
      <ToggleButtonGroup
        exclusive
        aria-label="Polarizations"
        value={scheme?.name ?? CUSTOM}
        disabled={isReadOnly}
        onChange={choose}
        sx={{ display: 'flex', mb: 0.5 }}
      >
        {[...names, CUSTOM].map((name) => (
          <ToggleButton key={name} value={name}>
            {name}
          </ToggleButton>
        ))}
      </ToggleButtonGroup>
      {scheme ? (
        <Hint>{scheme.help}</Hint>
      ) : (
        <Reshaped reshape={withPulsesListed} write={write}>
          <CustomRows />
        </Reshaped>
      )}
    </Section>
  );
}
