import { Stack, Typography } from '@mui/material';
import type { Path } from '../../src-core/data/input-error.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { bathOf } from '../../src-core/systems/baths/bath.ts';
import { huangRhysOf } from '../../src-core/systems/baths/properties.ts';
import { bathShapeSchema } from '../../src-core/systems/baths/schema.ts';
import { Card } from '../forms/collections.tsx';
import { FormRow, Hint } from '../forms/FormRow.tsx';
import { isRecord, memberOf } from '../forms/places.ts';
import { attempt, formatAmount, readAs, unitIn, unitsIn } from '../forms/readings.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { useField } from '../forms/use-field.ts';

export const BATHS: Path = ['system', 'baths'];

const PLACEMENT_KEYS = ['sites', 'correlation', 'correlationLength', 'operator'];
const TABLE_KEYS = ['frequencies', 'values'];
/** A longer table is summed up in words; the Study file tab has its numbers. */
const MOST_TYPED_POINTS = 30;

const INFINITE = 'Huang-Rhys factor infinite, as J starts linearly';

function describeStrength(study: Study, written: unknown, path: Path): string {
  const fields = Object.entries(isRecord(written) ? written : {}).filter(
    ([key]) => !PLACEMENT_KEYS.includes(key),
  );
  const shape = readAs(study, bathShapeSchema, Object.fromEntries(fields));
  const units = unitsIn(study);
  const describe = () => {
    if (!shape) return '';
    const reorganization = bathOf([{ shape, path }], 0, units).reorganization / units.angular;
    const factor = huangRhysOf({ shape, path }, units);
    const energy = `λ = ${formatAmount(reorganization, unitIn(study, 'energy'), 4)}`;
    if (shape.kind === 'brownian')
      return `${energy} · Huang-Rhys factor of the mode ${formatAmount(reorganization / shape.frequency, '', 3)}`;
    return `${energy} · ${factor < Infinity ? `Huang-Rhys factor ${formatAmount(factor, '', 3)}` : INFINITE}`;
  };
  return attempt(describe) ?? '';
}

function LongTable({ path, frequencies }: { readonly path: Path; readonly frequencies: readonly unknown[] }) {
  const [{ study, error: axisError }, { error: valueError }] = [
    useField([...path, 'frequencies']),
    useField([...path, 'values']),
  ];
  return (
    <FormRow label="Table" error={axisError ?? valueError}>
      <Hint>
        {frequencies.length} points, from {String(frequencies[0])} to {String(frequencies.at(-1))}{' '}
        {unitIn(study, 'energy')}
      </Hint>
    </FormRow>
  );
}

export function BathCard({ index }: { readonly index: number }) {
  const path = [...BATHS, index];
  const { study, written } = useField(path);
  const label = `Bath ${index + 1}`;
  const strength = describeStrength(study, written, path);
  const frequencies = memberOf(written, 'frequencies');
  const isLong = Array.isArray(frequencies) && frequencies.length > MOST_TYPED_POINTS;
  const heading = (
    <Stack direction="row" spacing={1} sx={{ minWidth: 0 }}>
      <Typography variant="caption" sx={{ fontWeight: 600, flex: 'none' }}>
        {label}
      </Typography>
      <Typography variant="caption" color="textSecondary" noWrap title={strength}>
        {strength}
      </Typography>
    </Stack>
  );
  return (
    <Card path={path} label={label} heading={heading} canRemove>
      <SchemaForm path={path} omit={isLong ? TABLE_KEYS : []}>
        {isLong && <LongTable path={path} frequencies={frequencies} />}
      </SchemaForm>
    </Card>
  );
}
