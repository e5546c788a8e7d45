/** An atom's fields, in their rotating frame. */
import { InputError } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import { type Complex, complex, scaled } from '../../numerics/complex.ts';
import { SparseBuilder, sparseSum, type SparseMatrix } from '../../numerics/sparse.ts';
import { type Driving, type DrivingField, type Shifted, timingOf } from '../driving.ts';
import { frameOf, type Photons } from './frame.ts';
import type { Atom, AtomField } from './schema.ts';
import { branchingAmplitude, type Sublevel } from './sublevels.ts';

/** CODATA 2018, in SI units. */
const HBAR = 1.054571817e-34;
export const EPSILON_0 = 8.8541878128e-12;
export const ATOMIC_DIPOLE = 8.4783536255e-30;
const LIGHT_SPEED = 299792458;
const BOLTZMANN_PER_MASS_UNIT = 1.380649e-23 / 1.6605390666e-27;
/** The Rabi frequency in rad/µs of 1 C m in 1 V/m. */
export const RABI_PER_DIPOLE_FIELD = 1e-6 / HBAR;

const DIRECTIONS = { forward: 1, backward: -1, across: 0 };
/** The weights of the components that change m by −1, 0 and +1. */
const POLARIZATIONS = {
  pi: [0, 1, 0],
  'sigma+': [0, 0, 1],
  'sigma-': [1, 0, 0],
  perpendicular: [Math.SQRT1_2, 0, -Math.SQRT1_2],
};

type Sublevels = readonly (readonly Sublevel[])[];

/** Spreads each transition's `rabi` or `dipole` over the states, by the Wigner-Eckart theorem where they have J. */
export function strengthsOf(atom: Atom, field: AtomField, sublevels: Sublevels, unit: number): SparseMatrix {
  const size = sublevels.flat().length;
  const builder = new SparseBuilder(size, size);
  const shareOf = (upper: Sublevel, lower: Sublevel) =>
    ((POLARIZATIONS[field.polarization][upper.m - lower.m + 1] ?? 0) *
      branchingAmplitude(upper, lower, atom.nuclearSpin)) /
    Math.sqrt(2 * upper.J + 1);
  for (const { levels, rabi, dipole } of field.transitions) {
    const isPlain = atom.levels[levels[0] - 1].J === undefined;
    for (const lower of sublevels[levels[0] - 1]) {
      for (const upper of sublevels[levels[1] - 1]) {
        const { re, im } = scaled(rabi ?? dipole!, unit * (isPlain ? 1 : shareOf(upper, lower)));
        builder.add(upper.index, lower.index, re, im);
      }
    }
  }
  return builder.build();
}

/** I = ½ ε₀ c |E|², with I in mW/cm². */
export function amplitudeOf({ amplitude, intensity }: AtomField): Complex | undefined {
  return intensity === undefined
    ? amplitude
    : complex(Math.sqrt((20 * intensity) / (EPSILON_0 * LIGHT_SPEED)));
}

function couplingOf(
  atom: Atom,
  field: AtomField,
  sublevels: Sublevels,
  units: Units,
): Pick<DrivingField, 'coupling' | 'optics'> {
  const amplitude = amplitudeOf(field);
  if (!amplitude) return { coupling: strengthsOf(atom, field, sublevels, units.angular) };
  const dipole = strengthsOf(atom, field, sublevels, ATOMIC_DIPOLE);
  const wavenumber = field.wavelength && (2e9 * Math.PI) / field.wavelength;
  return {
    coupling: sparseSum(dipole.rows, dipole.rows, [
      { factor: scaled(amplitude, RABI_PER_DIPOLE_FIELD), matrix: dipole },
    ]),
    optics: { dipole, amplitude, wavenumber, direction: DIRECTIONS[field.direction] },
  };
}

/** Δ − k v, in rad/µs for v in m/s. Source: Potvliege and Wrathmall 2025, Eq. 19. */
function detuningOf(field: AtomField, index: number, isMoving: boolean, units: Units): Shifted {
  const direction = isMoving ? DIRECTIONS[field.direction] : 0;
  if (direction !== 0 && field.wavelength === undefined) {
    const problem = 'is missing, and the Doppler shift needs it. Give it, or make the direction "across".';
    throw new InputError(['system', 'fields', index, 'wavelength'], problem);
  }
  return {
    value: field.detuning * units.angular,
    perSpeed: direction && (-2000 * Math.PI * direction) / field.wavelength!,
  };
}

function speedSpreadOf({ vapour = {} }: Atom): number {
  if (vapour.temperature === undefined) return (vapour.speed ?? 0) / Math.SQRT2;
  return Math.sqrt((BOLTZMANN_PER_MASS_UNIT * vapour.temperature) / vapour.mass!);
}

export function drivingOf(atom: Atom, sublevels: Sublevels, units: Units): Driving {
  const speedSpread = speedSpreadOf(atom);
  const detunings = atom.fields.map((field, index) => detuningOf(field, index, speedSpread > 0, units));
  const frequencyOf = (photons: Photons): Shifted => ({
    value: photons.reduce((sum, count, field) => sum + count * detunings[field].value, 0),
    perSpeed: photons.reduce((sum, count, field) => sum + count * detunings[field].perSpeed, 0),
  });
  const { photons, beats } = frameOf(atom);
  const { density, length } = atom.vapour ?? {};
  return {
    frame: sublevels.flatMap((states, level) => states.map(() => frequencyOf(photons[level]))),
    fields: atom.fields.map((field, index) => ({
      path: ['system', 'fields', index],
      name: field.name ?? `Field ${index + 1}`,
      beat: beats[index] && frequencyOf(beats[index]),
      ...couplingOf(atom, field, sublevels, units),
      ...timingOf(field, units, ['system', 'fields', index]),
    })),
    speedSpread,
    density,
    length: length && length * 1e-6,
  };
}
