/** The columns of the tables of sites and modes. */
import type { Quantity } from '../../../src-core/data/units.ts';
import { memberOf } from '../../forms/places.ts';
import type { Entry } from '../model.ts';

export interface Column {
  readonly title: string;
  readonly key: string;
  /** For one component of a vector. */
  readonly axis?: number;
  /** Absent for text. */
  readonly quantity?: Quantity;
  readonly width: number;
  readonly isRequired?: boolean;
  /** What holds where the key is absent. */
  readonly fallback?: number | readonly number[];
  /** The headings of pasted columns that mean this one, in lower case without spaces or punctuation. */
  readonly headings: RegExp;
}

export interface Table {
  readonly list: 'sites' | 'modes';
  readonly noun: string;
  readonly columns: readonly Column[];
  /** Those that a pasted table may name, if more than are shown. */
  readonly known?: readonly Column[];
}

const components = (make: (letter: string) => Omit<Column, 'width'>) =>
  [...'xyz'].map((letter, axis) => ({ ...make(letter), axis, width: 49 }));

const NAME: Column = { title: 'Name', key: 'name', width: 84, headings: /^(name|label|pigment|molecule)$/ };
export const ENERGY: Column = {
  title: 'Energy',
  key: 'energy',
  quantity: 'transition',
  width: 60,
  isRequired: true,
  headings: /^((site|transition)?energ(y|ies)|e|e0|ε|wavenumber|wavelength|λ)$/,
};
const DIPOLE = components((letter) => ({
  title: `μ${letter}`,
  key: 'dipole',
  quantity: 'dipole',
  fallback: [1, 0, 0],
  headings: new RegExp(`^(μ|mu|d|dipole)${letter}$`),
}));
const POSITION = components((letter) => ({
  title: letter,
  key: 'position',
  quantity: 'length',
  headings: new RegExp(`^(r|pos|position)?${letter}$`),
}));
export const DISORDER: Column = {
  title: 'Disorder σ',
  key: 'disorder',
  quantity: 'energy',
  width: 80,
  fallback: 0,
  headings: /^(disorder|σ|sigma|disorderσ)$/,
};
const ANHARMONICITY: Column = {
  title: 'Anharmonicity',
  key: 'anharmonicity',
  quantity: 'energy',
  width: 96,
  headings: /^anharmonicity$/,
};
const LIFETIME: Column = {
  title: 'Lifetime',
  key: 'lifetime',
  quantity: 'time',
  width: 64,
  headings: /^lifetime$/,
};

const SHOWN = [NAME, ENERGY, ...DIPOLE, ...POSITION];

export const SITE_TABLE: Table = {
  list: 'sites',
  noun: 'site',
  columns: SHOWN,
  known: [...SHOWN, DISORDER, ANHARMONICITY, LIFETIME],
};

export const DISORDER_TABLE: Table = { ...SITE_TABLE, columns: [NAME, ENERGY, DISORDER] };

export const MODE_TABLE: Table = {
  list: 'modes',
  noun: 'mode',
  columns: [
    { title: 'Site', key: 'site', quantity: 'number', width: 44, isRequired: true, headings: /^site$/ },
    {
      title: 'Frequency',
      key: 'frequency',
      quantity: 'energy',
      width: 76,
      isRequired: true,
      headings: /^(frequency|ω|omega|wavenumber)$/,
    },
    {
      title: 'Huang-Rhys',
      key: 'huangRhys',
      quantity: 'number',
      width: 84,
      isRequired: true,
      headings: /^(s|hr|huangrhys(factor)?)$/,
    },
    { ...ANHARMONICITY, fallback: 0 },
    { title: 'Damping time', key: 'dampingTime', quantity: 'time', width: 96, headings: /^damping(time)?$/ },
  ],
};

export function cellOf(entry: Entry, { key, axis, fallback }: Column): unknown {
  const value = entry[key] ?? fallback;
  return axis === undefined ? value : memberOf(value, axis);
}

/** Undefined clears the cell: an optional value goes, a component becomes 0, and a required value stays. */
export function withCell(entry: Entry, { key, axis, fallback, isRequired }: Column, value: unknown): Entry {
  if (axis === undefined) {
    const { [key]: _cleared, ...rest } = entry;
    if (value === undefined) return isRequired ? entry : rest;
    return { ...entry, [key]: value };
  }
  const vector = entry[key] ?? fallback;
  if (vector === undefined && value === undefined) return entry;
  return { ...entry, [key]: [0, 1, 2].map((part) => (part === axis ? value : memberOf(vector, part)) ?? 0) };
}

/** Clearing all three components of a position removes it. */
export function withCellsCleared(entry: Entry, columns: readonly Column[]): Entry {
  const { position: _position, ...unplaced } = entry;
  const start = POSITION.every((column) => columns.includes(column)) ? unplaced : entry;
  return columns.reduce((changed, column) => withCell(changed, column, undefined), start);
}
