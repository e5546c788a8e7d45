import { Stack, Typography } from '@mui/material';
import { useState } from 'react';
import { DraftInput } from '../controls/DraftInput.tsx';

interface Props {
  readonly label: string;
  /** Printed before the field, if not the label. */
  readonly prefix?: string;
  readonly unit?: string;
  readonly value: number | undefined;
  readonly placeholder?: string;
  readonly width?: number;
  /** An emptied field gives undefined. */
  onChange(value: number | undefined): void;
}

/** A number that sets how a result is looked at. Other text is marked, and kept until the number changes. */
export function NumberEntry({
  label,
  prefix = label,
  unit,
  value,
  placeholder,
  width = 62,
  onChange,
}: Props) {
  const [refused, setRefused] = useState<{ readonly text: string; readonly value?: number }>();
  const faultyText = refused?.value === value ? refused?.text : undefined;
  const commit = (text: string) => {
    const typed = text.trim() ? Number(text.replace('−', '-')) : undefined;
    const isFaulty = typed !== undefined && !Number.isFinite(typed);
    setRefused(isFaulty ? { text, value } : undefined);
    if (!isFaulty) onChange(typed);
  };
  return (
    <Stack direction="row" sx={{ alignItems: 'center', gap: 0.5, typography: 'body2' }}>
      {prefix}
      <DraftInput
        label={label}
        value={faultyText ?? (value === undefined ? '' : String(Number(value.toPrecision(6))))}
        error={faultyText !== undefined}
        placeholder={placeholder}
        inputProps={{ style: { textAlign: 'right', padding: '2px 6px' } }}
        onCommit={commit}
        sx={{ width, height: 24 }}
      />
      {(faultyText || unit) && (
        <Typography variant="body2" color={faultyText ? 'error' : 'textSecondary'}>
          {faultyText ? 'Type a number, such as 1.5' : unit}
        </Typography>
      )}
    </Stack>
  );
}
