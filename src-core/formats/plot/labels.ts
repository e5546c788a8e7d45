import { leastIndex } from 'd3-array';
import type { Axis } from '../../data/result.ts';

/** A number for reading: no trailing zeros, and a true minus sign. */
export function formatNumber(value: number, digits = 6): string {
  const rounded = Number(value.toPrecision(digits));
  const isExtreme = rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e7);
  return (isExtreme ? rounded.toExponential() : String(rounded)).replaceAll('-', '−');
}

export function withUnit(label: string, unit: string): string {
  return unit ? `${label} (${unit})` : label;
}

/** One position on an axis: "200 fs", or an entry's name. */
export function formatPosition(axis: Axis, index: number): string {
  return axis.entries?.[index] ?? `${formatNumber(axis.values[index])} ${axis.unit}`.trim();
}

/** The same, for one of the axis's values. */
export function formatCoordinate(axis: Axis, value: number): string {
  return formatPosition(axis, leastIndex(axis.values, (other) => Math.abs(other - value)) ?? 0);
}

/** A position with its axis: "Waiting time = 200 fs". A named entry, such as "BChl 3", speaks for itself. */
export function describePosition(axis: Axis, index: number): string {
  const position = formatPosition(axis, index);
  const isNamed = axis.entries !== undefined && !/^\d+$/.test(position);
  return isNamed ? position : `${axis.label} = ${position}`;
}
