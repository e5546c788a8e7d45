import { Box, ButtonBase, Stack, Tooltip, Typography } from '@mui/material';
import { ChevronDown, ChevronRight } from 'lucide-react';
import { type PropsWithChildren, type ReactNode, useState } from 'react';

interface SectionProps {
  readonly title: string;
  readonly help?: string;
  /** Controls at the end of the heading's line. */
  readonly actions?: ReactNode;
}

/** A titled part of a tab. */
export function Section({ title, help, actions, children }: PropsWithChildren<SectionProps>) {
  return (
    <Box role="group" aria-label={title} sx={{ '&:not(:first-of-type)': { mt: 1.25 } }}>
      <Stack direction="row" spacing={1} sx={{ alignItems: 'center', minHeight: 28, mb: 0.25 }}>
        <Tooltip title={help} placement="top-start" describeChild>
          <Typography variant="h3" color="textSecondary" sx={{ cursor: help && 'help' }}>
            {title}
          </Typography>
        </Tooltip>
        <Box sx={{ flex: 1, borderTop: 1, borderColor: 'divider' }} />
        {actions}
      </Stack>
      {children}
    </Box>
  );
}

interface FoldProps {
  readonly title: string;
  /** Opens the fold when it becomes true. */
  readonly needsAttention: boolean;
}

export function Fold({ title, needsAttention, children }: PropsWithChildren<FoldProps>) {
  const [isOpen, setIsOpen] = useState(needsAttention);
  const [needed, setNeeded] = useState(needsAttention);
  if (needed !== needsAttention) {
    setNeeded(needsAttention);
    if (needsAttention) setIsOpen(true);
  }
  return (
    <>
      <ButtonBase
        aria-expanded={isOpen}
        onClick={() => setIsOpen(!isOpen)}
        sx={{ display: 'flex', gap: 0.25, height: 26, ml: -0.5, pr: 0.5, color: 'text.secondary' }}
      >
        {isOpen ? <ChevronDown /> : <ChevronRight />}
        <Typography variant="body2" component="span">
          {title}
        </Typography>
      </ButtonBase>
      {isOpen && children}
    </>
  );
}
