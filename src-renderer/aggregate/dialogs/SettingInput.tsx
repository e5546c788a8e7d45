import { OutlinedInput } from '@mui/material';
import { Unit } from '../../forms/ValueInput.tsx';

interface Props {
  readonly label: string;
  readonly text: string;
  readonly unit?: string;
  readonly placeholder?: string;
  readonly hasFault?: boolean;
  readonly disabled?: boolean;
  readonly width: number;
  onChange(text: string): void;
}

/** A box of a dialog, whose text counts as it is typed. */
export function SettingInput({ label, text, unit = '', hasFault, width, onChange, ...rest }: Props) {
  return (
    <OutlinedInput
      {...rest}
      value={text}
      error={hasFault}
      inputProps={{ 'aria-label': label, spellCheck: false }}
      endAdornment={<Unit>{unit}</Unit>}
      onChange={(event) => onChange(event.target.value)}
      sx={{ width, p: 0 }}
    />
  );
}
