import { Box } from '@mui/material';
import { tokensIn } from '../study/formulas.ts';
import { quantityOf } from './field.ts';
import { FormRow, Hint } from './FormRow.tsx';
import { Alternatives, ListInput } from './inputs.tsx';
import { isRecord, memberOf } from './places.ts';
import { formatAmount, gridAt, rounded, unitIn } from './readings.ts';
import { type FieldProps, useField } from './use-field.ts';
import { ValueInput } from './ValueInput.tsx';

interface Props extends FieldProps {
  /** In place of the schema's. */
  readonly help?: string;
}

function RangeInputs({ path, label }: FieldProps) {
  const { study, field, value } = useField(path);
  const unit = unitIn(study, quantityOf(field));
  const points = gridAt(study, path) ?? [];
  const stop = memberOf(value, 'stop');
  const hasOwnUnit = typeof stop === 'string' && tokensIn(stop, 'unit').length > 0;
  return (
    <>
      <Box sx={{ display: 'flex', flex: '1 1 0', minWidth: 170, gap: 0.75, alignItems: 'center' }}>
        <ValueInput path={[...path, 'start']} label={`${label} start`} showsUnit={false} />
        <Hint>to</Hint>
        <ValueInput path={[...path, 'stop']} label={`${label} stop`} showsUnit={false} />
        {!hasOwnUnit && <Hint>{unit}</Hint>}
      </Box>
      <Box sx={{ display: 'flex', width: 1, gap: 0.75, alignItems: 'center' }}>
        <ValueInput path={[...path, 'count']} label={`${label} count`} width={108} />
        <Hint>
          points{points.length > 1 && `, ${formatAmount(Math.abs(points[1] - points[0]), unit, 4)} apart`}
        </Hint>
      </Box>
    </>
  );
}

/** Evenly spaced values from start to stop, or a list. */
export function GridField({ path, label, help }: Props) {
  const { study, field, value, error, set, start } = useField(path);
  if (field?.type !== 'union' || field.forms[0].type !== 'list') return null;
  const asRange = () => {
    if (!Array.isArray(value) || value.length === 0) return start(field);
    return { start: value[0], stop: value.at(-1), count: value.length };
  };
  const asList = () => {
    const range = value ?? start(field);
    if (!isRecord(range)) return [0];
    // The ends stay as written, since they may be expressions.
    const inner = (gridAt(study, path) ?? []).slice(1, -1).map((point) => rounded(point, 12));
    return range.count === 1 ? [range.start] : [range.start, ...inner, range.stop];
  };
  const alternatives = [
    { label: 'Range', isChosen: isRecord(value), choose: () => set(asRange()) },
    { label: 'List', isChosen: Array.isArray(value), choose: () => set(asList()) },
  ];
  return (
    <FormRow label={label} help={help ?? field.help} error={error}>
      <Alternatives path={path} label={`${label} given as`} alternatives={alternatives} width={108} />
      {isRecord(value) && <RangeInputs path={path} label={label} />}
      {Array.isArray(value) && <ListInput path={path} label={label} item={field.forms[0].item} />}
    </FormRow>
  );
}
