import { Alert, Button, Stack } from '@mui/material';
import { X } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { formatPath } from '../../src-core/data/input-error.ts';
import { IconAction } from '../controls/IconAction.tsx';
import { FieldError } from '../forms/FormRow.tsx';
import { useEditedStudy } from '../study/editing.ts';
import { type PaneName, paneOf } from './panes.tsx';
import { useSession } from './session.ts';

/** Fields in tables and pop-ups, which have no room for a message of their own. */
const TABULATED: readonly unknown[] = ['sites', 'couplings', 'dipoleCoupling', 'modes'];

/** Why the last edit was not made, or what it needs to know. */
export function HindranceNotice() {
  const { hindrance, apply, dismiss } = useSession();
  const notice = useRef<HTMLDivElement>(null);
  // The notice takes the focus, not an answer, which the Enter that led here would press.
  useEffect(() => {
    if (!hindrance) return;
    const origin = document.activeElement;
    notice.current?.focus();
    return () => {
      if (document.activeElement === document.body && origin instanceof HTMLElement) origin.focus();
    };
  }, [hindrance]);
  if (!hindrance) return null;
  const { message, options, edit, answers } = hindrance;
  const buttons = (
    <Stack direction="row" sx={{ alignItems: 'center' }}>
      {options.map((option) => (
        <Button key={option} onClick={() => apply(edit, [...answers, option])}>
          {option}
        </Button>
      ))}
      <IconAction label={options.length > 0 ? 'Cancel' : 'Dismiss'} onClick={dismiss}>
        <X />
      </IconAction>
    </Stack>
  );
  return (
    <Alert
      ref={notice}
      tabIndex={-1}
      severity={options.length > 0 ? 'info' : 'warning'}
      action={buttons}
      onKeyDown={({ key }) => key === 'Escape' && dismiss()}
      sx={{ flex: 'none', mb: 0.75, outline: 'none' }}
    >
      {message}
    </Alert>
  );
}

/** A fault of the system that the pane in sight does not show itself. */
export function FaultNotice({ pane, onPane }: { readonly pane: PaneName; onPane(pane: PaneName): void }) {
  const { select } = useSession();
  const place = useEditedStudy().problem?.place;
  if (place?.path[0] !== 'system') return null;
  const [, list, index, member] = place.path;
  const holder = paneOf(place.path);
  if (holder === pane && !TABULATED.includes(list)) return null;
  const isOfSite = list === 'sites' && typeof index === 'number';
  const subject = isOfSite ? `Site ${index + 1} ${member ?? ''}`.trim() : formatPath(place.path.slice(1));
  const show = () => {
    onPane(holder);
    if (isOfSite) select([index]);
  };
  return (
    <Stack direction="row" sx={{ flex: 'none', alignItems: 'center', mb: 0.5 }}>
      <FieldError
        error={holder === pane ? `${subject}: ${place.problem}` : `There is a fault under ${holder}.`}
      />
      {(holder !== pane || isOfSite) && <Button onClick={show}>Go there</Button>}
    </Stack>
  );
}
