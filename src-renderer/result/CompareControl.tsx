import { Autocomplete, createFilterOptions, TextField } from '@mui/material';
import { memo } from 'react';
import { Segments } from '../controls/Choice.tsx';
import { type RunOption, useRunOptions } from './comparison.ts';
import type { Choose, ViewChoices } from './view-choices.ts';

const MODES = [
  ['overlay', 'Overlay'],
  ['difference', 'Difference'],
] as const;
/** Typing finds the others. */
const filterOptions = createFilterOptions<RunOption>({ limit: 100 });
const FIELD_STYLE = {
  flex: '1 1 110px',
  minWidth: 110,
  maxWidth: 220,
  '& .MuiOutlinedInput-root.MuiInputBase-sizeSmall': { py: 0 },
};

interface Props extends Pick<ViewChoices, 'comparedRunId' | 'comparison'> {
  readonly onChoose: Choose;
}

export const CompareControl = memo(function CompareControl({ comparedRunId, comparison, onChoose }: Props) {
  const options = useRunOptions();
  const chosen = options.find(({ id }) => id === comparedRunId) ?? null;
  return (
    <>
      <Autocomplete
        size="small"
        options={options}
        value={chosen}
        filterOptions={filterOptions}
        getOptionKey={({ id }) => id}
        forcePopupIcon={!chosen}
        noOptionsText="No finished run. Press Run to keep one."
        clearText="Stop comparing"
        onChange={(_event, run) => onChoose({ comparedRunId: run?.id })}
        slotProps={{
          popper: { placement: 'bottom-start', style: { width: 280 } },
          paper: { sx: { typography: 'body2', overflowWrap: 'anywhere' } },
          clearIndicator: { style: { visibility: 'visible' } },
        }}
        renderInput={(field) => (
          <TextField
            {...field}
            placeholder="Compare with…"
            slotProps={{
              ...field.slotProps,
              htmlInput: { ...field.slotProps.htmlInput, 'aria-label': 'Compare with' },
            }}
          />
        )}
        sx={FIELD_STYLE}
      />
      {chosen && (
        <Segments
          label="Comparison"
          value={comparison ?? 'overlay'}
          options={MODES}
          onChange={(mode) => onChoose({ comparison: mode })}
        />
      )}
    </>
  );
});
