import { useMemo } from 'react';
import {
  DIAGRAM_WIDTH,
  diagramHeight,
  diagramMarks,
  type Drawing,
} from '../../src-core/formats/diagram-marks.ts';

interface Props {
  readonly drawing: Drawing;
  readonly label: string;
  readonly scale?: number;
}

/** The same marks as in an exported file. They are made from numbers alone, and hold no text of the user's. */
export function DiagramPicture({ drawing, label, scale = 1 }: Props) {
  const markup = useMemo(() => ({ __html: diagramMarks(drawing) }), [drawing]);
  const height = diagramHeight(drawing);
  return (
    <svg
      role="img"
      aria-label={label}
      viewBox={`0 0 ${DIAGRAM_WIDTH} ${height}`}
      width={DIAGRAM_WIDTH * scale}
      height={height * scale}
      style={{ display: 'block', flex: 'none' }}
      dangerouslySetInnerHTML={markup}
    />
  );
}
