import { Autocomplete, createFilterOptions, TextField } from '@mui/material';
import { memo } from 'react';
import { Segments } from '../controls/Choice.tsx';
import { useWorkbenchState } from '../workbench/context.ts';
import { type RunOption, useRunOptions } from './comparison.ts';
import type { Choose, ViewChoices } from './view-choices.ts';

type Option = RunOption & { readonly isMeasured?: boolean };

const keyOf = ({ id, isMeasured }: Option) => `${isMeasured ? 'measurement' : 'run'} ${id}`;

const MODES = [
  ['overlay', 'Overlay'],
  ['difference', 'Difference'],
] as const;
/** Typing finds the others. */
const filterOptions = createFilterOptions<Option>({ limit: 100 });
const FIELD_STYLE = {
  flex: '1 1 110px',
  minWidth: 110,
  maxWidth: 220,
  '& .MuiOutlinedInput-root.MuiInputBase-sizeSmall': { py: 0 },
};

interface Props extends Pick<ViewChoices, 'comparedRunId' | 'comparedMeasurementId' | 'comparison'> {
  readonly onChoose: Choose;
}

export const CompareControl = memo(function CompareControl(props: Props) {
  const { comparedRunId, comparedMeasurementId, comparison, onChoose } = props;
  const measurements = useWorkbenchState((state) => state.overview?.measurements) ?? [];
  const runs = useRunOptions();
  const options: Option[] = [
    ...measurements.map(({ id, name }) => ({ id, label: name, isMeasured: true })),
    ...runs,
  ];
  const chosen =
    options.find(({ id, isMeasured }) => id === (isMeasured ? comparedMeasurementId : comparedRunId)) ?? null;
  const choose = (option: Option | null) =>
    onChoose({
      comparedRunId: option?.isMeasured ? undefined : option?.id,
      comparedMeasurementId: option?.isMeasured ? option.id : undefined,
    });
  return (
    <>
      <Autocomplete
        size="small"
        options={options}
        value={chosen}
        filterOptions={filterOptions}
        getOptionKey={keyOf}
        isOptionEqualToValue={(option, value) => keyOf(option) === keyOf(value)}
        groupBy={
          measurements.length > 0 ? ({ isMeasured }) => (isMeasured ? 'Measurements' : 'Runs') : undefined
        }
        forcePopupIcon={!chosen}
        noOptionsText="No finished run. Press Run to keep one."
        clearText="Stop comparing"
        onChange={(_event, option) => choose(option)}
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
