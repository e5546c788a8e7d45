import { styled } from '@mui/material';
import { memo, type PropsWithChildren, useMemo } from 'react';
import { DIAGRAM_WIDTH } from '../../src-core/formats/diagram-marks.ts';
import { drawingOf } from '../../src-core/formats/diagram-sheet.ts';
import type { ListedDiagram } from '../../src-core/study/diagram-list.ts';
import { DiagramPicture } from './DiagramPicture.tsx';

/** Holds cards and styles them, so that each of hundreds can be plain elements. */
export const Cards = styled('ul')(({ theme: { palette } }) => ({
  display: 'flex',
  flexWrap: 'wrap',
  gap: 4,
  margin: 0,
  padding: 0,
  listStyle: 'none',
  '& li': {
    width: DIAGRAM_WIDTH + 4,
    paddingBottom: 3,
    border: `1px solid ${palette.divider}`,
    borderRadius: 5,
    fontSize: 11,
    lineHeight: '15px',
    textAlign: 'center',
    contentVisibility: 'auto',
    containIntrinsicHeight: 'auto 150px',
  },
  '& li[data-overlap=true]': { borderStyle: 'dashed', borderColor: palette.warning.main },
  '& li[data-on=false] svg': { opacity: 0.3 },
  '& button': {
    all: 'unset',
    display: 'block',
    padding: '4px 1px 2px',
    borderRadius: 4,
    cursor: 'pointer',
    '&:hover': { background: palette.action.hover },
    '&:focus-visible': { outline: `2px solid ${palette.primary.main}`, outlineOffset: -2 },
  },
  '& label': { display: 'flex', justifyContent: 'center', alignItems: 'center', gap: 4, padding: '0 4px' },
  '& input': { flex: 'none', margin: 0, accentColor: palette.primary.main },
  '& data': { fontSize: 12, fontWeight: 600 },
  '& small': { display: 'block', fontSize: 10.5, color: palette.warning.main },
}));

interface Props {
  readonly diagram: ListedDiagram;
  onOpen(diagram: ListedDiagram): void;
}

/** The picture, which opens the diagram; then `children`; then any mark. */
export function DiagramCard({ diagram, onOpen, children }: PropsWithChildren<Props>) {
  const { name, isOn, needsOverlap, whyZero } = diagram;
  const drawing = useMemo(() => drawingOf(diagram), [diagram]);
  return (
    <li aria-label={name} data-on={isOn} data-overlap={needsOverlap}>
      <button type="button" title="Show its own spectrum" onClick={() => onOpen(diagram)}>
        <DiagramPicture drawing={drawing} label={`Diagram ${name}`} />
      </button>
      {children}
      {needsOverlap && <small>overlap only</small>}
      {whyZero && <small title={whyZero}>no signal</small>}
    </li>
  );
}

interface SwitchProps extends Props {
  /** Absent where diagrams cannot be switched. */
  onSwitch?(diagrams: readonly ListedDiagram[], isOn: boolean): void;
}

function isSameCard(a: SwitchProps, b: SwitchProps): boolean {
  const hasSameActions = a.onOpen === b.onOpen && a.onSwitch === b.onSwitch;
  return hasSameActions && JSON.stringify(a.diagram) === JSON.stringify(b.diagram);
}

/** Every edit makes a new list, so cards are compared by what they show. */
export const SwitchCard = memo(function SwitchCard({ diagram, onOpen, onSwitch }: SwitchProps) {
  return (
    <DiagramCard diagram={diagram} onOpen={onOpen}>
      <label>
        <input
          type="checkbox"
          checked={diagram.isOn}
          disabled={!onSwitch}
          onChange={({ target }) => onSwitch?.([diagram], target.checked)}
        />
        {diagram.name}
      </label>
    </DiagramCard>
  );
}, isSameCard);
