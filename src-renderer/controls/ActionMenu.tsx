import { Menu, MenuItem } from '@mui/material';
import { type MouseEvent, type ReactNode, useState } from 'react';

export interface Action {
  readonly label: string;
  perform(): void;
}

interface Props {
  readonly actions: readonly Action[];
  /** Draws the button that opens the menu. */
  children(open: (event: MouseEvent<HTMLElement>) => void): ReactNode;
}

export function ActionMenu({ actions, children }: Props) {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const choose = (action: Action) => {
    setAnchor(undefined);
    action.perform();
  };
  return (
    <>
      {children((event) => setAnchor(event.currentTarget))}
      <Menu
        anchorEl={anchor}
        open={anchor !== undefined}
        onClose={() => setAnchor(undefined)}
        transitionDuration={0}
      >
        {actions.map((action) => (
          <MenuItem key={action.label} onClick={() => choose(action)}>
            {action.label}
          </MenuItem>
        ))}
      </Menu>
    </>
  );
}
