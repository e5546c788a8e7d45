/** Sums of weight × exp(doorway(t₁) + window(t₃) − Σ x G(t₁, t₃)) over paths, with a link x for each family of baths. */
import { entryOf } from '../../data/collections.ts';
import { product } from '../../numerics/algebra.ts';
import { exponentiate, LARGEST_EXPONENT } from '../../numerics/exponentiate.ts';
import { transposeOf, uninitialized } from '../../numerics/matrix.ts';
import { withScope } from '../../numerics/memory.ts';
import { largestOf, type Memory } from './memory.ts';

export interface Path {
  /** Exponents over t₁. Paths that share the array are summed sooner. */
  doorway: Float64Array;
  /** Exponents over the first `length` values of t₃, after which the path is negligible. A sum may overwrite them. */
  readonly window: Float64Array;
  length: number;
  /** (re, im). */
  readonly weight: Float64Array;
  readonly links: Float64Array;
}

export interface PathSum {
  add(path: Path): void;
  /** By (t₁, t₃). */
  total(): Float64Array;
}

/** Path by path, for a few of them. */
class PlainSum implements PathSum {
  private readonly across: Memory['across'];
  private readonly values: Float64Array;
  private readonly row: Float64Array;

  constructor({ first, last, across }: Memory) {
    this.across = across;
    this.values = new Float64Array(2 * first.length * last.length);
    this.row = new Float64Array(2 * last.length);
  }

  add({ doorway, window, length, weight, links }: Path): void {
    const { across, values, row } = this;
    const [re, im] = weight;
    for (let first = 0, start = 0; first < doorway.length; first += 2, start += row.length) {
      for (let at = 0; at < 2 * length; at += 2) {
        row[at] = doorway[first] + window[at];
        row[at + 1] = doorway[first + 1] + window[at + 1];
      }
      for (let family = 0; family < across.length; family++) {
        const link = links[family];
        const memory = across[family];
        if (link !== 0) for (let at = 0; at < 2 * length; at++) row[at] -= link * memory[start + at];
      }
      exponentiate(row, length);
      for (let at = 0; at < 2 * length; at += 2) {
        values[start + at] += re * row[at] - im * row[at + 1];
        values[start + at + 1] += re * row[at + 1] + im * row[at];
      }
    }
  }

  total(): Float64Array {
    return this.values;
  }
}

interface Bin {
  /** The links round which it expands, for the families that have any memory. */
  readonly centre: readonly number[];
  /** For each doorway, Σ weight × window times each product of the links' offsets. */
  readonly rows: Map<Float64Array, Float64Array>;
}

/** Rows are turned into values when they hold this many numbers. */
const MOST_HELD = 2 ** 23;
/** No link is larger in size than this many steps. */
const LINK_RANGE = 2 ** 16;

/**
 * Paths with nearly equal links share exp(−x G), times its Taylor series to second order in their offsets. What is left is
 * a sum of products of a function of t₁ and one of t₃, which is a matrix product.
 */
class BinnedSum implements PathSum {
  private readonly memory: Memory;
  private readonly families: readonly number[];
  private readonly steps: readonly number[];
  /** The factors of each term of the series, as places in `offsets`, whose first is 1. */
  private readonly powers: readonly (readonly [number, number])[];
  private readonly offsets: Float64Array;
  private readonly bins = new Map<number, Bin>();
  private readonly values: Float64Array;
  private held = 0;

  /** `steps` are the widths of the bins, and infinite for a family whose memory has gone. */
  constructor(memory: Memory, steps: readonly number[]) {
    this.memory = memory;
    this.families = [...steps.keys()].filter((family) => steps[family] < Infinity);
    this.steps = this.families.map((family) => steps[family]);
    this.offsets = new Float64Array(this.families.length + 1).fill(1);
    const places = [...this.offsets.keys()];
    this.powers = places.flatMap((a) => places.slice(a).map((b) => [a, b] as const));
    this.values = new Float64Array(2 * memory.first.length * memory.last.length);
  }

  add({ doorway, window, length, weight, links }: Path): void {
    const { families, steps, offsets, powers } = this;
    let key = 0;
    for (let place = 0; place < families.length; place++) {
      const index = Math.floor(links[families[place]] / steps[place] + 0.5);
      offsets[place + 1] = links[families[place]] - index * steps[place];
      key = key * 2 * LINK_RANGE + index;
    }
    const row = this.bins.get(key)?.rows.get(doorway) ?? this.newRow(key, doorway, links);
    exponentiate(window, length);
    for (let at = 0; at < 2 * length; at += 2) {
      const re = window[at];
      row[at] += window[at] = re * weight[0] - window[at + 1] * weight[1];
      row[at + 1] += window[at + 1] = re * weight[1] + window[at + 1] * weight[0];
    }
    for (let power = 1, start = window.length; power < powers.length; power++, start += window.length) {
      const factor = offsets[powers[power][0]] * offsets[powers[power][1]];
      if (Math.abs(factor) < 1e-12) continue;
      for (let at = 0; at < 2 * length; at++) row[start + at] += factor * window[at];
    }
    if (this.held > MOST_HELD) this.total();
  }

