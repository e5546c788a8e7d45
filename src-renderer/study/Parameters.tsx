import { Box, OutlinedInput, Slider, Typography } from '@mui/material';
import { type KeyboardEvent, useMemo, useState } from 'react';
import { listParameters, type Parameter, withParameter } from '../../src-core/study/parameters.ts';
import { useWorkbench } from '../workbench/context.ts';
import { readValue, sliderRange, valueIn } from './parameter-values.ts';

interface RowProps {
  readonly parameter: Parameter;
  readonly isDisabled: boolean;
  onChange(value: number | string): void;
}

function ParameterRow({ parameter, isDisabled, onChange }: RowProps) {
  const { name, value, unit, label = name } = parameter;
  const [draft, setDraft] = useState<string>();
  const number = typeof value === 'number' ? value : undefined;
  // The range stays put while the slider moves, and follows a value that is typed beyond it.
  const [centre, setCentre] = useState(number ?? 0);
  const range = sliderRange(centre, parameter.min, parameter.max);
  if (number !== undefined && number !== centre && (number < range.min || number > range.max))
    setCentre(number);

  const commit = () => {
    if (draft?.trim()) onChange(readValue(draft));
    setDraft(undefined);
  };
  const handleKey = ({ key }: KeyboardEvent) => {
    if (key === 'Enter') commit();
    if (key === 'Escape') setDraft(undefined);
  };

  return (
    <Box role="group" aria-label={name} sx={{ display: 'contents' }}>
      <Typography
        variant="body2"
        title={name}
        sx={{ maxWidth: 'max(112px, 9vw)', lineHeight: 1.2, overflowWrap: 'anywhere' }}
      >
        {label}
      </Typography>
      <Slider
        {...range}
        aria-label={label}
        value={number ?? range.min}
        track={false}
        disabled={isDisabled || number === undefined}
        onChange={(_event, moved) => onChange(Number(moved.toPrecision(12)))}
        sx={{ mx: 0.75, width: 'auto' }}
      />
      <OutlinedInput
        value={draft ?? (parameter.isSwept ? 'swept' : String(value))}
        disabled={isDisabled}
        inputProps={{ 'aria-label': label, spellCheck: false, style: { textAlign: 'right' } }}
        onChange={(event) => setDraft(event.target.value)}
        onBlur={commit}
        onKeyDown={handleKey}
      />
      <Typography variant="body2" color="textSecondary">
        {unit}
      </Typography>
    </Box>
  );
}

function tryToList(study: unknown): readonly Parameter[] | undefined {
  try {
    return study === undefined ? undefined : listParameters(study);
  } catch {
    return undefined;
  }
}

interface Props {
  /** Undefined while the text cannot be parsed. */
  readonly study: unknown;
  readonly isReadOnly: boolean;
}

export function Parameters({ study, isReadOnly }: Props) {
  const workbench = useWorkbench();
  const listed = useMemo(() => tryToList(study), [study]);
  // The last readable list stays, so that the editor below does not jump, and a bad value can be mended here.
  const [parameters, setParameters] = useState(listed ?? []);
  if (listed && listed !== parameters) setParameters(listed);

  if (parameters.length === 0) {
    return (
      <Typography variant="caption" component="p" color="textSecondary">
        None. A value named under "parameters" gets a field and a slider here.
      </Typography>
    );
  }
  return (
    <Box
      sx={{
        display: 'grid',
        gridTemplateColumns: 'auto 1fr 66px minmax(30px, auto)',
        gap: '5px 8px',
        alignItems: 'center',
      }}
    >
      {parameters.map((parameter) => (
        <ParameterRow
          key={parameter.name}
          parameter={{ ...parameter, value: valueIn(study, parameter.name) ?? parameter.value }}
          isDisabled={isReadOnly || parameter.isSwept || valueIn(study, parameter.name) === undefined}
          onChange={(value) =>
            workbench.editStudy((current) => withParameter(current, parameter.name, value))
          }
        />
      ))}
    </Box>
  );
}
