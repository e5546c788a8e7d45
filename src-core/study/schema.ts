import * as z from 'zod';
import { NAME_PATTERN } from '../data/expression.ts';
import { described, grid } from '../data/values.ts';
import { experimentSchema } from '../experiments/kinds.ts';
import { METHOD_KINDS, methodSchema } from '../methods/schema.ts';
import { systemSchema } from '../systems/system.ts';

const STUDY_FORMAT = 1;
const MOST_COMPARED = 12;

const parameterName = z.string().refine((name) => NAME_PATTERN.exec(name)?.[0] === name, {
  error: 'a name must start with a letter, and hold only letters, digits and _.',
});

const value = z.union([z.number(), z.string()]);

const parameterSchema = z.union([
  value,
  z.strictObject({
    value: described(value, 'Value', 'A number, or an expression of other parameters.'),
    min: described(z.number().optional(), 'Minimum', 'Where its slider starts.'),
    max: described(z.number().optional(), 'Maximum', 'Where its slider ends.'),
    fixed: described(z.boolean().optional(), 'Fixed', 'Marks a value that is known, and not to be varied.'),
    label: described(z.string().optional(), 'Label', 'Shown in place of the name.'),
  }),
]);

export const parametersSchema = described(
  z.record(parameterName, parameterSchema).default({}),
  'Parameters',
  'Names for use in expressions.',
);

/** The field that says which version of its format a file has. */
export function formatSchema<Format extends number>(format: Format, noun: string) {
  const error = ({ input }: { input: unknown }) =>
    typeof input === 'number' && input > format
      ? `is ${input}: a newer Rephase wrote this ${noun}. Update Rephase to open it.`
      : `must be the number ${format}.`;
  return z.literal(format, { error }).optional();
}

export const studySchema = z.strictObject({
  $schema: described(
    z.string().optional(),
    'JSON Schema',
    'Where a text editor finds the schema. Rephase ignores it.',
  ),
  format: formatSchema(STUDY_FORMAT, 'study'),
  name: z.string().optional(),
  description: z.string().optional(),
  units: described(
    z.enum(['spectroscopic', 'natural']).default('spectroscopic'),
    'Units',
    'Spectroscopic: cm⁻¹, fs, 1/fs, K, debye, Å. Natural: ħ = k_B = 1, with no conversions.',
  ),
  parameters: parametersSchema,
  sweep: described(
    z.record(parameterName, grid('unknown')).default({}),
    'Sweep',
    'Each parameter here adds a leading axis to every dataset.',
  ),
  system: systemSchema,
  experiment: experimentSchema,
  method: methodSchema.prefault({}),
  compare: described(
    z
      .array(z.union([z.enum(METHOD_KINDS), described(methodSchema, 'With settings', 'A whole method.')]))
      .min(1)
      .max(MOST_COMPARED)
      .optional(),
    'Compared methods',
    'Runs the study under each, on a leading axis. The first is the reference.',
  ),
});

/** A study as users write it. */
export type Study = z.input<typeof studySchema>;

export type ParsedStudy = z.output<typeof studySchema>;
