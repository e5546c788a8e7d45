/** The rotating frame of an atom, as the photons of each field that lead to each level. */
import { InputError } from '../../data/input-error.ts';

/** A count for each field. */
export type Photons = readonly number[];

export interface Scheme {
  readonly levels: readonly { readonly photons?: Photons }[];
  readonly fields: readonly {
    readonly transitions: readonly { readonly levels: readonly number[] }[];
    readonly locked?: boolean;
  }[];
}

export interface Frame {
  readonly photons: readonly Photons[];
  /** For a field that closes a loop, its own photon less those of the other way round. */
  readonly beats: readonly (Photons | undefined)[];
}

const difference = (a: Photons, b: Photons) => a.map((count, field) => count - b[field]);
const isNone = (photons: Photons) => photons.every((count) => count === 0);

/** The frame follows each field in turn. One whose levels earlier fields have already tied together beats against it. */
export function frameOf({ levels, fields }: Scheme): Frame {
  const photons = levels.map((level): Photons => level.photons ?? fields.map(() => 0));
  if (levels.some((level) => level.photons)) return { photons, beats: fields.map(() => undefined) };
  const group = [...levels.keys()];
  const beats = fields.map(({ transitions, locked }, field) => {
    const own = fields.map((_, other) => Number(other === field));
    const pairs = transitions.map((transition) => transition.levels.map((level) => level - 1));
    const closing = pairs.find(([lower, upper]) => group[lower] === group[upper]);
    const step = closing ? difference(photons[closing[1]], photons[closing[0]]) : own;
    pairs.forEach(([lower, upper], index) => {
      const excess = difference(difference(photons[upper], photons[lower]), step);
      const moved = group[upper];
      if (moved === group[lower] && !isNone(excess)) {
        throw new InputError(
          ['system', 'fields', field, 'transitions', index],
          'fits no rotating frame with the other transitions. List the lower level first, or make it a field of its own.',
        );
      }
      const joined = group[lower];
      for (const level of group.keys()) {
        if (group[level] !== moved) continue;
        photons[level] = difference(photons[level], excess);
        group[level] = joined;
      }
    });
    return closing && !locked ? difference(own, step) : undefined;
  });
  return { photons, beats };
}
