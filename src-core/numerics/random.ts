/** Seeded random and quasi-random numbers. A draw depends on its seed and indices, never on who draws it or when. */

const WORD = 2 ** 32;
const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** A bijection of 32-bit words in which each input bit affects all output bits (MurmurHash3's constants). */
function avalanche(word: number): number {
  const first = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const second = Math.imul(first ^ (first >>> 13), 0xc2b2ae35);
  return second ^ (second >>> 16);
}

/** One word of state from all the keys; each `lane` is a different hash. */
function hashKeys(keys: readonly number[], lane: number): number {
  const salt = Math.imul(lane + 1, 0x9e3779b9);
  let hash = avalanche(salt + keys.length);
  for (const key of keys) {
    hash = avalanche((hash ^ key) + salt);
    hash = avalanche((hash ^ Math.floor(key / WORD)) + salt);
  }
  return hash;
}

function rotateLeft(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/**
 * The generator xoshiro128** (Blackman and Vigna, ACM TOMS 47, 36, 2021). Its state is a hash of the seed and
 * the stream indices, so `new Random(seed, draw)` gives each draw an independent stream.
 */
export class Random {
  private readonly state: number[];

  constructor(seed: number, ...stream: number[]) {
    const keys = [seed, ...stream];
    if (!keys.every(Number.isSafeInteger))
      throw new RangeError(`Seeds must be whole numbers, not ${keys.join(', ')}.`);
    this.state = [0, 1, 2, 3].map((lane) => hashKeys(keys, lane));
  }

  /** In (0, 1), with 52 random bits. */
  uniform(): number {
    return ((this.nextWord() >>> 12) * WORD + this.nextWord() + 0.5) / 2 ** 52;
  }

  /** Mean 0 and variance 1, by the Box-Muller transform. */
  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  /** One of 0, 1, …, below − 1. */
  integer(below: number): number {
    if (!Number.isSafeInteger(below) || below < 1)
      throw new RangeError(`Cannot draw one of ${below} integers.`);
    return Math.floor(this.uniform() * below);
  }

  private nextWord(): number {
    const { state } = this;
    const word = Math.imul(rotateLeft(Math.imul(state[1], 5), 7), 9);
    const shifted = state[1] << 9;
    state[2] ^= state[0];
    state[3] ^= state[1];
    state[1] ^= state[2];
    state[0] ^= state[3];
    state[2] ^= shifted;
    state[3] = rotateLeft(state[3], 11);
    return word >>> 0;
  }
}

/** (Q(x) − tail)/φ(x), for the normal density φ and its upper tail Q (Abramowitz and Stegun 26.2.11 and 26.2.14). */
function tailExcess(x: number, tail: number): number {
  if (x < 2) {
    let series = 0;
    for (let term = x, k = 3; series + term !== series; term *= (x * x) / k, k += 2) series += term;
    return (0.5 - tail) * ROOT_TWO_PI * Math.exp((x * x) / 2) - series;
  }
  let fraction = x;
  for (let k = 120; k > 0; k--) fraction = x + k / fraction;
  return 1 / fraction - ROOT_TWO_PI * Math.exp(Math.log(tail) + (x * x) / 2);
}

/** The x below which a standard normal variable lies with probability p, for 0 < p < 1. */
export function normalQuantile(p: number): number {
  if (!(p > 0 && p < 1))
    throw new RangeError(`A normal quantile needs a probability between 0 and 1, not ${p}.`);
  if (p === 0.5) return 0;
  const tail = Math.min(p, 1 - p);
  // Abramowitz and Stegun 26.2.22 is good to 3e-3, and each step of Halley's method triples the digits.
  const t = Math.sqrt(-2 * Math.log(tail));
  let x = t - (2.30753 + 0.27061 * t) / (1 + 0.99229 * t + 0.04481 * t * t);
  for (let step = 0; step < 3; step++) {
    const excess = tailExcess(x, tail);
    x += excess / (1 - (x * excess) / 2);
  }
  return p < 0.5 ? -x : x;
}

/** A random permutation of 0, …, size − 1: a Fisher-Yates shuffle that is carried only as far as it is read. */
class LazyPermutation {
  private readonly size: number;
  private readonly random: Random;
  private readonly drawn: number[] = [];
  private readonly displaced = new Map<number, number>();

  constructor(size: number, random: Random) {
    this.size = size;
    this.random = random;
  }

  at(index: number): number {
    for (let next = this.drawn.length; next <= index; next++) {
      const chosen = next + this.random.integer(this.size - next);
      this.drawn.push(this.displaced.get(chosen) ?? chosen);
      this.displaced.set(chosen, this.displaced.get(next) ?? next);
    }
    return this.drawn[index];
  }
}

function firstPrimes(count: number): number[] {
  const primes: number[] = [];
  for (let candidate = 2; primes.length < count; candidate++) {
    const decisive = primes.find((prime) => prime * prime > candidate || candidate % prime === 0);
    if (decisive === undefined || candidate % decisive !== 0) primes.push(candidate);
  }
  return primes;
}

/** Mirrors the permuted digits of `index` about the radix point, and takes the middle of that cell. */
function radicalInverse(index: number, base: number, permutations: readonly LazyPermutation[]): number {
  let rest = index;
  let cell = 0;
  let cells = 1;
  for (const permutation of permutations) {
    cell = cell * base + permutation.at(rest % base);
    cells *= base;
    rest = Math.floor(rest / base);
  }
  return (cell + 0.5) / cells;
}

/**
 * Halton points in (0, 1)ᵈ with an independent random permutation for each dimension and digit (Owen,
 * arXiv:1706.02808). Each point is uniform, so averages are unbiased, and replicates give their standard error.
 */
export function scrambledHalton(
  seed: number,
  replicate: number,
  dimensions: number,
): (index: number) => Float64Array {
  const bases = firstPrimes(dimensions);
  const permutations = bases.map((base, dimension) =>
    Array.from(
      { length: Math.floor(52 / Math.log2(base)) },
      (_, digit) => new LazyPermutation(base, new Random(seed, replicate, dimension, digit)),
    ),
  );
  return (index) => {
    if (!Number.isInteger(index) || index < 0 || index >= WORD)
      throw new RangeError(`There is no Halton point ${index}.`);
    return Float64Array.from(bases, (base, dimension) =>
      radicalInverse(index, base, permutations[dimension]),
    );
  };
}
