import type { SxProps } from '@mui/material';
import { DraftInput } from '../controls/DraftInput.tsx';

type Written = number | string | undefined;

interface Props {
  readonly label: string;
  readonly value: Written;
  readonly placeholder?: string;
  readonly hasError?: boolean;
  readonly sx?: SxProps;
  /** An emptied field gives undefined. The service says what is wrong with any other text. */
  onChange(value: Written): void;
}

function writtenAs(text: string): Written {
  const plain = text.trim().replaceAll('−', '-');
  if (plain === '') return undefined;
  return Number.isFinite(Number(plain)) ? Number(plain) : plain;
}

/** A number, or an expression. */
export function Entry({ label, value, placeholder, hasError, sx = { width: 110 }, onChange }: Props) {
  return (
    <DraftInput
      {...{ label, placeholder, sx }}
      value={String(value ?? '')}
      error={hasError}
      onCommit={(text) => onChange(writtenAs(text))}
    />
  );
}
