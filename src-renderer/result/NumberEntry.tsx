import { OutlinedInput, Stack, Typography } from '@mui/material';
import { type KeyboardEvent, useState } from 'react';

interface Props {
  readonly label: string;
  /** Printed before the field, if not the label. */
  readonly prefix?: string;
  readonly unit?: string;
  readonly value: number | undefined;
  readonly placeholder?: string;
  /** An emptied field gives undefined. */
  onChange(value: number | undefined): void;
}

/** A number that sets how a result is looked at. Enter applies it, Escape drops it, and other text is marked and kept. */
export function NumberEntry({ label, prefix = label, unit, value, placeholder, onChange }: Props) {
  const [draft, setDraft] = useState<string>();
  const typed = draft?.trim() ? Number(draft.replace('−', '-')) : undefined;
  const isFaulty = typed !== undefined && !Number.isFinite(typed);
  const commit = () => {
    if (draft === undefined || isFaulty) return;
    onChange(typed);
    setDraft(undefined);
  };
  const handleKey = ({ key }: KeyboardEvent) => {
    if (key === 'Enter') commit();
    if (key === 'Escape') setDraft(undefined);
  };
  return (
    <Stack direction="row" sx={{ alignItems: 'center', gap: 0.75, typography: 'body2' }}>
      {prefix}
      <OutlinedInput
        value={draft ?? (value === undefined ? '' : String(Number(value.toPrecision(6))))}
        error={isFaulty}
        placeholder={placeholder}
        inputProps={{
          'aria-label': label,
          spellCheck: false,
          style: { textAlign: 'right', padding: '2px 6px' },
        }}
        onChange={(event) => setDraft(event.target.value)}
        onBlur={commit}
        onKeyDown={handleKey}
        sx={{ width: 64, height: 24 }}
      />
      {(isFaulty || unit) && (
        <Typography variant="body2" color={isFaulty ? 'error' : 'textSecondary'}>
          {isFaulty ? 'Type a number, such as 1.5' : unit}
        </Typography>
      )}
    </Stack>
  );
}
