import { Box, Button, Checkbox, Stack, Tooltip, Typography } from '@mui/material';
import { X } from 'lucide-react';
import { useState } from 'react';
import { NAME_PATTERN } from '../../src-core/data/expression.ts';
import type { Failure } from '../../src-main/api/failure.ts';
import type { FitPreview } from '../../src-main/api/fits.ts';
import { DraftInput } from '../controls/DraftInput.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { Section } from '../controls/Section.tsx';
import { FieldError, Hint } from '../forms/FormRow.tsx';
import {
  type EditFit,
  type KeptFit,
  type Parameter,
  parameterOf,
  withoutParameter,
  withParameterChanged,
} from './edits.ts';
import { Entry } from './Entry.tsx';

const ROW = {
  display: 'grid',
  gridTemplateColumns: '28px minmax(0, 1fr) 96px 72px 72px 36px 24px',
  columnGap: '5px',
  alignItems: 'center',
  py: '2px',
};
const HEADINGS = ['Vary', '', 'Start', 'Min', 'Max'];

interface Props {
  readonly fit: KeptFit;
  readonly edit: EditFit;
  readonly preview?: FitPreview;
  readonly problem?: Failure;
}

function ParameterRow({ fit, edit, preview, problem, name }: Props & { readonly name: string }) {
  const parameter = parameterOf(fit, name);
  const { value, fixed, label } = parameter;
  const change = (own: Partial<Parameter>) => edit((before) => withParameterChanged(before, name, own));
  const namesOthers = (text: number | string) =>
    typeof text === 'string' &&
    text.split(/[^\p{L}\p{N}_]+/u).some((word) => Object.hasOwn(fit.parameters ?? {}, word));
  const isTied = namesOthers(value);
  const [list, faulty] = problem?.place?.path ?? [];
  const error = list === 'parameters' && faulty === name ? problem?.place?.problem : undefined;
  const start = (written: number | string = value) =>
    change({ value: written, ...(namesOthers(written) && { min: undefined, max: undefined }) });
  return (
    <Box role="group" aria-label={name}>
      <Box sx={ROW}>
        <Checkbox
          checked={!fixed && !isTied}
          disabled={isTied}
          slotProps={{ input: { 'aria-label': 'Vary' } }}
          onChange={(_event, varies) => change({ fixed: varies ? undefined : true })}
          sx={{ p: 0.375, justifySelf: 'start', '& svg': { fontSize: 17 } }}
        />
        <Tooltip title={label} placement="top-start" describeChild>
          <Typography variant="body2" noWrap>
            {name}
          </Typography>
        </Tooltip>
        <Entry label="Start" value={value} hasError={error !== undefined} sx={{}} onChange={start} />
        {(['min', 'max'] as const).map((side) => (
          <Entry
            key={side}
            label={side === 'min' ? 'Minimum' : 'Maximum'}
            value={parameter[side]}
            placeholder={isTied ? 'tied' : 'none'}
            sx={{}}
            onChange={(bound) => change({ [side]: bound })}
          />
        ))}
        <Hint>{preview?.units[name]}</Hint>
        <IconAction
          label={`Leave ${name} to the studies`}
          onClick={() => edit((before) => withoutParameter(before, name))}
          sx={{ p: '4px' }}
        >
          <X />
        </IconAction>
      </Box>
      <FieldError error={error} />
    </Box>
  );
}

/** A name that a study has comes with that study's value. */
function NewParameter({ fit, edit }: Props) {
  const [isOpen, setIsOpen] = useState(false);
  const [error, setError] = useState<string>();
  const add = (name: string) => {
    const isValid = NAME_PATTERN.exec(name)?.[0] === name && !Object.hasOwn(fit.parameters ?? {}, name);
    setError(isValid ? undefined : 'Give a new name, of letters, digits and _.');
    if (!isValid) return;
    const owner = fit.targets.find(({ study }) => Object.hasOwn(study.parameters ?? {}, name));
    edit((before) => ({
      ...before,
      parameters: { ...before.parameters, [name]: owner?.study.parameters?.[name] ?? 1 },
    }));
    setIsOpen(false);
  };
  if (!isOpen) return <Button onClick={() => setIsOpen(true)}>Add parameter</Button>;
  return (
    <Stack sx={{ alignItems: 'end' }}>
      <DraftInput
        autoFocus
        label="Name of the new parameter"
        placeholder="Name"
        value=""
        onCommit={(text) => add(text.trim())}
        sx={{ width: 130 }}
      />
      <FieldError error={error} />
    </Stack>
  );
}

export function Parameters(props: Props) {
  const names = Object.keys(props.fit.parameters ?? {});
  const help = 'A start that is an expression of others, such as E1 + gap, ties the parameter to them.';
  return (
    <Section title="Parameters" help={help} actions={<NewParameter {...props} />}>
      {names.length === 0 ? (
        <Hint>
          There is nothing to vary. In the study, make parameters of the fields to be fitted; then update it
          here.
        </Hint>
      ) : (
        <Box aria-hidden sx={ROW}>
          {HEADINGS.map((heading, column) => (
            <Hint key={column}>{heading}</Hint>
          ))}
        </Box>
      )}
      {names.map((name) => (
        <ParameterRow key={name} {...props} name={name} />
      ))}
    </Section>
  );
}
