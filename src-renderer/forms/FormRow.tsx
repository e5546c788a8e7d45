import { Box, Tooltip, Typography } from '@mui/material';
import type { PropsWithChildren } from 'react';

interface Props {
  readonly label: string;
  readonly help?: string;
  readonly error?: string;
}

/** A label, its controls, and what is wrong with them. */
export function FormRow({ label, help, error, children }: PropsWithChildren<Props>) {
  return (
    <Box sx={{ display: 'grid', gridTemplateColumns: '140px minmax(0, 1fr)', columnGap: 1, py: '2px' }}>
      <Box sx={{ display: 'flex', alignItems: 'center', minHeight: 28, alignSelf: 'start' }}>
        <Tooltip title={help} placement="top-start" describeChild>
          <Typography
            variant="body2"
            sx={{ lineHeight: 1.15, cursor: help && 'help', overflowWrap: 'anywhere' }}
          >
            {label}
          </Typography>
        </Tooltip>
      </Box>
      <Box sx={{ display: 'flex', flexWrap: 'wrap', alignItems: 'center', gap: 0.5 }}>{children}</Box>
      {error && (
        <Typography
          variant="caption"
          color="error"
          sx={{ gridColumn: 2, pt: 0.25, overflowWrap: 'anywhere' }}
        >
          {error}
        </Typography>
      )}
    </Box>
  );
}
