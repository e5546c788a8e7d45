/** Where sites are drawn, in the molecular frame. */
import type { Vector } from '../../../src-core/data/values.ts';
import { lengthOf, moved } from '../../../src-core/systems/aggregate/vectors.ts';
import { isReadable, type Model } from '../model.ts';

/** In Å, between sites that have no position. */
const USUAL_SPACING = 10;
const SAMPLED_SITES = 25;

/** Sites without a position stand on a circle, below those that have one. */
export function placesOf({ sites }: Model): Vector[] {
  const placed = sites.map(({ position }) => position).filter(isReadable);
  const count = sites.length - placed.length;
  const radius = count > 1 ? USUAL_SPACING / 2 / Math.sin(Math.PI / count) : 0;
  const lowest = placed.reduce((least, [, y]) => Math.min(least, y), Infinity);
  const centre = placed.length > 0 ? lowest - radius - USUAL_SPACING : 0;
  let next = 0;
  return sites.map(({ position }) => {
    if (isReadable(position)) return position;
    const angle = (2 * Math.PI * next++) / count;
    return [-radius * Math.cos(angle), centre + radius * Math.sin(angle), 0];
  });
}

/** The median distance to the nearest neighbour, over a sample of the sites. */
export function spacingOf(places: readonly Vector[]): number {
  const stride = Math.ceil(places.length / SAMPLED_SITES);
  const nearestTo = (place: Vector) =>
    places.reduce((least, other) => Math.min(least, lengthOf(moved(other, place, -1)) || Infinity), Infinity);
  const distances = places.filter((_, index) => index % stride === 0).map(nearestTo);
  const median = distances.sort((a, b) => a - b)[distances.length >> 1];
  return Number.isFinite(median) ? median : USUAL_SPACING;
}
