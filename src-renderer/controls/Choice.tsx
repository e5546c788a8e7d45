import { MenuItem, Select, ToggleButton, ToggleButtonGroup } from '@mui/material';

interface Props<Value> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, label: string])[];
  onChange(value: Value): void;
}

/** One of a few options, all in sight. */
export function Segments<Value extends string>({ label, value, options, onChange }: Props<Value>) {
  return (
    <ToggleButtonGroup
      exclusive
      aria-label={label}
      value={value}
      onChange={(_event, chosen: Value | null) => chosen !== null && onChange(chosen)}
    >
      {options.map(([option, text]) => (
        <ToggleButton key={option} value={option}>
          {text}
        </ToggleButton>
      ))}
    </ToggleButtonGroup>
  );
}

/** One of many options, in a list that drops down. */
export function Dropdown<Value extends string | number>({ label, value, options, onChange }: Props<Value>) {
  return (
    <Select<Value>
      size="small"
      value={value}
      inputProps={{ 'aria-label': label }}
      onChange={(event) => onChange(event.target.value as Value)}
      sx={{ maxWidth: 260, minWidth: 0, justifySelf: 'start' }}
    >
      {options.map(([option, text]) => (
        <MenuItem key={option} value={option}>
          {text}
        </MenuItem>
      ))}
    </Select>
  );
}
