import { Alert, Button, Stack, Typography } from '@mui/material';
import { useCallback, useLayoutEffect, useRef } from 'react';
import { countDiagrams } from '../../src-core/study/diagram-groups.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import { useStudyEditor } from '../study/editing.ts';
import { useWorkbench } from '../workbench/context.ts';
import { type Catalogue, CHOICE_PATH, choiceOf } from './catalogue.ts';
import { DiagramGroups, GroupSwitch } from './DiagramGroups.tsx';

/** The function stays the same as the catalogue changes, so that only the cards that switch are drawn again. */
function useSwitch(catalogue: Catalogue) {
  const editor = useStudyEditor();
  const workbench = useWorkbench();
  const latest = useRef(catalogue);
  useLayoutEffect(() => void (latest.current = catalogue));
  return useCallback(
    (switched: readonly ListedDiagram[], isOn: boolean) => {
      const on = new Set(latest.current.diagrams.filter((entry) => entry.isOn).map(({ name }) => name));
      for (const { name } of switched) on[isOn ? 'add' : 'delete'](name);
      if (on.size > 0) editor.set(CHOICE_PATH, choiceOf(latest.current, on));
      else workbench.notify(new Error('At least one diagram must stay on. Switch another on first.'));
    },
    [editor, workbench],
  );
}

interface Props {
  readonly catalogue: Catalogue;
  readonly canEdit: boolean;
  onOpen(diagram: ListedDiagram): void;
}

/** Lists the diagrams, and switches them on and off. */
export function DiagramChooser({ catalogue, canEdit, onOpen }: Props) {
  const editor = useStudyEditor();
  const { diagrams, hasChoice, isComplete } = catalogue;
  const switchDiagrams = useSwitch(catalogue);
  // Naming all but one of a list that is cut short would drop the rest unseen.
  const onSwitch = canEdit && (isComplete || hasChoice) ? switchDiagrams : undefined;
  const overlapping = diagrams.filter(({ needsOverlap }) => needsOverlap);
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', flexWrap: 'wrap', columnGap: 2, minHeight: 28 }}>
        <Typography role="status" variant="body2" sx={{ flex: 'auto' }}>
          {countDiagrams(catalogue)}
        </Typography>
        {overlapping.length > 0 && (
          <GroupSwitch diagrams={overlapping} onSwitch={onSwitch}>
            Overlap diagrams
          </GroupSwitch>
        )}
        {hasChoice && canEdit && <Button onClick={() => editor.set(CHOICE_PATH, undefined)}>Use all</Button>}
      </Stack>
      <Typography variant="caption" color="textSecondary" component="p">
        {hasChoice
          ? 'Only the ticked ones are computed; any that new delays add start off.'
          : 'Click a diagram to see its own spectrum.'}
      </Typography>
      {!isComplete && !hasChoice && (
        <Alert severity="info">
          There are too many to list, but all are computed. To choose some, open or build one and compute only
          that.
        </Alert>
      )}
      <DiagramGroups diagrams={diagrams} onSwitch={onSwitch} onOpen={onOpen} />
    </>
  );
}