  total(): Float64Array {
    const doorways = new Map<Float64Array, Float64Array>();
    const valuesOf = (doorway: Float64Array) =>
      entryOf(doorways, doorway, () => {
        const values = doorway.slice();
        exponentiate(values);
        return values;
      });
    for (const { centre, rows } of this.bins.values()) {
      withScope((scope) => {
        const left = uninitialized(scope, rows.size, this.memory.first.length);
        const right = uninitialized(scope, rows.size, this.powers.length * this.memory.last.length);
        [...rows].forEach(([doorway, row], place) => {
          left.data.set(valuesOf(doorway), place * doorway.length);
          right.data.set(row, place * row.length);
        });
        this.addSeries(product(scope, transposeOf(scope, left), right).data, centre);
      });
    }
    this.bins.clear();
    this.held = 0;
    return this.values;
  }

  private newRow(key: number, doorway: Float64Array, links: Float64Array): Float64Array {
    const row = new Float64Array(2 * this.powers.length * this.memory.last.length);
    const centreOf = () => this.families.map((family, place) => links[family] - this.offsets[place + 1]);
    entryOf(this.bins, key, () => ({ centre: centreOf(), rows: new Map() })).rows.set(doorway, row);
    this.held += row.length;
    return row;
  }

  /** `moments` are by (t₁, power, t₃). */
  private addSeries(moments: Float64Array, centre: readonly number[]): void {
    const { values, powers } = this;
    const width = 2 * this.memory.last.length;
    const links = this.families.map((family) => this.memory.across[family]);
    const [shared, term] = [new Float64Array(width), new Float64Array(width)];
    for (let start = 0; start < values.length; start += width) {
      const series = moments.subarray(start * powers.length, start * powers.length + width);
      for (let power = 1; power < powers.length; power++) {
        const [a, b] = powers[power];
        const factor = a === 0 ? -1 : a === b ? 0.5 : 1;
        multiplyRows(term, moments, start * powers.length + power * width, links[b - 1], start);
        if (a > 0) multiplyRows(term, term, 0, links[a - 1], start);
        for (let at = 0; at < width; at++) series[at] += factor * term[at];
      }
      shared.fill(0);
      links.forEach((link, place) => {
        for (let at = 0; at < width; at++) shared[at] -= centre[place] * link[start + at];
      });
      exponentiate(shared);
      multiplyRows(term, series, 0, shared, 0);
      for (let at = 0; at < width; at++) values[start + at] += term[at];
    }
  }
}

function multiplyRows(
  out: Float64Array,
  a: Float64Array,
  aStart: number,
  b: Float64Array,
  bStart: number,
): void {
  for (let at = 0; at < out.length; at += 2) {
    const re = a[aStart + at];
    const im = a[aStart + at + 1];
    out[at] = re * b[bStart + at] - im * b[bStart + at + 1];
    out[at + 1] = re * b[bStart + at + 1] + im * b[bStart + at];
  }
}

/** Fewer paths than this are summed plainly, and so are more families than this, whose series has too many terms. */
const FEW_PATHS = 24;
const MOST_BINNED_FAMILIES = 3;
/** The mean error of the series is (step × G)³/192. It may be this share of the tolerance where G matters most. */
const SERIES_SHARE = 0.3;

export function isSummedPlainly(paths: number, families: number): boolean {
  return paths < FEW_PATHS || families > MOST_BINNED_FAMILIES;
}

export interface SumNeeds {
  readonly paths: number;
  readonly tolerance: number;
  /** The largest link of each family. */
  readonly largestLinks: readonly number[];
  /** The cube root of how much of the response can be left at each t₁, and at each t₃. */
  readonly reaches: readonly [Float64Array, Float64Array];
}

/** Gives empty sums of the kind that suits. */
export function pathSums(
  memory: Memory,
  { paths, tolerance, largestLinks, reaches }: SumNeeds,
): () => PathSum {
  const exponent = largestLinks.reduce(
    (sum, link, family) => sum + link * (largestOf(memory.across[family]) + largestOf(memory.early[family])),
    0,
  );
  // For a nearly static bath the factors alone would underflow, where their product is an echo.
  if (exponent > LARGEST_EXPONENT / 2) return () => new PlainSum(memory);
  const steps = memory.across.map((link, family) => {
    let largest = 0;
    for (let row = 0, at = 0; row < reaches[0].length; row++) {
      for (let column = 0; column < reaches[1].length; column++, at += 2)
        largest = Math.max(
          largest,
          (link[at] ** 2 + link[at + 1] ** 2) * (reaches[0][row] * reaches[1][column]) ** 2,
        );
    }
    const isGone = largestOf(link) * largestLinks[family] < 0.01 * tolerance;
    // Whole links, as of uncoupled sites, are then exact.
    return isGone
      ? Infinity
      : 1 / Math.max(1, Math.ceil(Math.sqrt(largest) / Math.cbrt(192 * SERIES_SHARE * tolerance)));
  });
  const live = [...steps.keys()].filter((family) => steps[family] < Infinity);
  const isBinned =
    !isSummedPlainly(paths, live.length) &&
    live.every((family) => largestLinks[family] < LINK_RANGE * steps[family]);
  return () => (isBinned ? new BinnedSum(memory, steps) : new PlainSum(memory));
}
