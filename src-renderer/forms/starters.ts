/** The value that a field starts with when it is added, or changed to another kind or form. */
import type { Expected } from '../../src-core/data/environment.ts';
import type { Path } from '../../src-core/data/input-error.ts';
import type { Study } from '../../src-core/study/schema.ts';
import { type Field, type FieldOf, type Members, type Option, quantityOf } from './field.ts';
import { fits, isRecord, memberOf } from './places.ts';
import { rounded } from './readings.ts';
import { type Scales, scalesOf } from './scales.ts';

const GRID_POINTS = 51;
const SAMPLES = [-3, -2.5, -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5, 2, 2.5, 3];
/** Matrices that act on the flattened density matrix. */
const SUPEROPERATORS: readonly unknown[] = ['dissipator', 'liouvillian'];
/** The operators and sites of one kind of system mean nothing in another. */
const BOUND_TO_A_SYSTEM = ['jumps', 'baths'];
const LARGEST_NEW_MATRIX = 100;

export function squareOf(size: number, entry: (row: number, column: number) => unknown): unknown[][] {
  const indices = Array.from({ length: size }, (_, index) => index);
  return indices.map((row) => indices.map((column) => entry(row, column)));
}

/** A flat band with sloping edges, as strong as the `old` lead. */
function tabulatedLead(old: unknown, span: number): object {
  const coupling = memberOf(old, 'coupling') ?? rounded(span / 10);
  return {
    energies: [-10, -5, 5, 10].map((multiple) => rounded(multiple * span)),
    values: [0, coupling, coupling, 0],
  };
}

/** What a kind needs to work, beyond the members that its schema requires. */
function essentialsOf(
  kind: Option,
  members: Members,
  old: unknown,
  { carrier, span, duration, delay }: Scales,
): object {
  const hasWidth = memberOf(old, 'fwhm') !== undefined;
  switch (kind) {
    case 'gaussian':
    case 'sech':
      return hasWidth ? {} : { fwhm: duration };
    case 'sampled': {
      const sigma = rounded(0.6 * duration, 2);
      const t = { start: rounded(-3 * sigma), stop: rounded(3 * sigma), count: SAMPLES.length };
      return { t, envelope: SAMPLES.map((x) => rounded(Math.exp(-(x ** 2) / 2) / (2.5 * sigma), 4)) };
    }
    case 'brownian':
    case 'log-normal':
      return ['huangRhys', 'reorganization'].some((key) => memberOf(old, key) !== undefined)
        ? {}
        : { huangRhys: 0.1 };
    case 'tabulated':
      if ('energies' in members) return tabulatedLead(old, span);
      return {
        frequencies: [1, 2, 4].map((multiple) => rounded((multiple * span) / 10)),
        values: [2, 1, 0].map((multiple) => rounded((multiple * span) / 20)),
      };
    case 'aggregate':
      return { relaxation: { opticalDephasingTime: delay } };
    case 'atom':
      return {
        levels: [{ name: 'g' }, { name: 'e' }],
        fields: [{ transitions: [{ levels: [1, 2], rabi: 5 }] }],
        decays: [{ from: 2, to: 1, rate: 6 }],
      };
    case 'junction': {
      const lead = { kind: 'lorentzian', coupling: rounded(span / 10), halfWidth: rounded(10 * span) };
      return { energy: rounded(span / 2), leads: [lead, lead] };
    }
    case 'spins':
      return { count: 2, hamiltonian: `${rounded(span / 10)} (Z1 Z2 + X1 + X2)` };
    case 'levels':
      return {
        hamiltonian: [{ operator: squareOf(2, (row, column) => row * column * carrier) }],
        dipole: { x: '|2><1|' },
        jumps: [{ operator: '|2><2|', rate: rounded(2 / delay) }],
      };
    default:
      return {};
  }
}

export class Starter {
  readonly #study: Study;
  readonly #scales: Scales;
  readonly #path: Path;

