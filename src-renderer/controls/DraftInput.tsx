import { OutlinedInput, type OutlinedInputProps } from '@mui/material';
import { type KeyboardEvent, useState } from 'react';

interface Props extends Omit<OutlinedInputProps, 'value' | 'label' | 'onChange'> {
  /** The accessible name. */
  readonly label: string;
  readonly value: string;
  onCommit(text: string): void;
}

/** A text box whose text counts on Enter or on leaving it; Escape drops what was typed. */
export function DraftInput({ label, value, onCommit, inputProps, ...rest }: Props) {
  const [draft, setDraft] = useState<string>();
  const commit = () => {
    if (draft !== undefined && draft !== value) onCommit(draft);
    setDraft(undefined);
  };
  const handleKey = (event: KeyboardEvent<HTMLInputElement>) => {
    const { key } = event;
    // Escape closes a surrounding dialog only once there is nothing left to drop.
    if (key === 'Escape' && draft !== undefined) event.stopPropagation();
    if (draft === undefined) rest.onKeyDown?.(event);
    if (key === 'Enter' && !rest.multiline) commit();
    if (key === 'Escape') setDraft(undefined);
  };
  return (
    <OutlinedInput
      {...rest}
      value={draft ?? value}
      inputProps={{ 'aria-label': label, spellCheck: false, ...inputProps }}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={commit}
      onKeyDown={handleKey}
    />
  );
}
