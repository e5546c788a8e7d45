import * as z from 'zod';
import { SIGNAL_QUANTITIES } from '../../data/measurement.ts';
import { described } from '../../data/values.ts';

export const SEPARATORS = ['tab', 'semicolon', 'comma', 'bar', 'space'] as const;
export const DECIMAL_MARKS = ['point', 'comma'] as const;
export const LAYOUTS = ['columns', 'pairs', 'rows', 'matrix', 'points', 'values'] as const;

export type Separator = (typeof SEPARATORS)[number];
export type DecimalMark = (typeof DECIMAL_MARKS)[number];
export type Layout = (typeof LAYOUTS)[number];

const name = z.string().min(1).max(400);
const unit = z.string().max(40);

const axisOptions = z.strictObject({
  name: described(name.optional(), 'Axis', 'What it is: wavelength, delay, excitation, detection, …'),
  unit: described(unit.optional(), 'Unit', 'The unit that the file’s numbers are in. Nothing is converted.'),
  array: described(name.optional(), 'Values', 'The array of the file that holds the axis.'),
});

/** What the user says in place of the reader's guesses. */
export const readOptionsSchema = z.strictObject({
  encoding: described(name.optional(), 'Encoding', 'Of a text file: utf-8, windows-1252, shift_jis, …'),
  separator: described(z.enum(SEPARATORS).optional(), 'Separator', 'What stands between the cells of a row.'),
  decimal: described(z.enum(DECIMAL_MARKS).optional(), 'Decimal mark', 'The other mark groups thousands.'),
  layout: described(z.enum(LAYOUTS).optional(), 'Layout', 'Where a table has its axes.'),
  axisColumn: described(z.int().min(1).optional(), 'Axis column', 'The column that the others share.'),
  dataset: described(name.optional(), 'Data', 'The one dataset to keep.'),
  imaginary: described(name.optional(), 'Imaginary part', 'The dataset that holds its imaginary part.'),
  errors: described(name.optional(), 'Errors', 'The dataset that holds its standard errors.'),
  quantity: described(z.enum(SIGNAL_QUANTITIES).optional(), 'Quantity', 'What was measured.'),
  unit: described(unit.optional(), 'Unit', 'The unit that the file’s values are in. Nothing is converted.'),
  sign: described(z.literal([1, -1]).optional(), 'Sign', '−1 flips the signal.'),
  axes: described(
    z.array(axisOptions).max(8).optional(),
    'Axes',
    'In the file’s order, the rows’ axis first.',
  ),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
