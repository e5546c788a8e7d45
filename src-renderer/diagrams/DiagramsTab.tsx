import { Alert, Box, Stack, Typography } from '@mui/material';
import { ImageDown } from 'lucide-react';
import { useEffect, useState } from 'react';
import { InputError } from '../../src-core/data/input-error.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { Dropdown, Segments } from '../controls/Choice.tsx';
import { IconAction } from '../controls/IconAction.tsx';
import { isWithin, valueAt } from '../forms/places.ts';
import { type PickedPoint, usePickedPoint } from '../result/picked-point.ts';
import { type TabProps, useStudyEditor } from '../study/editing.ts';
import { useOpenName } from '../workbench/context.ts';
import { canChooseIn, CHOICE_PATH, SPLIT_PATH, useCatalogue } from './catalogue.ts';
import { Contributions } from './Contributions.tsx';
import { DiagramBuilder } from './DiagramBuilder.tsx';
import { DiagramChooser } from './DiagramChooser.tsx';
import { DiagramDialog } from './DiagramDialog.tsx';
import { exportDiagrams } from './export.ts';

const VIEWS = [
  ['list', 'List'],
  ['build', 'Build'],
  ['point', 'At a point'],
] as const;

type View = (typeof VIEWS)[number][0];

const SPLITS = [
  ['none', 'Not split'],
  ['pathway', 'Split by pathway'],
  ['diagram', 'Split by diagram'],
] as const;

/** A point that only follows the waiting time or the dataset keeps its place on the map. Gives the way to stop. */
function onMapClick(react: () => void): () => void {
  const placeOf = (point?: PickedPoint) => String(Object.values(point?.coordinates ?? {}).slice(-2));
  return usePickedPoint.subscribe(({ point }, before) => {
    if (point && placeOf(point) !== placeOf(before.point)) react();
  });
}

function SplitChoice({ study, isReadOnly }: Pick<TabProps, 'study' | 'isReadOnly'>) {
  const editor = useStudyEditor();
  const [split, text] = SPLITS.find(([option]) => option === valueAt(study, SPLIT_PATH)) ?? SPLITS[0];
  if (isReadOnly) return <Typography variant="body2">{text}</Typography>;
  return (
    <Dropdown
      label="Split of the result"
      value={split}
      options={SPLITS}
      onChange={(chosen) => editor.set(SPLIT_PATH, chosen === 'none' ? undefined : chosen)}
    />
  );
}

function SheetMenu({ diagrams }: { readonly diagrams: readonly ListedDiagram[] }) {
  const name = `${useOpenName()}, diagrams`;
  const sheets = [
    { label: 'All diagrams as SVG', sheet: diagrams },
    { label: 'Those switched on as SVG', sheet: diagrams.filter(({ isOn }) => isOn) },
    { label: 'Those without overlap as SVG', sheet: diagrams.filter(({ needsOverlap }) => !needsOverlap) },
  ];
  const actions = sheets
    .filter(({ sheet }) => sheet.length > 0)
    .map(({ label, sheet }) => ({ label, perform: () => exportDiagrams(name, sheet) }));
  return (
    <ActionMenu actions={actions}>
      {(open) => (
        <IconAction label="Export diagrams" aria-haspopup="menu" onClick={open}>
          <ImageDown />
        </IconAction>
      )}
    </ActionMenu>
  );
}

export function DiagramsTab({ study, problem, isReadOnly }: TabProps) {
  const catalogue = useCatalogue(study);
  const [chosenView, setView] = useState<View>('list');
  const [opened, setOpened] = useState<ListedDiagram>();
  // A click on the map turns the list to that point, but does not throw away a diagram in the making.
  useEffect(() => onMapClick(() => setView((view) => (view === 'list' ? 'point' : view))), []);
  if (catalogue instanceof InputError)
    return <Alert severity="info">The diagrams show once the study is mended. {catalogue.message}</Alert>;
  const isDriven =
    valueAt(study, ['system', 'kind']) === 'atom' ||
    valueAt(study, ['experiment', 'fields', 0]) !== undefined;
  if (isDriven || valueAt(study, ['experiment', 'kind']) === 'strong-pump-probe')
    return (
      <Alert severity="info">
        Strong fields act to all orders at once, so there are no diagrams to list.
      </Alert>
    );
  if (catalogue.signals.length === 0)
    return <Alert severity="info">No light acts in this experiment, so it has no diagrams.</Alert>;

  const canChoose = canChooseIn(study);
  const view = canChoose ? chosenView : 'list';
  const shared = { catalogue, canEdit: canChoose && !isReadOnly, onOpen: setOpened };
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', gap: 1, mb: 1 }}>
        <Box sx={{ flex: 1 }}>
          {canChoose && (
            <Segments<View> label="View of the diagrams" value={view} options={VIEWS} onChange={setView} />
          )}
        </Box>
        {canChoose && <SplitChoice study={study} isReadOnly={isReadOnly} />}
        <SheetMenu diagrams={catalogue.diagrams} />
      </Stack>
      {problem && isWithin(problem.place?.path, CHOICE_PATH) && (
        <Alert severity="error" sx={{ mb: 1 }}>
          The study's choice of diagrams does not fit its experiment. Tick some under List, or press Use all.
        </Alert>
      )}
      {canChoose && view !== 'build' && catalogue.signals[0].changesManifold && (
        <Typography variant="caption" color="textSecondary" component="p" sx={{ mb: 1 }}>
          States are drawn as if nothing decayed, so “excited-state absorption” here also holds the recovery
          of the ground state. A split by pathway tells the two apart.
        </Typography>
      )}
      {view === 'list' && <DiagramChooser {...shared} />}
      {view === 'build' && <DiagramBuilder {...shared} />}
      {view === 'point' && <Contributions diagrams={catalogue.diagrams} onOpen={setOpened} />}
      {opened && (
        <DiagramDialog diagram={opened} canEdit={shared.canEdit} onClose={() => setOpened(undefined)} />
      )}
    </>
  );
}
