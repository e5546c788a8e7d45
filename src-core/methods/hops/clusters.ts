/**
 * The first excitation as a sum over clusters of sites, each of which an adaptive basis can hold. A signal is linear in
 * it, so one cluster drawn for each trajectory gives the whole. Source: Gera et al. 2023, Eqs. 20 to 32 and Appendix B.
 */
import { InputError } from '../../data/input-error.ts';
import { Random } from '../../numerics/random.ts';
import { forEachEntry, type SparseMatrix } from '../../numerics/sparse.ts';
import type { QuantumSystem } from '../../systems/quantum-system.ts';
import type { HopsMethod } from './schema.ts';

export interface Cluster {
  /** Those of the first manifold in which one of its sites is excited; all of them if absent. */
  readonly states?: readonly number[];
  /** The size of the dipole that leads to them from one ground state. */
  readonly weight: number;
}

const ADAPTIVE_SIZE = 4;
const SHUFFLING_STREAM = -2;

function inRuns(sites: readonly number[], size: number): number[][] {
  return Array.from({ length: Math.ceil(sites.length / size) }, (_, run) =>
    sites.slice(run * size, (run + 1) * size),
  );
}

/** Each starts from the strongest coupling that is left, and takes the site most strongly coupled to it until it is full. */
function byCoupling(
  sites: readonly number[],
  size: number,
  { rowStart, columnIndex, values }: SparseMatrix,
): number[][] {
  const free = new Set(sites);
  const strongestTo = (cluster: readonly number[]) => {
    let best = { site: -1, strength: 0 };
    for (const site of cluster) {
      for (let entry = rowStart[site]; entry < rowStart[site + 1]; entry++) {
        const strength = Math.hypot(values[2 * entry], values[2 * entry + 1]);
        if (columnIndex[entry] !== site && free.has(columnIndex[entry]) && strength > best.strength)
          best = { site: columnIndex[entry], strength };
      }
    }
    return best;
  };
  const seeds = sites
    .map((site) => ({ ...strongestTo([site]), site }))
    .sort((a, b) => b.strength - a.strength);
  return seeds.flatMap((seed) => {
    const cluster: number[] = [];
    for (let { site } = seed; cluster.length < size && free.delete(site); { site } = strongestTo(cluster))
      cluster.push(site);
    return cluster.length > 0 ? [cluster] : [];
  });
}

function partition(
  sites: readonly number[],
  size: number,
  { clustering, seed }: HopsMethod,
  couplings: SparseMatrix,
): number[][] {
  if (size >= sites.length) return [[...sites]];
  if (clustering === 'strongest') return byCoupling(sites, size, couplings);
  const random = new Random(seed, SHUFFLING_STREAM);
  const keyed = sites.map((site) => ({ site, key: clustering === 'random' ? random.uniform() : site }));
  return inRuns(
    keyed.sort((a, b) => a.key - b.key).map(({ site }) => site),
    size,
  );
}

function sitesAsked({ excitedSites }: HopsMethod, count: number): number[] {
  const missing = excitedSites?.find((site) => site > count);
  if (missing !== undefined)
    throw new InputError(
      ['method', 'excitedSites'],
      `site ${missing} does not exist: the sites are numbered 1 to ${count}.`,
    );
  return excitedSites
    ? [...new Set(excitedSites)].map((site) => site - 1)
    : Array.from({ length: count }, (_, site) => site);
}

export function clustersOf(system: QuantumSystem, method: HopsMethod, isAdaptive: boolean): Cluster[] {
  const { partHamiltonian, raising, manifolds } = system;
  const strengths = new Map(manifolds[1].map((state) => [state, 0]));
  for (const component of raising)
    forEachEntry(
      component,
      (row, _, re, im) => strengths.has(row) && strengths.set(row, strengths.get(row)! + re * re + im * im),
    );
  const sizeOf = (states: readonly number[]) =>
    Math.sqrt(states.reduce((sum, state) => sum + strengths.get(state)!, 0) / manifolds[0].length);
  const size = method.clusterSize ?? (isAdaptive ? ADAPTIVE_SIZE : Infinity);
  if (size === Infinity && !method.excitedSites) return [{ weight: sizeOf(manifolds[1]) }];

  const occupations = system.occupations();
  return partition(sitesAsked(method, partHamiltonian.rows), size, method, partHamiltonian).map((sites) => {
    const states: number[] = [];
    for (const site of sites)
      forEachEntry(occupations[site], (state) => strengths.has(state) && states.push(state));
    return { states, weight: sizeOf(states) };
  });
}
