import { alpha, Alert, Box, Stack, Typography } from '@mui/material';
import type { FitResult } from '../../src-core/fit/result.ts';
import {
  correlationRows,
  describeQuality,
  describeTarget,
  parameterRows,
} from '../../src-core/fit/wording.ts';

const TABLE = {
  typography: 'body2',
  borderCollapse: 'collapse',
  fontVariantNumeric: 'tabular-nums',
  '& th, & td': { textAlign: 'left', fontWeight: 400, whiteSpace: 'nowrap', p: '1px 12px 1px 0' },
  '& thead th': { typography: 'caption', color: 'text.secondary', borderBottom: 1, borderColor: 'divider' },
} as const;

function Headings({ headings }: { readonly headings: readonly string[] }) {
  return (
    <thead>
      <tr>
        {headings.map((heading, column) => (
          <th key={column}>{heading}</th>
        ))}
      </tr>
    </thead>
  );
}

function ValueTable({ result }: { readonly result: FitResult }) {
  const [headings, ...rows] = parameterRows(result);
  if (rows.length === 0) return null;
  return (
    <Box component="table" aria-label="Fitted parameters" sx={TABLE}>
      <Headings headings={headings} />
      <tbody>
        {rows.map(([name, ...cells]) => (
          <Box
            component="tr"
            key={name}
            sx={{ color: result.parameters[name].flags.length > 0 ? 'warning.main' : undefined }}
          >
            <th scope="row">{name}</th>
            {cells.map((cell, column) => (
              <td key={column}>{cell}</td>
            ))}
          </Box>
        ))}
      </tbody>
    </Box>
  );
}

/** The stronger a correlation, the deeper its tint. */
function CorrelationTable({ result }: { readonly result: FitResult }) {
  const [headings, ...rows] = correlationRows(result);
  if (!headings) return null;
  const tintOf = (row: number, column: number) =>
    0.35 * Math.min(1, (result.correlations.values[row + 1][column] ?? 0) ** 4);
  return (
    <Box
      component="table"
      aria-label="Correlations"
      sx={{ ...TABLE, '& td, & th + th': { textAlign: 'right', p: '1px 6px' } }}
    >
      <Headings headings={headings} />
      <tbody>
        {rows.map(([name, ...cells], row) => (
          <tr key={name}>
            <th scope="row">{name}</th>
            {cells.map((cell, column) => (
              <Box
                component="td"
                key={column}
                sx={{ bgcolor: ({ palette }) => cell && alpha(palette.primary.main, tintOf(row, column)) }}
              >
                {cell}
              </Box>
            ))}
          </tr>
        ))}
      </tbody>
    </Box>
  );
}

/** The figures of a result, and those of the target in sight. */
export function Findings({
  result,
  targetIndex,
  hasValues,
}: {
  readonly result: FitResult;
  readonly targetIndex: number;
  readonly hasValues: boolean;
}) {
  // A flag stands beside its parameter already.
  const warnings = result.warnings.filter(
    (warning) => !Object.keys(result.parameters).some((name) => warning.startsWith(`"${name}" is `)),
  );
  return (
    <Stack
      tabIndex={0}
      role="group"
      aria-label="Findings"
      sx={{
        flex: 'none',
        maxHeight: '42%',
        overflow: 'auto',
        gap: 0.75,
        px: 2,
        py: 1,
        borderTop: 1,
        borderColor: 'divider',
      }}
    >
      {hasValues && (
        <Stack direction="row" sx={{ flexWrap: 'wrap', alignItems: 'start', gap: '8px 20px' }}>
          <ValueTable result={result} />
          <CorrelationTable result={result} />
        </Stack>
      )}
      {warnings.map((warning) => (
        <Alert key={warning} severity="warning" sx={{ flex: 'none' }}>
          {warning}
        </Alert>
      ))}
      <Typography variant="caption" color="textSecondary">
        {describeQuality(result)} This target: {describeTarget(result.targets[targetIndex])}.
      </Typography>
    </Stack>
  );
}
