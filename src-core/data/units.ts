/** What a number in a study measures. A `transition` is an energy that may also be given as a wavelength. */
export type Quantity =
  | 'energy'
  | 'transition'
  | 'time'
  | 'rate'
  | 'temperature'
  | 'dipole'
  | 'length'
  | 'field'
  | 'fluence'
  | 'time²'
  | 'time³'
  | 'time⁴'
  | 'wavelength'
  | 'speed'
  | 'density'
  | 'mass'
  | 'magnetic'
  | 'intensity'
  | 'number';

/** 2πc: the angular frequency in rad/fs of one wavenumber. */
const RADIANS_PER_FS_PER_WAVENUMBER = 2 * Math.PI * 2.99792458e-5;
export const WAVENUMBERS_PER_EV = 8065.543937;

export interface Units {
  readonly name: 'spectroscopic' | 'natural';
  /** 1/ħ: multiplies an energy to give an angular frequency. */
  readonly angular: number;
  /** k_B: multiplies a temperature to give an energy. */
  readonly boltzmann: number;
  /** 1/(4πε₀): multiplies dipole²/length³ to give an energy. */
  readonly coulomb: number;
  /** The quantities that it measures otherwise than spectroscopic units do, with their sizes in those. */
  readonly own?: Partial<Record<Quantity, { readonly symbol: string; readonly size: number }>>;
}

export const UNITS: Readonly<Record<Units['name'], Units>> = {
  spectroscopic: {
    name: 'spectroscopic',
    angular: RADIANS_PER_FS_PER_WAVENUMBER,
    boltzmann: 0.6950348005,
    coulomb: 5034.116568,
  },
  natural: { name: 'natural', angular: 1, boltzmann: 1, coulomb: 1 },
};

const MEGAHERTZ = 1 / 29979.2458;
const DEBYE_PER_ATOMIC_DIPOLE = 2.541746473;

/** An atom's spectroscopy is in MHz and µs. */
const ATOM_UNITS: Units = {
  name: 'spectroscopic',
  angular: 2 * Math.PI,
  boltzmann: 20836.61912,
  coulomb: NaN,
  own: {
    energy: { symbol: 'MHz', size: MEGAHERTZ },
    transition: { symbol: 'MHz', size: MEGAHERTZ },
    time: { symbol: 'µs', size: 1e9 },
    rate: { symbol: 'µs⁻¹', size: 1e-9 },
    dipole: { symbol: 'ea₀', size: DEBYE_PER_ATOMIC_DIPOLE },
    length: { symbol: 'µm', size: 1e4 },
    field: { symbol: 'V/m', size: 1e-8 },
  },
};

/** The units of a study, from its `units` and the kind of its system. */
export function unitsFor(name: unknown, systemKind: unknown): Units {
  if (name === 'natural') return UNITS.natural;
  return systemKind === 'atom' ? ATOM_UNITS : UNITS.spectroscopic;
}

const SYMBOLS: Readonly<Record<Quantity, string>> = {
  energy: 'cm⁻¹',
  transition: 'cm⁻¹',
  time: 'fs',
  rate: 'fs⁻¹',
  temperature: 'K',
  dipole: 'D',
  length: 'Å',
  field: 'MV/cm',
  fluence: 'µJ/cm²',
  'time²': 'fs²',
  'time³': 'fs³',
  'time⁴': 'fs⁴',
  wavelength: 'nm',
  speed: 'm/s',
  density: 'm⁻³',
  mass: 'u',
  magnetic: 'G',
  intensity: 'mW/cm²',
  number: '',
};

/** The symbol to print beside a quantity; natural units have none. */
export function unitOf(quantity: Quantity, units: Units): string {
  return units.name === 'natural' ? '' : (units.own?.[quantity]?.symbol ?? SYMBOLS[quantity]);
}

const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';

function power(symbol: string, exponent: number): string {
  if (exponent === 0) return '';
  if (exponent === 1) return symbol;
  const digits = [...String(Math.abs(exponent))].map((digit) => SUPERSCRIPTS[Number(digit)]);
  return symbol + (exponent < 0 ? '⁻' : '') + digits.join('');
}

/** The unit of a signal made of dipoles and time integrals, such as D⁴ fs². */
export function signalUnit(units: Units, dipoles: number, times: number): string {
  return units.name === 'natural' ? '' : `${power('D', dipoles)} ${power('fs', times)}`.trim();
}

/** A unit that may follow a number, with its size in spectroscopic units. */
export interface LiteralUnit {
  readonly spellings: readonly string[];
  readonly quantity: Quantity;
  readonly size: number;
}

