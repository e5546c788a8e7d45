import type { Units } from '../../../src-core/data/units.ts';
import { forEachCoupling, type Frenkel } from '../../../src-core/systems/aggregate/couplings.ts';
import { type Excitons, findExcitons } from '../../../src-core/systems/aggregate/excitons.ts';

/** Weaker couplings than this share of the strongest are not drawn. */
const FAINTEST_BOND = 0.15;
const MOST_BONDS = 4000;

export interface Request extends Frenkel {
  readonly units: Units;
}

/** A strong coupling, with its size as a share of the strongest. */
export interface Bond {
  readonly first: number;
  readonly second: number;
  readonly share: number;
}

export interface Analysis {
  readonly excitons?: Excitons;
  readonly bonds?: readonly Bond[];
  readonly strongestCoupling?: number;
  /** Why there are no excitons. */
  readonly problem?: string;
}

export function analyse(request: Request): Analysis {
  const excitons = findExcitons(request, request.units);
  let strongest = 0;
  const sizes: [first: number, second: number, size: number][] = [];
  forEachCoupling(request, request.units, (first, second, value) => {
    strongest = Math.max(strongest, Math.abs(value));
    if (Math.abs(value) > FAINTEST_BOND * strongest) sizes.push([first, second, Math.abs(value)]);
  });
  const bonds = sizes
    .map(([first, second, size]) => ({ first, second, share: size / strongest }))
    .filter(({ share }) => share > FAINTEST_BOND)
    .sort((a, b) => b.share - a.share);
  return { excitons, bonds: bonds.slice(0, MOST_BONDS), strongestCoupling: strongest };
}
