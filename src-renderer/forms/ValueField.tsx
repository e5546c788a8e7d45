import type { PropsWithChildren } from 'react';
import { quantityOf } from './field.ts';
import { FormRow, Hint } from './FormRow.tsx';
import { formatAmount, numberOf, unitIn } from './readings.ts';
import { type FieldProps, useField } from './use-field.ts';
import { ValueInput } from './ValueInput.tsx';

export const INPUT_WIDTH = 168;

/** A number, a literal with a unit or an expression, in a labelled row with its unit, default, help and error. */
export function ValueField({ path, label, children }: PropsWithChildren<FieldProps>) {
  const { study, field, value, error } = useField(path);
  const isText = field?.type === 'text';
  const quantity = quantityOf(field);
  const outcome = typeof value === 'string' && !isText ? numberOf(study, value, quantity) : undefined;
  return (
    <FormRow label={label} help={field?.help} error={error}>
      <ValueInput path={path} label={label} width={isText ? undefined : INPUT_WIDTH} />
      {outcome !== undefined && <Hint>= {formatAmount(outcome, unitIn(study, quantity))}</Hint>}
      {children}
    </FormRow>
  );
}
