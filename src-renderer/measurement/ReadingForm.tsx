import { Alert, Box, Typography } from '@mui/material';
import { ArrowUpDown } from 'lucide-react';
import type { PropsWithChildren } from 'react';
import {
  AXIS_LABELS,
  AXIS_UNITS,
  isSpectralAxis,
  SIGNAL_KINDS,
  SIGNAL_QUANTITIES,
} from '../../src-core/data/measurement.ts';
import type { Axis } from '../../src-core/data/result.ts';
import type { Reading } from '../../src-core/formats/read/contents.ts';
import { Dropdown, Segments } from '../controls/Choice.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { Fold } from '../controls/Section.tsx';
import { FormRow, Note } from '../forms/FormRow.tsx';
import { LayoutFold, NONE, type Options, type ReadingProps } from './LayoutFold.tsx';

const SIGNS = [
  ['1', 'As in the file'],
  ['-1', 'Flipped'],
] as const;
const QUANTITIES = SIGNAL_QUANTITIES.map((quantity) => [quantity, SIGNAL_KINDS[quantity].label] as const);

function unitOptions(units: Iterable<string>, current: string): Options {
  return [...new Set([...units, current])].map((unit) => [unit || NONE, unit || 'No unit']);
}

type Read = ReadingProps & { readonly reading: Reading };

/** A row, with the reasons for what was guessed in it. */
function GuessedRow({
  label,
  reading,
  about,
  children,
}: PropsWithChildren<{ label: string; reading: Reading; about: string[] }>) {
  const own = reading.guesses.filter(
    ({ option, dataset }) => about.includes(option) && dataset === reading.main,
  );
  return (
    <>
      <FormRow label={label}>{children}</FormRow>
      {own.length > 0 && (
        <Note>
          <Box component="span" sx={{ color: 'warning.main', fontWeight: 600 }}>
            Guessed.
          </Box>{' '}
          {own.map(({ reason }) => reason).join(' ')}
        </Note>
      )}
    </>
  );
}

function AxisRow({ options, reading, onChange, position }: Read & { readonly position: number }) {
  const { axes } = reading.datasets[0];
  const axis = axes[position];
  const label =
    axes.length === 1 ? 'Axis' : axes.length === 2 ? ['Rows', 'Columns'][position] : `Axis ${position + 1}`;
  const withAxes = (changeOf: (own: Axis, index: number) => object | false) =>
    onChange({
      ...options,
      axes: axes.map((own, index) => ({ ...options.axes?.[index], ...changeOf(own, index) })),
    });
  const change = (values: object) => withAxes((own) => own === axis && values);
  const swap = () => {
    // Two spectral axes trade their roles; a spectral and a time axis trade their units too.
    const areAlike = isSpectralAxis(axes[0]) && isSpectralAxis(axes[1]);
    withAxes(
      (_, index) =>
        index < 2 && { name: axes[1 - index].name, ...(!areAlike && { unit: axes[1 - index].unit }) },
    );
  };
  const arrays = reading.arrays.filter(({ length }) => length === axis.values.length);
  const array = reading.guesses.find(
    ({ option, dataset }) => option === `axes.${position}.array` && dataset === reading.main,
  );
  const names = [...new Map([...AXIS_LABELS, [axis.name, axis.label]])];
  return (
    <GuessedRow
      label={label}
      reading={reading}
      about={['name', 'unit', 'array'].map((key) => `axes.${position}.${key}`)}
    >
      <Dropdown label={label} value={axis.name} options={names} onChange={(name) => change({ name })} />
      <Dropdown
        label={`${label} unit`}
        value={axis.unit || NONE}
        options={unitOptions([...AXIS_UNITS.keys(), ''], axis.unit)}
        onChange={(unit) => change({ unit: unit === NONE ? '' : unit })}
      />
      {arrays.length > 1 && (
        <Dropdown
          label={`${label} values`}
          value={options.axes?.[position]?.array ?? array?.value ?? NONE}
          options={[[NONE, 'Automatic'], ...arrays.map(({ name }) => [name, name] as const)]}
          onChange={(name) => change({ array: name === NONE ? undefined : name })}
        />
      )}
      {position === 1 && (
        <IconAction label="Swap the axes’ meanings" onClick={swap}>
          <ArrowUpDown />
        </IconAction>
      )}
    </GuessedRow>
  );
}

function DatasetRows(props: Read) {
  const { options, reading, onChange } = props;
  const [dataset] = reading.datasets;
  const names = reading.names.map((name) => [name, name] as const);
  const { layout, separator, decimal, encoding, axisColumn } = options;
  return (
    <>
      {names.length > 1 && (
        <FormRow label="Data">
          <Dropdown
            label="Data"
            value={reading.main}
            options={names}
            onChange={(name) => onChange({ layout, separator, decimal, encoding, axisColumn, dataset: name })}
          />
        </FormRow>
      )}
      <GuessedRow label="Quantity" reading={reading} about={['quantity', 'unit']}>
        <Dropdown
          label="Quantity"
          value={dataset.quantity}
          options={QUANTITIES}
          onChange={(quantity) => onChange({ ...options, quantity, unit: undefined })}
        />
        <Dropdown
          label="Unit"
          value={dataset.unit || NONE}
          options={unitOptions(SIGNAL_KINDS[dataset.quantity].units, dataset.unit)}
          onChange={(unit) => onChange({ ...options, unit: unit === NONE ? '' : unit })}
        />
      </GuessedRow>
      {dataset.axes.map((_axis, position) => (
        <AxisRow key={position} {...props} position={position} />
      ))}
      <GuessedRow label="Sign" reading={reading} about={['sign']}>
        <Segments
          label="Sign"
          value={options.sign === -1 ? '-1' : '1'}
          options={SIGNS}
          onChange={(sign) => onChange({ ...options, sign: sign === '1' ? 1 : -1 })}
        />
      </GuessedRow>
    </>
  );
}

/** What the file was taken to be, with each guess marked and open to change. */
export function ReadingForm({ options, reading, onChange }: ReadingProps) {
  return (
    <>
      {reading?.warnings.map((warning) => (
        <Alert key={warning} severity="warning" sx={{ mb: 1 }}>
          {warning}
        </Alert>
      ))}
      {reading && <DatasetRows options={options} reading={reading} onChange={onChange} />}
      <LayoutFold options={options} reading={reading} onChange={onChange} />
      {reading?.notes && (
        <Fold title="The file’s own notes" needsAttention={false}>
          <Typography
            component="pre"
            variant="caption"
            tabIndex={0}
            sx={{ maxHeight: 200, overflow: 'auto', m: 0, p: 1, bgcolor: 'action.hover', borderRadius: 1 }}
          >
            {reading.notes}
          </Typography>
        </Fold>
      )}
    </>
  );
}
