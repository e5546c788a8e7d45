/** The band of a lead, for unit coupling and counted from its chemical potential. Energies are angular frequencies. */
import { InputError, type Path } from '../../data/input-error.ts';
import type { Units } from '../../data/units.ts';
import { gaussLegendre, type QuadratureRule } from '../../numerics/quadrature.ts';
import type { LeadDefinition } from './schema.ts';

export interface Band {
  /** Equal for equal bands. */
  readonly key: string;
  /** Γ(ω), at most 1. */
  at(energy: number): number;
  /** Of a Lorentzian band; otherwise the farthest edge. */
  readonly halfWidth: number;
  readonly isLorentzian: boolean;
  /** Where Γ has a sharp edge, and where it has a mere corner. */
  readonly edges: readonly number[];
  readonly corners: readonly number[];
}

const PANEL_NODES = 4;
const PANEL_RATIO = 2.5;
/** The quadrature reaches this many band widths out, and closes in on an edge to this share of one. */
const FARTHEST = 1e3;
const NEAREST_EDGE = 1e-4;
const MOST_CORNERS = 100;

function tabulated(
  { energies, values }: LeadDefinition & { kind: 'tabulated' },
  { angular }: Units,
  path: Path,
) {
  if (energies.length !== values.length)
    throw new InputError(
      [...path, 'values'],
      `has ${values.length} values for the ${energies.length} energies; give one for each.`,
    );
  const stalled = energies.findIndex((energy, at) => at > 0 && energy <= energies[at - 1]);
  if (stalled >= 0) throw new InputError([...path, 'energies'], `must ascend, but #${stalled + 1} does not.`);
  const peak = values.reduce((a, b) => Math.max(a, b));
  if (peak === 0)
    throw new InputError([...path, 'values'], 'are all zero; give the lead a coupling, or remove it.');
  const points = energies.map((energy) => energy * angular);
  const at = (energy: number) => {
    const upper = points.findIndex((point) => point > energy);
    if (upper <= 0) return 0;
    const share = (energy - points[upper - 1]) / (points[upper] - points[upper - 1]);
    return (values[upper - 1] + share * (values[upper] - values[upper - 1])) / peak;
  };
  const edges = [points[0], points.at(-1)!];
  const corners = points.filter((_, index) => index % Math.ceil(points.length / MOST_CORNERS) === 0);
  const key = JSON.stringify([points, values.map((value) => value / peak)]);
  return {
    coupling: peak * angular,
    band: { key, at, edges, corners, halfWidth: Math.max(...edges.map(Math.abs)), isLorentzian: false },
  };
}

/** Source: Dan et al. 2023, Eqs. 21 and 22. */
export function bandOf(lead: LeadDefinition, units: Units, path: Path): { coupling: number; band: Band } {
  if (lead.kind === 'tabulated') return tabulated(lead, units, path);
  const halfWidth = lead.halfWidth * units.angular;
  const isLorentzian = lead.kind === 'lorentzian';
  const at = (energy: number) =>
    isLorentzian
      ? 1 / (1 + (energy / halfWidth) ** 2)
      : Math.sqrt(Math.max(0, 1 - (energy / halfWidth) ** 2));
  const edges = isLorentzian ? [] : [-halfWidth, halfWidth];
  return {
    coupling: lead.coupling * units.angular,
    band: { key: `${lead.kind} ${halfWidth}`, at, halfWidth, isLorentzian, edges, corners: [] },
  };
}

export function fermiFunction(energy: number, thermalEnergy: number): number {
  return energy === 0 ? 0.5 : 1 / (1 + Math.exp(energy / thermalEnergy));
}

/** A rule over all energies whose panels close in on the edges, and on the Fermi level down to `finest`. */
export function quadratureOver({ halfWidth, edges, corners }: Band, finest: number): QuadratureRule {
  const around = (centre: number, nearest: number, farthest: number) => {
    const points = [centre];
    for (let offset = nearest; offset < farthest; offset *= PANEL_RATIO)
      points.push(centre - offset, centre + offset);
    return points;
  };
  const all = [
    ...around(0, Math.max(Math.min(finest, halfWidth / 10), 1e-12 * halfWidth), FARTHEST * halfWidth),
    ...edges.flatMap((edge) => around(edge, NEAREST_EDGE * halfWidth, halfWidth / 2)),
    ...corners,
  ].sort((a, b) => a - b);
  const ends = all.filter((end, index) => index === 0 || end - all[index - 1] > 1e-9 * Math.abs(end));
  const { nodes, weights } = gaussLegendre(PANEL_NODES);
  const panels = ends.slice(1).map((end, index) => ({ start: ends[index], length: end - ends[index] }));
  return {
    nodes: Float64Array.from(
      panels.flatMap(({ start, length }) => [...nodes].map((node) => start + length * node)),
    ),
    weights: Float64Array.from(panels.flatMap(({ length }) => [...weights].map((weight) => length * weight))),
  };
}
