import { createElement, type ReactNode, useMemo } from 'react';
import {
  DIAGRAM_WIDTH,
  diagramHeight,
  diagramMarks,
  type Drawing,
  type Mark,
} from '../../src-core/formats/diagram-marks.ts';

interface Props {
  readonly drawing: Drawing;
  readonly label: string;
  readonly scale?: number;
}

function nodeOf(mark: Mark | string): ReactNode {
  return typeof mark === 'string'
    ? mark
    : createElement(mark.tag, mark.attributes, ...mark.children.map(nodeOf));
}

/** The same marks as in an exported file. */
export function DiagramPicture({ drawing, label, scale = 1 }: Props) {
  const marks = useMemo(() => nodeOf(diagramMarks(drawing)), [drawing]);
  const height = diagramHeight(drawing);
  return (
    <svg
      role="img"
      aria-label={label}
      viewBox={`0 0 ${DIAGRAM_WIDTH} ${height}`}
      width={DIAGRAM_WIDTH * scale}
      height={height * scale}
      style={{ display: 'block', flex: 'none' }}
    >
      {marks}
    </svg>
  );
}
