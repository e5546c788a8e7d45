import {
  Alert,
  Box,
  Button,
  Dialog,
  DialogActions,
  DialogContent,
  DialogTitle,
  Stack,
  Typography,
  useTheme,
} from '@mui/material';
import { type PropsWithChildren, type SubmitEvent, useLayoutEffect, useMemo, useRef } from 'react';
import { InputError } from '../../../src-core/data/input-error.ts';
import type { Study } from '../../../src-core/study/schema.ts';
import type { WrittenAggregate } from '../../../src-core/systems/aggregate/shapes.ts';
import { Hint } from '../../forms/FormRow.tsx';
import { memberOf } from '../../forms/places.ts';
import { describeFollowers, releasedParameters } from '../edits/edit.ts';
import { withAggregateAdded, withAggregateReplaced } from '../edits/membership.ts';
import { FRAME_STYLE } from '../look.ts';
import { counted, entriesOf, readModel } from '../model.ts';
import { firstBearing, fitted, marksOf, sceneOf } from '../scene/camera.ts';
import { paintScene } from '../scene/paint.ts';
import { useSession } from '../session.ts';
import { indicesFrom } from '../tables/grid-range.ts';

const PREVIEW = { width: 300, height: 250 };
const NOUNS = {
  sites: 'site',
  couplings: 'coupling',
  modes: 'mode',
  biexcitonShifts: 'biexciton shift',
  baths: 'bath',
  jumps: 'Lindblad term',
};

/** The outcome of some work on what the user typed, or its complaint. */
export function outcomeOf<Value>(work: () => Value): Value | InputError {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

function describeLoss(study: Study): string {
  const emptied = withAggregateReplaced(study, { kind: 'aggregate', sites: [] });
  const lost = Object.entries(NOUNS).flatMap(([list, noun]) => {
    const count = entriesOf(study, list).length - entriesOf(emptied, list).length;
    return count > 0 ? counted(count, noun) : [];
  });
  const released = releasedParameters(study, emptied);
  const formulas = released.length > 0 ? `, with ${describeFollowers(released)}` : '';
  return `Replacing removes ${new Intl.ListFormat('en-GB').format(lost)}${formulas}.`;
}

function describeBuilt({ sites, dipoleCoupling }: WrittenAggregate, study: Study): string {
  if (!dipoleCoupling) return `${counted(sites.length, 'site')}, coupled to their neighbours`;
  const keepsSettings = Object.keys(memberOf(study.system, 'dipoleCoupling') ?? {}).length > 0;
  const settings = keepsSettings ? ', with the settings now under Couplings' : '';
  return `${counted(sites.length, 'site')}, coupled through their dipoles${settings}`;
}

function Preview({ built }: { readonly built?: WrittenAggregate }) {
  const { study } = useSession();
  const theme = useTheme();
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    if (!built || !canvas.current) return;
    const scene = sceneOf(readModel({ ...study, system: built }));
    const camera = fitted(scene, firstBearing(scene), PREVIEW);
    const marks = marksOf(scene, camera, PREVIEW);
    paintScene(canvas.current, { scene, camera, size: PREVIEW, marks, selection: new Set(), theme });
  }, [built, study, theme]);
  return (
    <Box sx={FRAME_STYLE}>
      <canvas
        ref={canvas}
        role="img"
        aria-label="Preview"
        style={{ ...PREVIEW, display: 'block', opacity: built ? 1 : 0.2 }}
      />
    </Box>
  );
}

interface Props {
  readonly title: string;
  /** Absent while the settings have a fault. */
  readonly built?: WrittenAggregate;
  readonly problem?: string;
  readonly warnings?: readonly string[];
  onClose(): void;
}

/** Settings beside a picture of the sites that they give, which then replace the present ones or join them. */
export function PlacingDialog({
  title,
  built,
  problem,
  warnings = [],
  onClose,
  children,
}: PropsWithChildren<Props>) {
  const { study, model, apply, startAfresh } = useSession();
  const loss = useMemo(() => describeLoss(study), [study]);
  const present = model.sites.length;
  const place = (isAdding: boolean) => {
    if (!built) return;
    apply((before, answers) =>
      isAdding ? withAggregateAdded(before, built, answers) : withAggregateReplaced(before, built),
    );
    startAfresh(isAdding ? indicesFrom(present, present + built.sites.length - 1) : []);
    onClose();
  };
  const submit = (event: SubmitEvent) => {
    event.preventDefault();
    place(false);
  };
  return (
    <Dialog
      open
      fullWidth
      onClose={onClose}
      transitionDuration={0}
      slotProps={{ paper: { component: 'form', onSubmit: submit, sx: { maxWidth: 780 } } }}
    >
      <DialogTitle>{title}</DialogTitle>
      <DialogContent sx={{ display: 'flex', gap: 3, alignItems: 'start', pb: 1 }}>
        <Box sx={{ flex: 1, minWidth: 0 }}>{children}</Box>
        <Stack spacing={1} sx={{ width: PREVIEW.width + 2 }}>
          <Preview built={built} />
          <Typography role="status" variant="body2">
            {built && describeBuilt(built, study)}
          </Typography>
          {problem && <Alert severity="error">{problem}</Alert>}
          {warnings.length > 0 && (
            <Alert severity="warning" sx={{ maxHeight: 140, overflowY: 'auto' }}>
              {warnings.join(' ')}
            </Alert>
          )}
        </Stack>
      </DialogContent>
      <DialogActions sx={{ px: 3, pb: 2 }}>
        <Box sx={{ flex: 1, lineHeight: 1.2 }}>
          <Hint>{loss}</Hint>
        </Box>
        <Button onClick={onClose}>Cancel</Button>
        <Button variant="outlined" disabled={!built} onClick={() => place(true)}>
          Add to sites
        </Button>
        <Button type="submit" variant="contained" disabled={!built}>
          Replace sites
        </Button>
      </DialogActions>
    </Dialog>
  );
}
