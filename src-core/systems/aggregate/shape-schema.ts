/** The settings of the builders. Every one has a default; angles are plain numbers in degrees. */
import * as z from 'zod';
import { described, real, type ResolvedOf, vector } from '../../data/values.ts';

export const MOST_BUILT_SITES = 10_000;

const degrees = (usual: number) => z.number().default(usual);
const distance = (usual: number) => real('length', 'positive').default(usual);
const count = (usual: number) => z.int().min(1).max(MOST_BUILT_SITES).default(usual);
const sites = (usual: number) => described(count(usual), 'Sites', 'How many sites there are.');

const molecules = (energy: number) => ({
  energy: described(real('transition').default(energy), 'Energy', 'The transition energy of a site.'),
  dipole: described(real('dipole', 'positive').default(4), 'Dipole', 'The size of each transition dipole.'),
});

const placing = {
  coupling: described(
    real('energy').optional(),
    'Neighbour coupling',
    'Couples nearest neighbours alone. If absent, all pairs couple through their dipoles.',
  ),
  centre: described(vector('length').default([0, 0, 0]), 'Centre', 'Where the middle of the shape lies.'),
};

const directions = (reference: string, angle: number) => ({
  angle: described(degrees(angle), 'Dipole angle', `In the xy plane, anticlockwise from ${reference}.`),
  tilt: described(degrees(0), 'Dipole tilt', 'Out of the xy plane, towards z.'),
  alternation: described(
    degrees(0),
    'Alternation',
    'Turns every second dipole this much further about z: a herringbone, or at 180 head to head.',
  ),
});

const dimer = z.strictObject({
  shape: z.literal('dimer'),
  ...molecules(12350),
  secondEnergy: described(real('transition').default(12650), 'Second energy', 'The energy of site 2.'),
  spacing: described(distance(8), 'Distance', 'Between the two sites, along x.'),
  angle: described(degrees(0), 'First angle', 'Of dipole 1, in the xy plane, anticlockwise from x.'),
  secondAngle: described(degrees(60), 'Second angle', 'Of dipole 2, in the xy plane, anticlockwise from x.'),
  twist: described(degrees(0), 'Twist', 'Turns dipole 2 about x, out of the plane.'),
  ...placing,
});

const chain = z.strictObject({
  shape: z.literal('chain'),
  count: sites(10),
  ...molecules(12500),
  spacing: described(distance(10), 'Spacing', 'Between neighbours, along x.'),
  ...directions('the chain: a J-aggregate below 54.7°, an H-aggregate above', 0),
  ...placing,
});

const ring = z.strictObject({
  shape: z.literal('ring'),
  count: sites(16),
  ...molecules(12500),
  radius: described(distance(25), 'Radius', 'Of the circle, which lies in the xy plane.'),
  ...directions('the tangent, so that 90 points inwards', 0),
  ...placing,
});

const helix = z.strictObject({
  shape: z.literal('helix'),
  count: sites(24),
  ...molecules(12500),
  radius: described(distance(12), 'Radius', 'From the axis, which is z.'),
  rise: described(distance(2.5), 'Rise', 'Along z, from one site to the next.'),
  twist: described(degrees(45), 'Twist', 'About z, from one site to the next; positive is right-handed.'),
  ...directions('the tangent, so that 90 points inwards', 0),
  ...placing,
});

const lattice = z.strictObject({
  shape: z.literal('lattice'),
  columns: described(count(5), 'Sites along x', 'The length of a row.'),
  rows: described(count(4), 'Rows along y', 'The number of rows in a layer.'),
  layers: described(count(1), 'Layers along z', 'The number of layers.'),
  ...molecules(12500),
  spacing: described(vector('length').default([10, 10, 10]), 'Spacing', 'Along x, y and z.'),
  slip: described(
    real('length').default(0),
    'Slip',
    'Shifts every second row along x; half the spacing makes brickwork.',
  ),
  ...directions('x', 0),
  ...placing,
});

export const shapeSchema = z.discriminatedUnion('shape', [dimer, chain, ring, helix, lattice]);

/** A builder's settings as users write them. */
export type Shape = z.input<typeof shapeSchema>;
export type ResolvedShape = ResolvedOf<typeof shapeSchema>;