  constructor(study: Study, path: Path) {
    this.#study = study;
    this.#scales = scalesOf(study);
    this.#path = path;
  }

  valueOf(field: Field): unknown {
    switch (field.type) {
      case 'real':
        return this.#number(field.quantity);
      case 'number':
        return field.least ?? 1;
      case 'text':
        return field.isFormula ? this.#operator() : '';
      case 'boolean':
        return false;
      case 'choice':
        return field.options[0];
      case 'tuple':
        return field.items.map((item, index) => this.#component(item, index));
      case 'list':
        return Array.from({ length: Math.max(1, field.fewest) }, () => this.valueOf(field.item));
      case 'object':
        return this.#object(field.members);
      case 'kinds':
        return this.ofKind(field, [...field.kinds.keys()][0]);
      case 'union':
        return this.#union(field);
      default:
        return {};
    }
  }

  /** An object of this kind, with whatever members of the `old` one it can take. */
  ofKind({ key, kinds }: FieldOf<'kinds'>, kind: Option, old?: unknown): Record<string, unknown> {
    const members = kinds.get(kind) ?? {};
    const kept = Object.entries(isRecord(old) ? old : {}).filter(
      ([name, value]) => Object.hasOwn(members, name) && fits(members[name], value),
    );
    const essentials = essentialsOf(kind, members, old, this.#scales);
    const carried = kept.filter(([name]) => !BOUND_TO_A_SYSTEM.includes(name));
    return { ...this.#required(members), ...Object.fromEntries(carried), ...essentials, [key]: kind };
  }

  #required(members: Members): Record<string, unknown> {
    const required = Object.entries(members).filter(([, member]) => !member.isOptional);
    return Object.fromEntries(required.map(([key, member]) => [key, this.valueOf(member)]));
  }

  #object(members: Members): object {
    return 'exciton' in members ? { site: 1 } : this.#required(members);
  }

  #operator(): string {
    return ['levels', 'atom'].includes(String(memberOf(this.#study.system, 'kind'))) ? '|1><1|' : 'n1';
  }

  /** Whole numbers count up, as the two sites of a pair must; a vector lies along x. */
  #component(item: Field, index: number): unknown {
    if (item.type === 'number') return item.least === 0 ? Number(index === 0) : index + 1;
    return Number(index === 0);
  }

  #number(quantity: Expected): number {
    const { carrier, span, delay } = this.#scales;
    const usual: Partial<Record<Expected, number>> = {
      transition: carrier,
      energy: span / 10,
      time: delay,
      rate: 0.1 / delay,
      wavelength: 780,
      speed: 240,
      density: 1e16,
      mass: 85,
    };
    return rounded(usual[quantity] ?? 1);
  }

  #union(field: FieldOf<'union'>): unknown {
    if (field.look === 'grid') return this.#grid(quantityOf(field));
    if (field.look !== 'matrix') return this.valueOf(field.forms[0]);
    const key = this.#path.at(-1);
    const size = this.#scales.size ** (SUPEROPERATORS.includes(key) ? 2 : 1);
    const diagonal = key === 'disorderCorrelation' ? 1 : 0;
    return squareOf(Math.min(size, LARGEST_NEW_MATRIX), (row, column) => (row === column ? diagonal : 0));
  }

  #grid(quantity: Expected): object {
    const { carrier, span, delay } = this.#scales;
    if (quantity !== 'transition')
      return { start: 0, stop: quantity === 'time' ? 5 * delay : 1, count: GRID_POINTS };
    const isTwoQuantum =
      memberOf(this.#study.experiment, 'kind') === '2d-double-quantum' && this.#path.at(-1) === 'excitation';
    const centre = isTwoQuantum ? 2 * carrier : carrier;
    return { start: rounded(centre - span), stop: rounded(centre + span), count: 2 * GRID_POINTS - 1 };
  }
}
