import { Box, useEventCallback, useTheme } from '@mui/material';
import { type KeyboardEvent, useEffect, useEffectEvent, useLayoutEffect, useRef } from 'react';
import { amplitudesOf } from '../../../src-core/systems/aggregate/excitons.ts';
import { useSize } from '../../plots/hooks.ts';
import { FRAME_STYLE } from '../look.ts';
import { useSession } from '../session.ts';
import { actionOf } from './keys.ts';
import { paintScene } from './paint.ts';
import { pointOf, usePointer } from './use-pointer.ts';
import { type Tool, useView } from './use-view.ts';
import { ViewButtons } from './ViewButtons.tsx';

const CURSORS: Readonly<Record<Tool, string>> = {
  view: 'grab',
  move: 'move',
  turn: 'crosshair',
  add: 'copy',
};

interface Props {
  readonly tool: Tool;
  onTool(tool: Tool): void;
}

/** The sites and their dipoles in three dimensions. */
export function SceneView({ tool, onTool }: Props) {
  const session = useSession();
  const theme = useTheme();
  const frame = useRef<HTMLElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(frame);
  const view = useView(size);
  const pointer = usePointer(view, tool);
  const { scene, camera, marks, box } = view;
  const { selection, exciton } = session;
  const { excitons, bonds } = session.analysis;

  useLayoutEffect(() => {
    const amplitudes = excitons && exciton !== undefined ? amplitudesOf(excitons, exciton) : undefined;
    if (canvas.current)
      paintScene(canvas.current, { scene, camera, size, marks, selection, bonds, amplitudes, box, theme });
  }, [scene, camera, size, marks, selection, bonds, excitons, exciton, box, theme]);

  const zoom = useEffectEvent((event: WheelEvent) => {
    event.preventDefault();
    const pixels = event.deltaMode === event.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
    view.zoom(Math.exp(-pixels / 500), pointOf(event, event.currentTarget as Element));
  });
  // React's own listener is passive, and could not keep the tab from scrolling.
  useEffect(() => {
    const element = canvas.current;
    const listener = (event: WheelEvent) => zoom(event);
    element?.addEventListener('wheel', listener, { passive: false });
    return () => element?.removeEventListener('wheel', listener);
  }, []);

  const showAll = useEventCallback(view.showAll);
  const press = (event: KeyboardEvent) => {
    const action = actionOf(event, tool, onTool, view, session);
    if (action) event.preventDefault();
    action?.();
  };

  return (
    <Box ref={frame} sx={FRAME_STYLE}>
      <canvas
        ref={canvas}
        role="application"
        aria-label="Sites and dipoles in 3D"
        tabIndex={0}
        {...pointer}
        onKeyDown={press}
        onContextMenu={(event) => event.preventDefault()}
        style={{ ...size, position: 'absolute', outline: 'none', touchAction: 'none', cursor: CURSORS[tool] }}
      />
      <ViewButtons onShowAll={showAll} />
    </Box>
  );
}
