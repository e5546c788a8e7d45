import { Box, Stack } from '@mui/material';
import { type ClipboardEvent, useState } from 'react';
import { Segments } from '../controls/Choice.tsx';
import { DraftInput } from '../controls/DraftInput.tsx';
import { MONOSPACE } from '../shell/theme.ts';
import { Writer, type Write } from '../study/editing.ts';
import { type Field, quantityOf } from './field.ts';
import { Hint } from './FormRow.tsx';
import { isRecord, memberOf, valueAt, withValue } from './places.ts';
import { unitIn } from './readings.ts';
import { squareOf } from './starters.ts';
import { readRows, writeValue } from './typed-text.ts';
import { type FieldProps, useField } from './use-field.ts';
import { ValueInput } from './ValueInput.tsx';

/** A larger matrix is edited as text. */
const MOST_CELLS_ACROSS = 10;
const LARGEST_SIZE = 500;
const PARTS = [
  ['re', 'Real'],
  ['im', 'Imaginary'],
] as const;

type Part = (typeof PARTS)[number][0];

function rowsOf(matrix: unknown, part: Part): unknown[][] | undefined {
  const rows = Array.isArray(matrix) && part === 're' ? matrix : memberOf(matrix, part);
  return Array.isArray(rows) ? rows.map((row) => (Array.isArray(row) ? row : [row])) : undefined;
}

function resized(rows: unknown[][] | undefined, size: number): unknown[][] {
  return squareOf(size, (row, column) => rows?.[row]?.[column] ?? 0);
}

/** Both parts at one size. A matrix without an imaginary part is written as plain rows. */
function matrixOf(re: unknown[][] | undefined, im: unknown[][] | undefined, size: number): unknown {
  const isReal = !im?.some((row) => row.some((entry) => entry !== 0));
  return isReal ? resized(re, size) : { re: resized(re, size), im: resized(im, size) };
}

function withPart(matrix: unknown, part: Part, rows: unknown[][]): unknown {
  const parts = { re: rowsOf(matrix, 're'), im: rowsOf(matrix, 'im'), [part]: rows };
  const isSquare = rows.every((row) => row.length === rows.length);
  // Rows of the wrong length are kept as they are, for the engine to point out.
  if (!isSquare) return parts.im ? parts : parts.re;
  return matrixOf(
    parts.re,
    parts.im,
    part === 're' ? rows.length : Math.max(rows.length, parts.re?.length ?? 0),
  );
}

function Cells({ path, label, part, size }: FieldProps & { readonly part: Part; readonly size: number }) {
  const { value } = useField(path);
  const base = isRecord(value) || part === 'im' ? [...path, part] : path;
  const write: Write = (study, cell, entry) => {
    const matrix = valueAt(study, path);
    const rows = resized(rowsOf(matrix, part), size);
    rows[Number(cell.at(-2))][Number(cell.at(-1))] = entry;
    return withValue(study, path, withPart(matrix, part, rows));
  };
  const indices = Array.from({ length: size }, (_, index) => index);
  return (
    <Writer value={write}>
      <Box
        sx={{
          display: 'grid',
          gridTemplateColumns: `repeat(${size}, minmax(56px, 128px))`,
          gap: '3px',
          overflowX: 'auto',
          p: '9px 6px 2px 0',
          mt: '-5px',
        }}
      >
        {indices.flatMap((row) =>
          indices.map((column) => (
            <ValueInput
              key={`${row} ${column}`}
              path={[...base, row, column]}
              label={`${label} row ${row + 1} column ${column + 1}`}
              showsUnit={false}
            />
          )),
        )}
      </Box>
    </Writer>
  );
}

/** A square matrix, real or complex. Pasting several cells replaces the part that is shown. */
export function MatrixInput({ path, label, form }: FieldProps & { readonly form: Field }) {
  const { study, value, isReadOnly, set } = useField(path);
  const [part, setPart] = useState<Part>('re');
  const [re, im] = [rowsOf(value, 're'), rowsOf(value, 'im')];
  const size = re?.length ?? 0;
  const rows = rowsOf(value, part) ?? resized(undefined, size);
  const fitsCells =
    size > 0 && size <= MOST_CELLS_ACROSS && rows.length === size && rows.every((row) => row.length === size);
  const unit = unitIn(study, quantityOf(form));

  const resize = (text: string) => {
    const wanted = Number(text);
    if (Number.isInteger(wanted) && wanted > 0 && wanted <= LARGEST_SIZE) set(matrixOf(re, im, wanted));
  };
  const replace = (text: string) => {
    const typed = readRows(text);
    if (typed.length > 0) set(withPart(value, part, typed));
  };
  const paste = (event: ClipboardEvent) => {
    const text = event.clipboardData.getData('text/plain');
    if (isReadOnly || readRows(text).length < 2) return;
    event.preventDefault();
    replace(text);
  };

  return (
    <Box sx={{ pb: 0.5 }}>
      <Stack direction="row" spacing={0.75} sx={{ alignItems: 'center', py: '2px' }}>
        <Segments<Part> label={`Part of ${label}`} value={part} options={PARTS} onChange={setPart} />
        <DraftInput
          label={`Size of ${label}`}
          value={String(size)}
          disabled={isReadOnly}
          onCommit={resize}
          sx={{ width: 48 }}
        />
        <Hint>
          × {size}
          {unit && `, in ${unit}`}
          {im && '; complex'}
        </Hint>
      </Stack>
      {fitsCells ? (
        <Box onPaste={paste}>
          <Cells path={path} label={label} part={part} size={size} />
        </Box>
      ) : (
        <DraftInput
          fullWidth
          multiline
          rows={8}
          label={`Rows of ${label}`}
          value={rows.map((row) => row.map(writeValue).join('\t')).join('\n')}
          disabled={isReadOnly}
          inputProps={{ style: { whiteSpace: 'pre', overflow: 'auto', fontFamily: MONOSPACE } }}
          onCommit={replace}
        />
      )}
    </Box>
  );
}
