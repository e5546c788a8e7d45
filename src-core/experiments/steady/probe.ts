/** What a probe sees of a steady state. */
import { InputError } from '../../data/input-error.ts';
import type { Dataset } from '../../data/result.ts';
import { unitOf, type Units } from '../../data/units.ts';
import type { ComplexArray } from '../../methods/solver.ts';
import { complex, isZero, reciprocal, scaled, squareRoot } from '../../numerics/complex.ts';
import { sparseAdjoint, sparseSum } from '../../numerics/sparse.ts';
import { EPSILON_0 } from '../../systems/atom/fields.ts';
import type { Driving, DrivingField } from '../../systems/driving.ts';
import type { Group } from '../bloch/readout.ts';

/** χ = 2N Σ conj(d_ul) ρ_ul/(ε₀E), of which Im χ > 0 absorbs. Source: Potvliege and Wrathmall 2025, Eq. 36. */
export function susceptibilityGroup({ optics, path }: DrivingField, { density }: Driving): Group | undefined {
  if (!optics || density === undefined) return undefined;
  if (isZero(optics.amplitude))
    throw new InputError(
      path,
      'has no amplitude, so it has no susceptibility. Give it any, with "weak-probe" for the limit of none.',
    );
  const factor = scaled(reciprocal(optics.amplitude), (2 * density) / EPSILON_0);
  const { rows } = optics.dipole;
  const operators = [sparseSum(rows, rows, [{ factor, matrix: sparseAdjoint(optics.dipole) }])];
  return { name: 'susceptibility', label: 'Susceptibility', unit: '', axes: [], isReal: false, operators };
}

/** The photons that one system takes from the field in unit time are Re Tr[−i Ω† ρ]. Gain is negative. */
export function absorptionRateGroup({ coupling }: DrivingField, units: Units): Group {
  const operators = [
    sparseSum(coupling.rows, coupling.rows, [{ factor: complex(0, -1), matrix: sparseAdjoint(coupling) }]),
  ];
  return {
    name: 'absorptionRate',
    label: 'Photons absorbed',
    unit: unitOf('rate', units),
    axes: [],
    isReal: true,
    operators,
  };
}

/** n = Re √(1 + χ), α = 2k Im √(1 + χ), and exp(−αL) for a cell that leaves the fields as they enter. Source: the same, Eqs. 37 and 38. */
export function opticalDatasets(
  { re, im }: ComplexArray,
  { optics }: DrivingField,
  { length }: Driving,
): Dataset[] {
  const roots = Array.from(re, (value, point) => squareRoot(complex(1 + value, im[point])));
  const dataset = (name: string, label: string, unit: string, values: Float64Array) => ({
    name,
    label,
    unit,
    axes: [],
    re: values,
  });
  const index = dataset(
    'refractiveIndex',
    'Refractive index',
    '',
    Float64Array.from(roots, (root) => root.re),
  );
  const wavenumber = optics?.wavenumber;
  if (wavenumber === undefined) return [index];
  const absorption = Float64Array.from(roots, (root) => 2 * wavenumber * root.im);
  return [
    ...(length === undefined
      ? []
      : [
          dataset(
            'transmission',
            'Transmission',
            '',
            absorption.map((alpha) => Math.exp(-alpha * length)),
          ),
        ]),
    dataset('absorption', 'Absorption coefficient', 'm⁻¹', absorption),
    index,
  ];
}
