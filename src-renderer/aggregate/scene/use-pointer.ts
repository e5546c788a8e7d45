/** Clicks and drags in the 3D view. */
import { type PointerEvent, useRef } from 'react';
import type { Study } from '../../../src-core/study/schema.ts';
import { moved, RADIANS_PER_DEGREE } from '../../../src-core/systems/aggregate/vectors.ts';
import { attempt } from '../../forms/readings.ts';
import { sparingFormulas } from '../edits/edit.ts';
import { withDipolesTurned, withPositions, withSitesMoved } from '../edits/geometry.ts';
import { withSiteAdded } from '../edits/membership.ts';
import { entriesOf } from '../model.ts';
import { useSession } from '../session.ts';
import { axesOf, type Camera, type Mark, markAt, type Point, shiftOf } from './camera.ts';
import type { Tool, View } from './use-view.ts';

/** In pixels: a shorter drag is a click. */
const SLACK = 4;
const RADIANS_PER_PIXEL = 0.012;
/** Up to this many sites the study and its spectrum follow a drag; beyond, they change when it ends. */
const MOST_SITES_LIVE = 60;

interface Drag {
  readonly kind: 'orbit' | 'pan' | 'box' | 'move' | 'turn';
  readonly start: Point;
  readonly camera: Camera;
  readonly study: Study;
  readonly mark?: Mark;
  readonly sites: ReadonlySet<number>;
  hasMoved: boolean;
  /** Whether changes go to the study as they come. */
  isLive: boolean;
}

export function pointOf(event: { clientX: number; clientY: number }, element: Element): Point {
  const { left, top } = element.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** In whole degrees, anticlockwise. A dipole that is taken by its middle comes to point at the pointer. */
function dialAngle({ x, y, arm }: Mark, start: Point, point: Point): number {
  const grip = Math.hypot(start.x - x, start.y - y) < 8 ? arm : { x: start.x - x, y: start.y - y };
  const angle = Math.atan2(grip.y, grip.x) - Math.atan2(point.y - y, point.x - x);
  return Math.round(angle / RADIANS_PER_DEGREE) * RADIANS_PER_DEGREE;
}

function hasFormulaDipole(study: Study, sites: ReadonlySet<number>): boolean {
  const isFormula = (dipole: unknown) =>
    Array.isArray(dipole) && dipole.some((part) => typeof part === 'string');
  return entriesOf(study, 'sites').some(({ dipole }, index) => sites.has(index) && isFormula(dipole));
}

function dragged({ kind, start, camera, mark, sites }: Drag, study: Study, point: Point): Study {
  if (kind === 'turn' && mark)
    return withDipolesTurned(study, sites, axesOf(camera).out, dialAngle(mark, start, point));
  return withSitesMoved(study, sites, shiftOf(camera, point.x - start.x, point.y - start.y));
}

export function usePointer(view: View, tool: Tool) {
  const { study, model, selection, select, apply, isReadOnly } = useSession();
  const current = useRef<Drag>(undefined);
  const { camera, marks, size } = view;

  function onPointerDown(event: PointerEvent<HTMLElement>) {
    const start = pointOf(event, event.currentTarget);
    const mark = markAt(marks, start);
    const edits = mark && !isReadOnly && (tool === 'move' || tool === 'turn');
    const kind = event.button > 0 ? 'pan' : event.shiftKey ? 'box' : edits ? tool : 'orbit';
    const sites = mark && !selection.has(mark.site) ? new Set([mark.site]) : selection;
    // A turn replaces expressions, so it waits for the end of the drag, when the user can be asked.
    const mayAsk = kind === 'turn' && hasFormulaDipole(study, sites);
    const isLive = model.sites.length <= MOST_SITES_LIVE && !mayAsk;
    current.current = { kind, start, camera, study, mark, sites, hasMoved: false, isLive };
    event.currentTarget.setPointerCapture(event.pointerId);
  }

  function onPointerMove(event: PointerEvent<HTMLElement>) {
    const drag = current.current;
    if (!drag) return;
    const point = pointOf(event, event.currentTarget);
    const [across, down] = [point.x - drag.start.x, point.y - drag.start.y];
    if (!drag.hasMoved && Math.hypot(across, down) < SLACK) return;
    const isFirstStep = !drag.hasMoved;
    drag.hasMoved = true;
    if (drag.kind === 'orbit')
      return view.turnFrom(drag.camera, across * RADIANS_PER_PIXEL, down * RADIANS_PER_PIXEL);
    if (drag.kind === 'pan')
      return view.hold({
        ...drag.camera,
        centre: moved(drag.camera.centre, shiftOf(drag.camera, across, down), -1),
      });
    if (drag.kind === 'box') return view.setBox([drag.start, point]);
    if (isFirstStep) {
      view.hold(drag.camera);
      select([...drag.sites]);
    }
    if (drag.isLive) apply(() => dragged(drag, drag.study, point));
    else view.setDraft(attempt(() => dragged(drag, drag.study, point)));
  }

  function click({ mark, start }: Drag, extending: boolean) {
    if (mark && extending)
      return select(
        selection.has(mark.site)
          ? [...selection].filter((site) => site !== mark.site)
          : [...selection, mark.site],
      );
    if (mark || tool !== 'add') return select(mark ? [mark.site] : []);
    const position = moved(
      camera.centre,
      shiftOf(camera, start.x - size.width / 2, start.y - size.height / 2),
    );
    view.hold(camera);
    if (apply((before) => withSiteAdded(withPositions(before), [...selection].at(-1), position)))
      select([model.sites.length]);
  }

  function onPointerCancel() {
    current.current = undefined;
    view.setBox(undefined);
    view.setDraft(undefined);
  }

  function onPointerUp(event: PointerEvent<HTMLElement>) {
    const drag = current.current;
    onPointerCancel();
    if (!drag || drag.kind === 'pan') return;
    if (!drag.hasMoved) return click(drag, event.shiftKey || event.ctrlKey || event.metaKey);
    const end = pointOf(event, event.currentTarget);
    if (drag.kind === 'box') {
      const isBetween = (mark: Mark, axis: 'x' | 'y') =>
        (mark[axis] - drag.start[axis]) * (mark[axis] - end[axis]) <= 0;
      select(marks.filter((mark) => isBetween(mark, 'x') && isBetween(mark, 'y')).map(({ site }) => site));
    } else if (drag.kind !== 'orbit' && !drag.isLive)
      apply(sparingFormulas((before) => dragged(drag, before, end)));
  }

  return { onPointerDown, onPointerMove, onPointerUp, onPointerCancel };
}
