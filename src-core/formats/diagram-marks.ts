/**
 * One double-sided Feynman diagram, as in Mukamel 1995: time runs upwards, with the ket on the left. An arrow that
 * points inwards excites; one that points to the right is +k. The ink is `currentColor`.
 */
import { type Block, blocksOf, conjugationOf, type Diagram, type Step } from '../fields/diagrams.ts';
import { lineColour } from './plot/palette.ts';

export const DIAGRAM_WIDTH = 112;
/** The height of the interval between two interactions. */
export const RUNG = 21;

const MARGIN = 3;
const MIDDLE = DIAGRAM_WIDTH / 2;
/** From the middle to the ket's or the bra's line. */
const HALF_GAP = 22;
const ARROW = { across: 16, up: 8.5, head: 5.5 };
const STATE_LETTERS = 'gef';
const INK = 'currentColor';
const MATHS = { fontFamily: "'STIX Two Text', 'Times New Roman', Times, serif", textAnchor: 'middle' };

export interface Drawing {
  readonly steps: Diagram;
  readonly startingManifold: number;
  /** For a diagram in the making, how many interactions it will have, and whether it will emit. */
  readonly unfinished?: { readonly order: number; readonly emits: boolean };
}

type Attributes = Readonly<Record<string, string | number>>;

/** An SVG element as data, which the window and a file each write out. Attributes are in camel case. */
export interface Mark {
  readonly tag: 'g' | 'path' | 'text' | 'tspan';
  readonly attributes: Attributes;
  readonly children: readonly (Mark | string)[];
}

function mark(tag: Mark['tag'], attributes: Attributes, ...children: (Mark | string)[]): Mark {
  return { tag, attributes, children };
}

function line(d: string, more: Attributes = {}): Mark {
  return mark('path', { d, fill: 'none', stroke: INK, ...more });
}

/** |ket⟩⟨bra|. The brackets are drawn, since many fonts lack them. */
function state({ ket, bra }: Block, y: number, hasLetters: boolean): Mark[] {
  return [ket, bra].flatMap((manifold, index) => {
    const side = 2 * index - 1;
    const text = hasLetters ? STATE_LETTERS[manifold] : String(manifold).replace('-', '−');
    const font = { fontSize: text.length > 1 ? 9 : 12.5, fontStyle: hasLetters ? 'italic' : 'normal' };
    const bracket = `M${MIDDLE + 4 * side} ${y - 6}l${-2.8 * side} 6l${2.8 * side} 6`;
    return [
      line(`M${MIDDLE + 15.5 * side} ${y - 6}v12${bracket}`, { strokeWidth: 0.7 }),
      mark('text', { x: MIDDLE + 9.5 * side, y: y + 3.4, ...font }, text),
    ];
  });
}

interface Arrow {
  readonly action: Step['action'];
  readonly subscript: string;
  readonly sign: string;
  readonly colour: string;
  readonly isSignal?: boolean;
}

/** It arrives from below, or leaves upwards. */
function arrow({ action, subscript, sign, colour, isSignal }: Arrow, y: number): Mark[] {
  const side = action[0] === 'K' ? -1 : 1;
  const arrives = action[1] === 'u';
  const foot = [MIDDLE + side * (HALF_GAP + 0.8), y];
  const far = [foot[0] + side * ARROW.across, y + (arrives ? ARROW.up : -ARROW.up)];
  const [from, to] = arrives ? [far, foot] : [foot, far];
  const degrees = (Math.atan2(to[1] - from[1], to[0] - from[0]) * 180) / Math.PI;
  const shaft = (Math.hypot(ARROW.across, ARROW.up) - ARROW.head).toFixed(1);
  const marks = [
    line(`M${-ARROW.head} 0h-${shaft}`, {
      stroke: colour,
      strokeWidth: 1.4,
      ...(isSignal && { strokeDasharray: '3 1.8' }),
    }),
    mark('path', { d: `M0 0l${-ARROW.head} -2.3v4.6z`, fill: colour }),
  ];
  const label = [
    sign,
    mark('tspan', { fontStyle: 'italic' }, 'k'),
    mark('tspan', { dy: 2.2, fontSize: 8 }, subscript),
  ];
  // Beside the far end, on the rung's own level, where no neighbour's label or arrow reaches.
  const place = { x: MIDDLE + side * (HALF_GAP + 22.5), y: y + (arrives ? 2.5 : 4.5) };
  const transform = `translate(${to.join(' ')}) rotate(${degrees.toFixed(1)})`;
  return [
    mark('g', { transform }, ...marks),
    mark('text', { ...place, fontSize: 11, fill: colour }, ...label),
  ];
}

function arrowOf({ action, pulse }: Step): Arrow {
  const sign = conjugationOf(action) === 1 ? '−' : '';
  return { action, subscript: String(pulse + 1), sign, colour: lineColour(pulse) };
}

/** The signal leaves from the higher side of a final coherence. A final population is detected as it is. */
function emissionOf({ steps, unfinished }: Drawing): Step['action'] | undefined {
  const { ket, bra } = blocksOf(steps).at(-1)!;
  if (unfinished || ket === bra) return undefined;
  return ket > bra ? 'Kd' : 'Bd';
}

export function diagramHeight(drawing: Drawing): number {
  const { order = drawing.steps.length, emits = emissionOf(drawing) !== undefined } =
    drawing.unfinished ?? {};
  return (order + (emits ? 2 : 1)) * RUNG + 2 * MARGIN;
}

/** The marks of a diagram, filling DIAGRAM_WIDTH by `diagramHeight`. */
export function diagramMarks(drawing: Drawing): Mark {
  const { steps, startingManifold, unfinished } = drawing;
  const emission = emissionOf(drawing);
  const arrows = steps.map(arrowOf);
  if (emission) arrows.push({ action: emission, subscript: 's', sign: '', colour: INK, isSignal: true });
  const blocks = blocksOf(arrows, startingManifold);
  // Beyond the fourth order letters would run out, so all of that signal's diagrams count excitations.
  const hasLetters =
    (unfinished?.order ?? steps.length) <= 4 &&
    blocks.every(({ ket, bra }) => STATE_LETTERS[ket] && STATE_LETTERS[bra]);
  const bottom = diagramHeight(drawing) - MARGIN;
  const levelOf = (index: number) => bottom - (index + 1) * RUNG;
  const rungs = arrows.map((_, index) => `M${MIDDLE - HALF_GAP} ${levelOf(index)}h${2 * HALF_GAP}`);
  const marks = [
    line(rungs.join(''), { strokeWidth: 0.6, strokeOpacity: 0.5 }),
    ...[-1, 1].map((side) => line(`M${MIDDLE + side * HALF_GAP} ${MARGIN}V${bottom}`, { strokeWidth: 1.5 })),
    ...blocks.flatMap((block, index) => state(block, levelOf(index) + RUNG / 2, hasLetters)),
    ...arrows.flatMap((entry, index) => arrow(entry, levelOf(index))),
  ];
  return mark('g', { ...MATHS, fill: INK }, ...marks);
}
