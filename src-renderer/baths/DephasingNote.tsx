import { Alert, Button } from '@mui/material';
import { useField } from '../forms/use-field.ts';

/** New and imported aggregates start with a dephasing time, which a bath would silently add to. */
export function DephasingNote() {
  const { value, isReadOnly, set } = useField(['system', 'relaxation', 'opticalDephasingTime']);
  if (value === undefined) return null;
  const remove = (
    <Button disabled={isReadOnly} onClick={() => set(undefined)} sx={{ whiteSpace: 'nowrap' }}>
      Remove dephasing
    </Button>
  );
  return (
    <Alert severity="info" action={remove} sx={{ mb: 0.5 }}>
      The optical dephasing under Relaxation widens the lines too.
    </Alert>
  );
}
