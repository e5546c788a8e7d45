import { Button } from '@mui/material';
import { X } from 'lucide-react';
import type { z } from 'zod';
import { isSpectralAxis, isTimeAxis } from '../../src-core/data/measurement.ts';
import type { ParsedStep, StepRange } from '../../src-core/preparation/schema.ts';
import { Dropdown } from '../controls/Choice.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { FormRow, Hint } from '../forms/FormRow.tsx';
import { Tick } from '../project/dialogs.tsx';
import { NumberEntry } from '../result/NumberEntry.tsx';
import type { StepReport } from './examination.ts';
import { schemaOf } from './step-kinds.ts';

const TIME_KEYS = ['before', 'timeZero', 'responseFwhm'];
const VALUE_KEYS = ['above', 'below'];
const DEGREES = [
  ...[0, 1, 2, 3, 4, 5, 6].map((degree) => [degree, `${degree}`] as const),
  ['interpolate', 'Straight lines'] as const,
];

interface RangeProps {
  readonly label: string;
  readonly unit?: string;
  readonly range: StepRange | undefined;
  onChange(range: StepRange): void;
}

function RangeEntry({ label, unit, range: [from, to] = [null, null], onChange }: RangeProps) {
  return (
    <>
      <NumberEntry
        label={`${label} from`}
        prefix=""
        placeholder="start"
        value={from ?? undefined}
        onChange={(value) => onChange([value ?? null, to])}
      />
      <NumberEntry
        label={`${label} to`}
        prefix="to"
        placeholder="end"
        unit={unit}
        value={to ?? undefined}
        onChange={(value) => onChange([from, value ?? null])}
      />
    </>
  );
}

interface Props {
  readonly step: ParsedStep;
  readonly report: StepReport;
  onChange(change: object): void;
}

function axisOf({ step, report: { axes } }: Props) {
  return (
    axes.find(({ name }) => 'axis' in step && name === step.axis) ??
    axes.findLast(isSpectralAxis) ??
    axes.at(-1)
  );
}

function Ranges(props: Props) {
  const { step, report, onChange } = props;
  if (step.kind === 'baseline') {
    return step.ranges.map((range, index) => (
      <FormRow key={index} label={`Range ${index + 1}`}>
        <RangeEntry
          label={`Range ${index + 1}`}
          unit={axisOf(props)?.unit}
          range={range}
          onChange={(own) => onChange({ ranges: step.ranges.with(index, own) })}
        />
        {index > 0 ? (
          <IconAction
            label={`Remove range ${index + 1}`}
            onClick={() => onChange({ ranges: step.ranges.toSpliced(index, 1) })}
          >
            <X />
          </IconAction>
        ) : (
          <Button onClick={() => onChange({ ranges: [...step.ranges, range] })}>Add range</Button>
        )}
      </FormRow>
    ));
  }
  if (!('ranges' in step)) return null;
  // Ranges on an axis that is gone are dropped with the next edit.
  const withRange = (changed: string, range: StepRange) =>
    report.axes.flatMap(({ name }) => {
      const own = name === changed ? range : step.ranges[name];
      return own?.some((end) => end !== null) ? [[name, own] as const] : [];
    });
  return report.axes.map(({ name, label, unit }) => (
    <FormRow key={name} label={label}>
      <RangeEntry
        label={label}
        unit={unit}
        range={Object.hasOwn(step.ranges, name) ? step.ranges[name] : undefined}
        onChange={(range) => onChange({ ranges: Object.fromEntries(withRange(name, range)) })}
      />
    </FormRow>
  ));
}

function Control(props: Props & { readonly name: string; readonly label: string }) {
  const { step, report, onChange, name, label } = props;
  const value = (step as Record<string, unknown>)[name];
  const set = (own: unknown) => onChange({ [name]: own });
  if (typeof value === 'boolean') return <Tick label={label} isTicked={value} onChange={set} />;
  if (name === 'axis')
    return (
      <Dropdown
        label={label}
        value={axisOf(props)?.name ?? ''}
        options={report.axes.map((axis) => [axis.name, axis.label])}
        onChange={set}
      />
    );
  if (step.kind === 'chirp' && name === 'degree')
    return <Dropdown label={label} value={step.degree} options={DEGREES} onChange={set} />;
  if (name === 'points')
    return <Hint>{Array.isArray(value) ? `${value.length} picked` : 'Found from the signal’s rise'}</Hint>;
  const positionUnit = name === 'at' || name === 'width' ? axisOf(props)?.unit : undefined;
  const unit = TIME_KEYS.includes(name)
    ? report.axes.find(isTimeAxis)?.unit
    : VALUE_KEYS.includes(name)
      ? report.unit
      : positionUnit;
  const number = Array.isArray(value) ? value.length : (value as number | undefined);
  return (
    <NumberEntry
      label={label}
      prefix=""
      unit={unit}
      placeholder={VALUE_KEYS.includes(name) ? 'any' : 'auto'}
      value={number}
      onChange={set}
    />
  );
}

/** A step's fields, with the labels and help of its schema. */
export function StepFields(props: Props) {
  const { step, report } = props;
  const fields = Object.entries<z.ZodType>(schemaOf(step.kind).shape);
  return fields.map(([name, schema]) => {
    const isIdle =
      (name === 'axis' && report.axes.length < 2) || (name === 'before' && 'points' in step && step.points);
    if (name === 'kind' || isIdle) return null;
    if (name === 'ranges') return <Ranges key={name} {...props} />;
    const { title = name, description } = schema.meta() ?? {};
    const isTick = typeof (step as Record<string, unknown>)[name] === 'boolean';
    return (
      <FormRow key={name} label={isTick ? '' : title} help={description}>
        <Control {...props} name={name} label={title} />
      </FormRow>
    );
  });
}
