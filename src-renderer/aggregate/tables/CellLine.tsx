import { Stack, Typography } from '@mui/material';
import { SlidersHorizontal } from 'lucide-react';
import type { PropsWithChildren } from 'react';
import type { Path } from '../../../src-core/data/input-error.ts';
import { IconAction } from '../../controls/IconAction.tsx';
import { withValue } from '../../forms/places.ts';
import { canBeParameter, withFieldAsParameter } from '../../study/parameter-edits.ts';
import { useSession } from '../session.ts';

interface Props {
  readonly text: string;
  /** Of the cell's value in the study, if it has one. */
  readonly path?: Path;
}

/** The line below a table: the cell in use, in full, and what can be done with it. */
export function CellLine({ text, path, children }: PropsWithChildren<Props>) {
  const { study, isReadOnly, apply } = useSession();
  return (
    <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', height: 28, mt: '2px' }}>
      <Typography variant="caption" color="textSecondary" noWrap title={text} sx={{ flex: 1 }}>
        {text}
      </Typography>
      {path && !isReadOnly && canBeParameter(study, path) && (
        <IconAction
          label="Make this value a parameter"
          onClick={() => apply((before) => withFieldAsParameter(before, path, withValue))}
        >
          <SlidersHorizontal />
        </IconAction>
      )}
      {children}
    </Stack>
  );
}
