/** The keyboard in the 3D view. */
import type { KeyboardEvent } from 'react';
import { RADIANS_PER_DEGREE, stretched } from '../../../src-core/systems/aggregate/vectors.ts';
import { sparingFormulas } from '../edits/edit.ts';
import { withDipolesTurned, withSitesMoved } from '../edits/geometry.ts';
import { withoutSites, withSiteAdded } from '../edits/membership.ts';
import type { Session } from '../session.ts';
import { PLANES, roundAxesOf } from './camera.ts';
import type { Tool, View } from './use-view.ts';

type ScreenAxis = 'right' | 'up' | 'out';

/** The axis of the screen that a key moves along, the one that it turns about, and the sign of each. */
const ARROWS: Readonly<Record<string, readonly [ScreenAxis, number, ScreenAxis, number]>> = {
  ArrowRight: ['right', 1, 'out', -1],
  ArrowLeft: ['right', -1, 'out', 1],
  ArrowUp: ['up', 1, 'right', -1],
  ArrowDown: ['up', -1, 'right', 1],
  PageUp: ['out', 1, 'up', 1],
  PageDown: ['out', -1, 'up', -1],
};
const TOOL_KEYS: Readonly<Record<string, Tool>> = { v: 'view', m: 'move', t: 'turn', a: 'add' };

export const KEY_HELP = [
  ['Drag', 'Rotates the view. With Move or Turn, a site follows'],
  ['Click', 'Selects a site; Shift adds to the selection. With Add, places a site'],
  ['Shift+drag', 'Selects the sites in a rectangle'],
  ['Wheel, right drag', 'Zoom and pan'],
  ['N, P, Ctrl+A, Esc', 'Select the next or previous site, all or none'],
  ['V, M, T, A', 'Choose the tool'],
  ['Arrows, Page Up, Page Down', 'Rotate the view, move by 1 Å or turn by 10°; with Shift, a tenth of that'],
  ['Insert, Delete', 'Add a site, or remove the selected ones'],
  ['X, Y, Z, Home, +, −', 'Look along an axis, show all, zoom'],
] as const;

export function addSite({ apply, select, selection, model }: Session): void {
  if (apply((study) => withSiteAdded(study, [...selection].at(-1)))) select([model.sites.length]);
}

export function removeSites({ apply, select, selection }: Session): void {
  if (selection.size > 0 && apply((study) => withoutSites(study, selection))) select([]);
}

function pressArrow(key: string, step: number, tool: Tool, view: View, { selection, apply }: Session): void {
  const [along, sign, about, sense] = ARROWS[key];
  const axes = roundAxesOf(view.camera);
  const angle = 10 * step * RADIANS_PER_DEGREE;
  if (selection.size === 0 || tool === 'view' || tool === 'add') {
    if (along === 'out') return view.zoom(1.25 ** (sign * step));
    return view.turnFrom(
      view.camera,
      along === 'right' ? sign * angle : 0,
      along === 'up' ? -sign * angle : 0,
    );
  }
  view.hold(view.camera);
  if (tool === 'move')
    apply((study) => withSitesMoved(study, selection, stretched(axes[along], sign * step)));
  else apply(sparingFormulas((study) => withDipolesTurned(study, selection, axes[about], sense * angle)));
}

/** What a key press does, if anything. */
export function actionOf(
  event: KeyboardEvent,
  tool: Tool,
  setTool: (tool: Tool) => void,
  view: View,
  session: Session,
) {
  const { model, selection, select } = session;
  const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
  if (event.ctrlKey || event.metaKey) return key === 'a' ? () => select([...model.sites.keys()]) : undefined;
  if (event.altKey) return undefined;
  if (key in ARROWS) return () => pressArrow(key, event.shiftKey ? 0.1 : 1, tool, view, session);
  if (key in TOOL_KEYS) return () => setTool(TOOL_KEYS[key]);
  const count = model.sites.length;
  const last = [...selection].at(-1);
  const goTo = (site: number) => select([...(event.shiftKey ? selection : []), (site + count) % count]);
  const actions: Readonly<Record<string, (() => void) | undefined>> = {
    n: () => goTo((last ?? -1) + 1),
    p: () => goTo((last ?? 0) - 1),
    Escape: () => select([]),
    Insert: () => addSite(session),
    Delete: () => removeSites(session),
    Backspace: () => removeSites(session),
    x: () => view.showAll(PLANES.yz),
    y: () => view.showAll(PLANES.xz),
    z: () => view.showAll(PLANES.xy),
    Home: () => view.showAll(),
    '+': () => view.zoom(1.25),
    '=': () => view.zoom(1.25),
    '-': () => view.zoom(0.8),
  };
  return actions[key];
}
