import { Popover } from '@mui/material';
import { type ReactNode, useState } from 'react';
import { IconAction } from './IconAction.tsx';

interface Props {
  readonly label: string;
  readonly icon: ReactNode;
  readonly color?: 'default' | 'warning';
  /** Of the form, in pixels. */
  readonly width?: number;
  children(close: () => void): ReactNode;
}

/** An icon that opens a small form. */
export function PopoverButton({ label, icon, color, width = 480, children }: Props) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const close = () => setAnchor(undefined);
  return (
    <>
      <IconAction
        label={label}
        color={color}
        aria-haspopup="dialog"
        onClick={(event) => setAnchor(event.currentTarget)}
      >
        {icon}
      </IconAction>
      {anchor && (
        <Popover
          open
          anchorEl={anchor}
          anchorOrigin={{ vertical: 'bottom', horizontal: 'right' }}
          transformOrigin={{ vertical: 'top', horizontal: 'right' }}
          transitionDuration={0}
          slotProps={{ paper: { role: 'dialog', 'aria-label': label, sx: { width, p: 1.5 } } }}
          onClose={close}
        >
          {children(close)}
        </Popover>
      )}
    </>
  );
}
