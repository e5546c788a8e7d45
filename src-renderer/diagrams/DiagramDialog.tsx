import { Button, Dialog, DialogActions, DialogContent, DialogTitle, Stack, Typography } from '@mui/material';
import { useId, useMemo } from 'react';
import { diagramHeight } from '../../src-core/formats/diagram-marks.ts';
import { drawingOf } from '../../src-core/formats/diagram-sheet.ts';
import { describeDiagram } from '../../src-core/study/diagram-groups.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import { useStudyEditor } from '../study/editing.ts';
import { CHOICE_PATH } from './catalogue.ts';
import { DiagramPicture } from './DiagramPicture.tsx';
import { exportDiagrams } from './export.ts';
import { OwnSpectrum } from './OwnSpectrum.tsx';

const TALLEST_PICTURE = 320;

interface Props {
  readonly diagram: ListedDiagram;
  readonly canEdit: boolean;
  onClose(): void;
}

/** One diagram, large, beside its own spectrum. */
export function DiagramDialog({ diagram, canEdit, onClose }: Props) {
  const editor = useStudyEditor();
  const titleId = useId();
  const { name, direction, needsOverlap, whyZero } = diagram;
  const drawing = useMemo(() => drawingOf(diagram), [diagram]);
  const braCount = drawing.steps.filter(({ action }) => action[0] === 'B').length;
  const facts = [
    `Along ${direction}.`,
    `It carries (−1)ⁿ = ${braCount % 2 ? '−1' : '+1'}, where n = ${braCount} counts the interactions with the bra.`,
    needsOverlap && 'It exists only while pulses overlap.',
    whyZero,
  ];
  const computeAlone = () => {
    editor.set(CHOICE_PATH, [name]);
    onClose();
  };
  return (
    <Dialog open fullWidth maxWidth="md" aria-labelledby={titleId} onClose={onClose} transitionDuration={0}>
      <DialogTitle id={titleId}>
        {name}: {describeDiagram(diagram)}
      </DialogTitle>
      <DialogContent sx={{ display: 'flex', gap: 2, height: 520, flex: '0 1 auto', pb: 0 }}>
        <Stack sx={{ flex: 'none', width: 224, gap: 1, alignItems: 'center' }}>
          <DiagramPicture
            drawing={drawing}
            label={`Diagram ${name}`}
            scale={Math.min(2, TALLEST_PICTURE / diagramHeight(drawing))}
          />
          {facts.filter(Boolean).map((fact) => (
            <Typography key={String(fact)} variant="body2" color="textSecondary" sx={{ alignSelf: 'start' }}>
              {fact}
            </Typography>
          ))}
        </Stack>
        <Stack sx={{ flex: 1, minWidth: 0 }}>
          <OwnSpectrum name={name} />
        </Stack>
      </DialogContent>
      <DialogActions>
        <Button onClick={() => exportDiagrams(name, [diagram])}>Export diagram as SVG</Button>
        {canEdit && <Button onClick={computeAlone}>Compute only this</Button>}
        <Button variant="contained" onClick={onClose}>
          Close
        </Button>
      </DialogActions>
    </Dialog>
  );
}
