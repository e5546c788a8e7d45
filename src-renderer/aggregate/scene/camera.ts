/** An orthographic view of the molecular frame. */
import type { Vector } from '../../../src-core/data/values.ts';
import {
  AXES,
  dot,
  lengthOf,
  moved,
  ORIGIN,
  stretched,
} from '../../../src-core/systems/aggregate/vectors.ts';
import type { Size } from '../../plots/hooks.ts';
import { isReadable, type Model } from '../model.ts';
import { placesOf, spacingOf } from './layout.ts';

/** In radians: the azimuth about z, and the height above the xy plane. */
export interface Bearing {
  readonly azimuth: number;
  readonly elevation: number;
}

export interface Camera extends Bearing {
  readonly centre: Vector;
  /** Pixels per unit of length. */
  readonly scale: number;
}

/** In pixels from the top left corner. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A site on the screen. `arm` leads from it to the tip of its arrow; depth grows towards the eye. */
export interface Mark extends Point {
  readonly site: number;
  readonly depth: number;
  readonly arm: Point;
  readonly hasPosition: boolean;
}

/** What a model looks like from any side. */
export interface Scene {
  readonly model: Model;
  readonly places: readonly Vector[];
  readonly spacing: number;
}

export const PLANES = {
  xy: { azimuth: 0, elevation: Math.PI / 2 },
  xz: { azimuth: 0, elevation: 0 },
  yz: { azimuth: Math.PI / 2, elevation: 0 },
} satisfies Record<string, Bearing>;

const OBLIQUE: Bearing = { azimuth: 0.6, elevation: 0.7 };
/** In pixels. */
const LONGEST_ARM = 30;
const SHORTEST_ARM = 3;
const CLEARANCE = 16;
const WIDEST_SPACING = 110;

export function sceneOf(model: Model): Scene {
  const places = placesOf(model);
  return { model, places, spacing: spacingOf(places) };
}

/** Unit vectors to the right, upwards and towards the eye. */
export function axesOf({ azimuth, elevation }: Bearing): { right: Vector; up: Vector; out: Vector } {
  const away: Vector = [-Math.sin(azimuth), Math.cos(azimuth), 0];
  return {
    right: [Math.cos(azimuth), Math.sin(azimuth), 0],
    up: moved(stretched(away, Math.sin(elevation)), AXES[2], Math.cos(elevation)),
    out: moved(stretched(away, -Math.cos(elevation)), AXES[2], Math.sin(elevation)),
  };
}

/** The nearest of ±x, ±y and ±z to each axis of the screen, so that steps by key give round numbers. */
export function roundAxesOf(bearing: Bearing): ReturnType<typeof axesOf> {
  const quarter = (angle: number) => (Math.round(angle / (Math.PI / 2)) * Math.PI) / 2;
  return axesOf({ azimuth: quarter(bearing.azimuth), elevation: quarter(bearing.elevation) });
}

/** A flat aggregate is first seen from above, so that dragging keeps it flat. */
export function firstBearing({ model, places }: Scene): Bearing {
  const isFlat =
    places.every(([, , z]) => z === places[0][2]) && model.sites.every(({ dipole }) => !dipole[2]);
  return isFlat ? PLANES.xy : OBLIQUE;
}

export function armLength(spacing: number, scale: number): number {
  return Math.max(SHORTEST_ARM, Math.min(LONGEST_ARM, 0.42 * spacing * scale));
}

/** The camera that shows every site as large as there is room for. */
export function fitted({ places, spacing }: Scene, bearing: Bearing, { width, height }: Size): Camera {
  const { right, up, out } = axesOf(bearing);
  let centre = ORIGIN;
  const [wide, high] = [right, up, out].map((axis) => {
    const along = places.map((place) => dot(place, axis));
    const [least, most] = [Math.min(...along), Math.max(...along)];
    centre = moved(centre, axis, (least + most) / 2);
    return most - least;
  });
  const scaleWithin = (margin: number) =>
    Math.min(
      Math.max(1, width - 2 * margin) / wide,
      Math.max(1, height - 2 * margin) / high,
      WIDEST_SPACING / spacing,
    );
  const scale = scaleWithin(CLEARANCE + armLength(spacing, scaleWithin(CLEARANCE)));
  return { azimuth: bearing.azimuth, elevation: bearing.elevation, centre, scale };
}

/** The displacement in the plane of the screen that spans these pixels. */
export function shiftOf(camera: Camera, across: number, down: number): Vector {
  const { right, up } = axesOf(camera);
  return moved(stretched(right, across / camera.scale), up, -down / camera.scale);
}

/** One mark for each site, in their order. Arrows are in proportion to the dipoles. */
export function marksOf({ model, places, spacing }: Scene, camera: Camera, { width, height }: Size): Mark[] {
  const { right, up, out } = axesOf(camera);
  const dipoles = model.sites.map(({ dipole }) => (isReadable(dipole) ? dipole : ORIGIN));
  const perDipole = armLength(spacing, camera.scale) / (Math.max(...dipoles.map(lengthOf)) || 1);
  return places.map((place, site) => {
    const offset = stretched(moved(place, camera.centre, -1), camera.scale);
    return {
      site,
      x: width / 2 + dot(offset, right),
      y: height / 2 - dot(offset, up),
      depth: dot(offset, out),
      arm: { x: perDipole * dot(dipoles[site], right), y: -perDipole * dot(dipoles[site], up) },
      hasPosition: isReadable(model.sites[site].position),
    };
  });
}

/** The site whose centre or arrowhead is nearest to a point, if any is within reach; of equals, the one in front. */
export function markAt(marks: readonly Mark[], { x, y }: Point): Mark | undefined {
  const reach = 11;
  const distanceTo = (mark: Mark) =>
    Math.min(
      Math.hypot(mark.x - x, mark.y - y),
      2 + Math.hypot(mark.x + mark.arm.x - x, mark.y + mark.arm.y - y),
    );
  const near = marks.filter((mark) => distanceTo(mark) <= reach);
  return near.sort(
    (a, b) => Math.round(distanceTo(a) / 2) - Math.round(distanceTo(b) / 2) || b.depth - a.depth,
  )[0];
}
