import { Box, Checkbox, FormControlLabel, Typography } from '@mui/material';
import { Fragment, useMemo, useState } from 'react';
import { InputError } from '../../../src-core/data/input-error.ts';
import { aggregateOfStructure, PIGMENT_KINDS } from '../../../src-core/formats/structure/pigment-sites.ts';
import { Dropdown } from '../../controls/Choice.tsx';
import { FormRow, Hint } from '../../forms/FormRow.tsx';
import { environmentIn } from '../../forms/readings.ts';
import { readValue } from '../../study/parameter-values.ts';
import type { PdbFile } from '../pdb-file.ts';
import { useSession } from '../session.ts';
import { outcomeOf, PlacingDialog } from './PlacingDialog.tsx';
import { SettingInput } from './SettingInput.tsx';

/** One kind of pigment, as typed. */
interface Choice {
  readonly kind: string;
  readonly isIncluded: boolean;
  readonly energy: string;
  readonly dipole: string;
}

const VALUES = [
  { key: 'energy', unit: 'cm⁻¹', width: 112 },
  { key: 'dipole', unit: 'D', width: 72 },
] as const;

function firstChoice(kind: string): Choice {
  const known = PIGMENT_KINDS.get(kind);
  return {
    kind,
    isIncluded: known !== undefined,
    energy: String(known?.energy ?? ''),
    dipole: String(known?.dipole ?? ''),
  };
}

export function PdbDialog({ name, structure, onClose }: PdbFile & { onClose(): void }) {
  const { study } = useSession();
  const { assemblies, code, title } = structure;
  const [assembly, setAssembly] = useState(Math.min(1, assemblies.length));
  const [choices, setChoices] = useState(() =>
    [...new Set(structure.pigments.map(({ kind }) => kind))].map(firstChoice),
  );
  const outcome = useMemo(() => {
    if (study.units === 'natural')
      return new InputError(
        [],
        'A structure is in Å and debye, but this study has natural units. Import it into a new study.',
      );
    const pigments = choices.map(({ kind, isIncluded, energy, dipole }) => [
      kind,
      isIncluded && { energy: readValue(energy), dipole: readValue(dipole) },
    ]);
    return outcomeOf(() =>
      aggregateOfStructure(
        structure,
        { assembly, pigments: Object.fromEntries(pigments) },
        environmentIn(study),
      ),
    );
  }, [structure, assembly, choices, study]);
  const [fault, imported] = outcome instanceof InputError ? [outcome] : [undefined, outcome];

  const options = assemblies.map(
    ({ unit }, index) => [index + 1, `Assembly ${index + 1}${unit && ` (${unit})`}`] as const,
  );
  const change = (kind: string, values: Partial<Choice>) =>
    setChoices(choices.map((choice) => (choice.kind === kind ? { ...choice, ...values } : choice)));
  return (
    <PlacingDialog
      title={`Import ${name}`}
      built={imported?.system}
      problem={fault?.message}
      warnings={imported?.warnings}
      onClose={onClose}
    >
      <Typography variant="caption" component="p" color="textSecondary" sx={{ mb: 1 }}>
        {[code, title].filter(Boolean).join(': ')}
      </Typography>
      <FormRow
        label="Assembly"
        help="A file often holds only part of the complex, with operators that give the rest."
      >
        <Dropdown<number>
          label="Assembly"
          value={assembly}
          options={[...options, [0, 'Coordinates as they stand']]}
          onChange={setAssembly}
        />
      </FormRow>
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: '1fr auto auto',
          gap: '4px 6px',
          alignItems: 'center',
          my: 1.5,
        }}
      >
        <Hint>Pigment</Hint>
        <Hint>Energy</Hint>
        <Hint>Dipole</Hint>
        {choices.map(({ kind, isIncluded, ...typed }) => (
          <Fragment key={kind}>
            <FormControlLabel
              label={[kind, PIGMENT_KINDS.get(kind)?.name].filter(Boolean).join(' · ')}
              control={<Checkbox size="small" checked={isIncluded} sx={{ p: 0.5 }} />}
              onChange={(_event, isOn) => change(kind, { isIncluded: isOn })}
              sx={{ ml: -0.75, mr: 0 }}
            />
            {VALUES.map(({ key, unit, width }) => (
              <SettingInput
                key={key}
                label={`${kind} ${key}`}
                text={typed[key]}
                unit={unit}
                width={width}
                disabled={!isIncluded}
                hasFault={fault?.path[1] === kind && fault.path[2] === key}
                onChange={(text) => change(kind, { [key]: text })}
              />
            ))}
          </Fragment>
        ))}
      </Box>
      <Hint>
        Each site lies on its magnesium, with the Qy dipole from NB to ND. A structure does not tell the site
        energies: paste yours into the table afterwards.
      </Hint>
    </PlacingDialog>
  );
}
