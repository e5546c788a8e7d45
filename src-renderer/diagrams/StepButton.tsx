import { Button } from '@mui/material';
import { ArrowUpLeft, ArrowUpRight } from 'lucide-react';
import { type Action, conjugationOf } from '../../src-core/fields/diagrams.ts';

export const ACTION_NAMES: Readonly<Record<Action, string>> = {
  Ku: 'Ket up',
  Kd: 'Ket down',
  Bu: 'Bra up',
  Bd: 'Bra down',
};

interface Props {
  readonly action: Action;
  /** One that is not allowed can still be pressed, to learn why. */
  readonly isAllowed: boolean;
  readonly colour: string;
  onClick(): void;
}

/** Adds an interaction. Its arrow points the way that the diagram's will. */
export function StepButton({ action, isAllowed, colour, onClick }: Props) {
  const Arrow = conjugationOf(action) === 0 ? ArrowUpRight : ArrowUpLeft;
  const arrow = <Arrow color={isAllowed ? colour : undefined} />;
  const isKet = action[0] === 'K';
  return (
    <Button
      variant="outlined"
      color={isAllowed ? 'primary' : 'inherit'}
      title={isAllowed ? undefined : 'Not allowed here; press to see why'}
      startIcon={!isKet && arrow}
      endIcon={isKet && arrow}
      onClick={onClick}
      sx={{
        width: 98,
        px: 0.5,
        ...(!isAllowed && { color: 'text.secondary', border: '1px dashed', borderColor: 'divider' }),
      }}
    >
      {ACTION_NAMES[action]}
    </Button>
  );
}