function timeUnits(spellings: readonly string[], size: number): LiteralUnit[] {
  const written = (forms: (symbol: string) => string[]) => spellings.flatMap(forms);
  return [
    { spellings, quantity: 'time', size },
    { spellings: written((s) => [`${s}⁻¹`, `${s}^-1`, `1/${s}`, `/${s}`]), quantity: 'rate', size: 1 / size },
    { spellings: written((s) => [`${s}²`, `${s}^2`]), quantity: 'time²', size: size ** 2 },
    { spellings: written((s) => [`${s}³`, `${s}^3`]), quantity: 'time³', size: size ** 3 },
    { spellings: written((s) => [`${s}⁴`, `${s}^4`]), quantity: 'time⁴', size: size ** 4 },
  ];
}

function fluenceUnit(energies: readonly string[], size: number): LiteralUnit {
  const spellings = energies.flatMap((energy) => ['cm²', 'cm^2', 'cm2'].map((area) => `${energy}/${area}`));
  return { spellings, quantity: 'fluence', size };
}

export const LITERAL_UNITS: readonly LiteralUnit[] = [
  { spellings: ['cm⁻¹', 'cm-1', 'cm^-1', '1/cm', '/cm'], quantity: 'energy', size: 1 },
  { spellings: ['eV'], quantity: 'energy', size: WAVENUMBERS_PER_EV },
  { spellings: ['meV'], quantity: 'energy', size: WAVENUMBERS_PER_EV / 1000 },
  { spellings: ['THz'], quantity: 'energy', size: 1 / 2.99792458e-2 },
  { spellings: ['GHz'], quantity: 'energy', size: 1 / 29.9792458 },
  { spellings: ['MHz'], quantity: 'energy', size: MEGAHERTZ },
  { spellings: ['kHz'], quantity: 'energy', size: MEGAHERTZ / 1000 },
  ...timeUnits(['fs'], 1),
  ...timeUnits(['ps'], 1e3),
  ...timeUnits(['ns'], 1e6),
  ...timeUnits(['µs', 'μs', 'us'], 1e9),
  { spellings: ['K'], quantity: 'temperature', size: 1 },
  { spellings: ['D', 'debye'], quantity: 'dipole', size: 1 },
  { spellings: ['ea₀', 'ea0'], quantity: 'dipole', size: DEBYE_PER_ATOMIC_DIPOLE },
  { spellings: ['C m', 'C·m'], quantity: 'dipole', size: 2.99792458e29 },
  { spellings: ['Å', 'angstrom'], quantity: 'length', size: 1 },
  { spellings: ['nm'], quantity: 'length', size: 10 },
  { spellings: ['µm', 'μm', 'um'], quantity: 'length', size: 1e4 },
  { spellings: ['mm'], quantity: 'length', size: 1e7 },
  { spellings: ['cm'], quantity: 'length', size: 1e8 },
  { spellings: ['m/s'], quantity: 'speed', size: 1 },
  { spellings: ['m⁻³', 'm^-3'], quantity: 'density', size: 1 },
  { spellings: ['cm⁻³', 'cm^-3', 'cm-3'], quantity: 'density', size: 1e6 },
  { spellings: ['gauss'], quantity: 'magnetic', size: 1 },
  { spellings: ['mT'], quantity: 'magnetic', size: 10 },
  { spellings: ['mW/cm²', 'mW/cm^2', 'mW/cm2'], quantity: 'intensity', size: 1 },
  { spellings: ['W/cm²', 'W/cm^2', 'W/cm2'], quantity: 'intensity', size: 1e3 },
  { spellings: ['MV/cm'], quantity: 'field', size: 1 },
  { spellings: ['kV/cm'], quantity: 'field', size: 1e-3 },
  { spellings: ['V/m'], quantity: 'field', size: 1e-8 },
  { spellings: ['MV/m'], quantity: 'field', size: 1e-2 },
  { spellings: ['V/nm', 'GV/m'], quantity: 'field', size: 10 },
  fluenceUnit(['µJ', 'μJ', 'uJ'], 1),
  fluenceUnit(['mJ'], 1e3),
  { spellings: ['deg', '°'], quantity: 'number', size: Math.PI / 180 },
  { spellings: ['rad'], quantity: 'number', size: 1 },
];

/** The wavenumber in cm⁻¹ of light with this vacuum wavelength in Å. */
export function wavenumberOf(wavelength: number): number {
  return 1e8 / wavelength;
}
