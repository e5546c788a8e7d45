import { Box, Tooltip, Typography } from '@mui/material';
import type { PropsWithChildren } from 'react';

interface Props {
  readonly label: string;
  readonly help?: string;
  readonly error?: string;
}

const LABEL_WIDTH = 124;

/** Marks where a fault is shown, so that it can be scrolled to. */
export const FAULT_MARK = 'data-fault';

export function FieldError({ error }: Pick<Props, 'error'>) {
  if (!error) return null;
  return (
    <Typography
      {...{ [FAULT_MARK]: '' }}
      variant="caption"
      component="p"
      color="error"
      sx={{ width: 1, overflowWrap: 'anywhere' }}
    >
      {error}
    </Typography>
  );
}

export function Hint({ children }: PropsWithChildren) {
  return (
    <Typography variant="caption" color="textSecondary">
      {children}
    </Typography>
  );
}

/** A remark on the row above, in line with its controls. */
export function Note({ children }: PropsWithChildren) {
  if (!children) return null;
  return (
    <Typography
      variant="caption"
      component="p"
      color="textSecondary"
      sx={{ pl: `${LABEL_WIDTH + 8}px`, py: '2px' }}
    >
      {children}
    </Typography>
  );
}

/** A label, its controls, and what is wrong with them. */
export function FormRow({ label, help, error, children }: PropsWithChildren<Props>) {
  return (
    <Box
      sx={{
        display: 'grid',
        gridTemplateColumns: `${LABEL_WIDTH}px minmax(0, 1fr)`,
        columnGap: 1,
        py: '2px',
      }}
    >
      <Box sx={{ display: 'flex', alignItems: 'center', minHeight: 28, alignSelf: 'start' }}>
        <Tooltip title={help} placement="top-start" describeChild>
          <Typography
            variant="body2"
            sx={{ lineHeight: 1.1, cursor: help && 'help', overflowWrap: 'anywhere' }}
          >
            {label}
          </Typography>
        </Tooltip>
      </Box>
      <Box sx={{ display: 'flex', flexWrap: 'wrap', alignItems: 'center', gap: '4px 6px' }}>
        {children}
        <FieldError error={error} />
      </Box>
    </Box>
  );
}
