import { Alert, Box, Button, Stack } from '@mui/material';
import { ChevronDown } from 'lucide-react';
import { useEffect, useState } from 'react';
import { InputError } from '../../src-core/data/input-error.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import { ActionMenu } from '../controls/ActionMenu.tsx';
import { Segments } from '../controls/Choice.tsx';
import { isWithin } from '../forms/places.ts';
import { SchemaForm } from '../forms/SchemaForm.tsx';
import { usePickedPoint } from '../result/picked-point.ts';
import type { TabProps } from '../study/editing.ts';
import { useOpenName } from '../workbench/context.ts';
import { canChooseIn, CHOICE_PATH, useCatalogue } from './catalogue.ts';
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
        <Button aria-haspopup="menu" endIcon={<ChevronDown />} onClick={open}>
          Export diagrams
        </Button>
      )}
    </ActionMenu>
  );
}

export function DiagramsTab({ study, problem, isReadOnly }: TabProps) {
  const catalogue = useCatalogue(study);
  const [chosenView, setView] = useState<View>('list');
  const [opened, setOpened] = useState<ListedDiagram>();
  // A click on the map turns the list to that point, but does not throw away a diagram in the making.
  useEffect(
    () =>
      usePickedPoint.subscribe(({ point }) => point && setView((view) => (view === 'list' ? 'point' : view))),
    [],
  );
  if (catalogue instanceof InputError)
    return <Alert severity="info">The diagrams show once the study is mended. {catalogue.message}</Alert>;
  if (catalogue.signals.length === 0)
    return <Alert severity="info">No light acts in this experiment, so it has no diagrams.</Alert>;

  const canChoose = canChooseIn(study);
  const view = canChoose ? chosenView : 'list';
  const shared = { catalogue, canEdit: canChoose && !isReadOnly, onOpen: setOpened };
  return (
    <>
      <Stack direction="row" sx={{ alignItems: 'center', mb: 1 }}>
        <Box sx={{ flex: 1 }}>
          {canChoose && (
            <Segments<View> label="View of the diagrams" value={view} options={VIEWS} onChange={setView} />
          )}
        </Box>
        <SheetMenu diagrams={catalogue.diagrams} />
      </Stack>
      {problem && isWithin(problem.place?.path, CHOICE_PATH) && (
        <Alert severity="error" sx={{ mb: 1 }}>
          The study's choice of diagrams does not fit its experiment. Tick some under List, or press Use all.
        </Alert>
      )}
      {view === 'list' && <DiagramChooser {...shared} />}
      {view === 'list' && canChoose && (
        <Box sx={{ mt: 1.5 }}>
          <SchemaForm path={['experiment']} only={['split']} />
        </Box>
      )}
      {view === 'build' && <DiagramBuilder {...shared} />}
      {view === 'point' && <Contributions diagrams={catalogue.diagrams} onOpen={setOpened} />}
      {opened && (
        <DiagramDialog diagram={opened} canEdit={shared.canEdit} onClose={() => setOpened(undefined)} />
      )}
    </>
  );
}
