import { Stack, Typography } from '@mui/material';
import { SlidersHorizontal } from 'lucide-react';
import type { PropsWithChildren } from 'react';
import type { Path } from '../../../src-core/data/input-error.ts';
import type { Study } from '../../../src-core/study/schema.ts';
import { IconAction } from '../../controls/IconAction.tsx';
import { valueAt, withValue } from '../../forms/places.ts';
import {
  canBeParameter,
  freeName,
  withFieldAsParameter,
  withParameterRenamed,
} from '../../study/parameter-edits.ts';
import { useSession } from '../session.ts';

interface Naming {
  readonly name: string;
  readonly label: string;
}

interface Props {
  readonly text: string;
  /** Of the cell's value in the study, if it has one. */
  readonly path?: Path;
  /** For a parameter made of the value, where its path gives no good name. */
  readonly naming?: Naming;
}

function withParameterAt(study: Study, path: Path, naming?: Naming): Study {
  const made = withFieldAsParameter(study, path, withValue);
  if (!naming || made === study) return made;
  const name = freeName(made, naming.name);
  const renamed = withParameterRenamed(made, String(valueAt(made, path)), name);
  return withValue(renamed, ['parameters', name, 'label'], naming.label);
}

/** The line below a table: the cell in use, in full, and what can be done with it. */
export function CellLine({ text, path, naming, children }: PropsWithChildren<Props>) {
  const { study, isReadOnly, apply } = useSession();
  return (
    <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', height: 28, mt: '2px' }}>
      <Typography variant="caption" color="textSecondary" noWrap title={text} sx={{ flex: 1 }}>
        {text}
      </Typography>
      {path && !isReadOnly && canBeParameter(study, path) && (
        <IconAction
          label="Make this value a parameter"
          onClick={() => apply((before) => withParameterAt(before, path, naming))}
        >
          <SlidersHorizontal />
        </IconAction>
      )}
      {children}
    </Stack>
  );
}
