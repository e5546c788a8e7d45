/** Where a level scheme's lines and arrows go. Heights show which level is above which, and are not to scale. */
import type { Size } from '../plots/hooks.ts';
import type { Link } from './scheme.ts';

export interface Bar {
  readonly x: number;
  readonly y: number;
  readonly width: number;
}

export type Spot = readonly [x: number, y: number];

const MARGIN = { x: 12, y: 22 };
const WIDEST_BAR = 132;
/** The part of its column that a bar fills. */
const FILL = 0.62;

/** A field leads one storey up. A decay leads one down, where no field has settled the matter. */
export function storeysOf(count: number, links: readonly Link[]): number[] {
  const storeys = Array.from({ length: count }, () => 0);
  const groups = [...storeys.keys()];
  for (const { list, from, to } of links) {
    const [kept, moved] = [groups[from], groups[to]];
    const shift = storeys[from] + (list === 'fields' ? 1 : -1) - storeys[to];
    for (const level of kept === moved ? [] : groups.keys()) {
      if (groups[level] !== moved) continue;
      storeys[level] += shift;
      groups[level] = kept;
    }
  }
  const floorOf = (group: number) => Math.min(...storeys.filter((_, level) => groups[level] === group));
  return storeys.map((storey, level) => storey - floorOf(groups[level]));
}

export function barsOf(count: number, links: readonly Link[], { width, height }: Size): Bar[] {
  const storeys = storeysOf(count, links);
  const top = Math.max(...storeys);
  const room = width - 2 * MARGIN.x;
  return storeys.map((storey, level) => {
    const neighbours = [...storeys.keys()].filter((other) => storeys[other] === storey);
    const column = room / neighbours.length;
    return {
      x: MARGIN.x + column * (neighbours.indexOf(level) + 0.5),
      y: height - MARGIN.y - (top === 0 ? 0 : (storey / top) * (height - 2 * MARGIN.y)),
      width: Math.min(WIDEST_BAR, FILL * column),
    };
  });
}

/** The arrows on each side of a bar are spread along it, in the order of their far ends, so that few cross. */
export function endsOf(links: readonly Link[], bars: readonly Bar[]): [Spot, Spot][] {
  const farEnd = ({ from, to }: Link, level: number) => bars[from === level ? to : from];
  const touching = bars.map((_, level) => links.filter(({ from, to }) => from === level || to === level));
  const spotOf = (link: Link, level: number): Spot => {
    const { x, y, width } = bars[level];
    const isAbove = (other: Link) => farEnd(other, level).y <= y;
    const reach = (other: Link) => Math.abs(farEnd(other, level).y - y);
    const side = touching[level]
      .filter((other) => isAbove(other) === isAbove(link))
      .sort((a, b) => farEnd(a, level).x - farEnd(b, level).x || reach(a) - reach(b));
    return [x + width * ((side.indexOf(link) + 0.5) / side.length - 0.5), y + (isAbove(link) ? -3 : 3)];
  };
  return links.map((link) => [spotOf(link, link.from), spotOf(link, link.to)]);
}

const HEAD = 8;
const WAVELENGTH = 9;

/** The shaft, the head and the middle of an arrow that bows to its left by `bow` pixels, and waves by `wave`. */
export function arrowOf([from, to]: readonly [Spot, Spot], bow: number, wave: number) {
  const [dx, dy] = [to[0] - from[0], to[1] - from[1]];
  const length = Math.hypot(dx, dy) || 1;
  const at = (distance: number, aside = 0): Spot => {
    const part = distance / length;
    const offset = (4 * bow * part * (1 - part) + aside) / length;
    return [from[0] + part * dx + offset * dy, from[1] + part * dy - offset * dx];
  };
  const end = Math.max(0, length - HEAD);
  const waved = WAVELENGTH * Math.floor(Math.max(0, end - 3) / WAVELENGTH);
  const shaft = Array.from({ length: Math.ceil(end) + 1 }, (_, distance) =>
    at(distance, distance < waved ? wave * Math.sin((2 * Math.PI * distance) / WAVELENGTH) : 0),
  );
  const pathOf = (spots: readonly Spot[]) =>
    `M${spots.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join('L')}`;
  return {
    shaft: pathOf(shaft),
    head: `${pathOf([at(length), at(end, 3.6), at(end, -3.6)])}Z`,
    middle: at(length / 2),
  };
}
