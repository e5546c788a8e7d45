// One step of the hierarchy of pure states. `methods/hops/basis.ts` gives the equation and lays out the table.
// A vector holds one column of auxiliaries for each state, and after them the drift of each mode.
import {
  combine,
  COMPLEX_BYTES,
  imaginaryPart,
  loadImaginary,
  loadReal,
  multiplyAdd,
  pair,
  plusTimes,
  realPart,
  signsOfI,
  times,
  zero,
} from './simd';

// The words of the table: counts, and then addresses.
const STATES = 0;
const MEMBERS = 1;
const BATHS = 2;
const MODES = 3;
const EQUATION = 4;
const HOP_STARTS = 5;
const HOP_SOURCES = 6;
const HOP_VALUES = 7;
const DIAGONAL = 8;
const COUPLINGS = 9;
const WHITE_RATES = 10;
const MODE_BATHS = 11;
const MODE_CONSTANTS = 12;
const LINK_STARTS = 13;
const LINKS = 14;
const SCRATCH = 15;

const LINEAR: usize = 0;
const NORMALIZED: usize = 2;
/** The lower member, the upper member, and the upper one's quanta. */
const LINK_BYTES: usize = 12;
/** w, g/w and conj(g). */
const MODE_BYTES: usize = 48;
/** A bath's field and its ⟨L⟩. */
const BATH_BYTES: usize = 32;
const WEIGHT_BYTES: usize = 96;

function word(address: usize, index: usize): usize {
  return <usize>load<u32>(address + 4 * index);
}

function realTwice(z: v128): v128 {
  return f64x2.shuffle(z, z, 0, 0);
}

function signedImaginary(z: v128): v128 {
  return f64x2.mul(f64x2.shuffle(z, z, 1, 1), signsOfI());
}

function scaledBy(z: v128, factor: f64): v128 {
  return f64x2.mul(z, f64x2.splat(factor));
}

function squaredSize(z: v128): f64 {
  const squares = f64x2.mul(z, z);
  return realPart(squares) + imaginaryPart(squares);
}

function setMultiple(out: usize, x: usize, bytes: usize, factor: v128): void {
  const real = realTwice(factor);
  const imaginary = signedImaginary(factor);
  for (let at: usize = 0; at < bytes; at += COMPLEX_BYTES)
    v128.store(out + at, times(v128.load(x + at), real, imaginary));
}

function addMultiple(out: usize, x: usize, bytes: usize, factor: v128): void {
  const real = realTwice(factor);
  const imaginary = signedImaginary(factor);
  for (let at: usize = 0; at < bytes; at += COMPLEX_BYTES)
    v128.store(out + at, plusTimes(v128.load(out + at), v128.load(x + at), real, imaginary));
}

/** out[lower] += factor × x[upper]. */
function addFromAbove(out: usize, x: usize, first: usize, end: usize, factor: v128): void {
  const real = realTwice(factor);
  const imaginary = signedImaginary(factor);
  for (let link = first; link < end; link += LINK_BYTES) {
    const lower = out + word(link, 0) * COMPLEX_BYTES;
    const above = v128.load(x + word(link, 1) * COMPLEX_BYTES);
    v128.store(lower, plusTimes(v128.load(lower), above, real, imaginary));
  }
}

/** out[upper] += quanta × factor × x[lower]. */
function addFromBelow(out: usize, x: usize, first: usize, end: usize, factor: v128): void {
  const real = realTwice(factor);
  const imaginary = signedImaginary(factor);
  for (let link = first; link < end; link += LINK_BYTES) {
    const upper = out + word(link, 1) * COMPLEX_BYTES;
    const below = times(v128.load(x + word(link, 0) * COMPLEX_BYTES), real, imaginary);
    v128.store(upper, multiplyAdd(v128.load(upper), below, f64x2.splat(<f64>load<i32>(link, 8))));
  }
}

/** Writes each bath's ⟨L⟩ and its field, which is noise plus drift, and the slopes of the drifts. Returns ⟨ψ|ψ⟩. */
function prepareBaths(table: usize, out: usize, x: usize, noise: usize): f64 {
  const states = word(table, STATES);
  const column = word(table, MEMBERS) * COMPLEX_BYTES;
  const scratch = word(table, SCRATCH);
  let norm: f64 = 0;
  for (let state: usize = 0; state < states; state++) norm += squaredSize(v128.load(x + state * column));
  for (let bath: usize = 0; bath < word(table, BATHS); bath++) {
    const couplings = word(table, COUPLINGS) + 8 * bath * states;
    let mean: f64 = 0;
    if (word(table, EQUATION) !== LINEAR) {
      for (let state: usize = 0; state < states; state++)
        mean += load<f64>(couplings + 8 * state) * squaredSize(v128.load(x + state * column));
      mean /= norm;
    }
    const whiteDrift = pair(mean * load<f64>(word(table, WHITE_RATES) + 8 * bath), 0);
    v128.store(scratch + bath * BATH_BYTES, f64x2.add(v128.load(noise + bath * COMPLEX_BYTES), whiteDrift));
    store<f64>(scratch + bath * BATH_BYTES, mean, 16);
  }
  for (let mode: usize = 0; mode < word(table, MODES); mode++) {
    const bath = scratch + word(word(table, MODE_BATHS), mode) * BATH_BYTES;
    const drift = states * column + mode * COMPLEX_BYTES;
    const amplitude = v128.load(word(table, MODE_CONSTANTS) + mode * MODE_BYTES, 32);
    v128.store(bath, f64x2.add(v128.load(bath), v128.load(x + drift)));
    v128.store(out + drift, scaledBy(amplitude, load<f64>(bath, 16)));
  }
  return norm;
}

/** The slope of one state's column. */
function columnSlope(table: usize, outVector: usize, vector: usize, state: usize): void {
  const column = word(table, MEMBERS) * COMPLEX_BYTES;
  const out = outVector + state * column;
  const x = vector + state * column;
  const scratch = word(table, SCRATCH);
  const couplings = word(table, COUPLINGS) + 8 * state;
  const couplingStep = 8 * word(table, STATES);

  let diagonal = v128.load(word(table, DIAGONAL) + state * COMPLEX_BYTES);
  for (let bath: usize = 0; bath < word(table, BATHS); bath++) {
    const coupling = loadReal(couplings + bath * couplingStep);
    diagonal = multiplyAdd(diagonal, coupling, v128.load(scratch + bath * BATH_BYTES));
  }
  setMultiple(out, x, column, diagonal);

  const hopStarts = word(table, HOP_STARTS);
  for (let hop = word(hopStarts, state); hop < word(hopStarts, state + 1); hop++) {
    const source = vector + word(word(table, HOP_SOURCES), hop) * column;
    addMultiple(out, source, column, v128.load(word(table, HOP_VALUES) + hop * COMPLEX_BYTES));
  }

  for (let mode: usize = 0; mode < word(table, MODES); mode++) {
    const first = word(table, LINKS) + word(word(table, LINK_STARTS), mode) * LINK_BYTES;
    const end = word(table, LINKS) + word(word(table, LINK_STARTS), mode + 1) * LINK_BYTES;
    const bath = word(word(table, MODE_BATHS), mode);
    const constants = word(table, MODE_CONSTANTS) + mode * MODE_BYTES;
    const coupling = load<f64>(couplings + bath * couplingStep);
    const shortfall = load<f64>(scratch + bath * BATH_BYTES, 16) - coupling;
    if (shortfall !== 0) addFromAbove(out, x, first, end, scaledBy(v128.load(constants, 16), shortfall));
    if (coupling !== 0) addFromBelow(out, x, first, end, scaledBy(v128.load(constants), coupling));
  }
}

/** The slope of a vector without the damping of its auxiliaries and drifts. `noise` holds z* of each bath. */
export function pureStateSlope(table: usize, out: usize, x: usize, noise: usize): void {
  const states = word(table, STATES);
  const column = word(table, MEMBERS) * COMPLEX_BYTES;
  const norm = prepareBaths(table, out, x, noise);
  for (let state: usize = 0; state < states; state++) columnSlope(table, out, x, state);
  if (word(table, EQUATION) !== NORMALIZED) return;
  let overlap = zero();
  for (let at: usize = 0; at < states * column; at += column) {
    const conjugate = pair(load<f64>(x + at), -load<f64>(x + at, 8));
    overlap = plusTimes(overlap, v128.load(out + at), realTwice(conjugate), signedImaginary(conjugate));
  }
  addMultiple(out, x, states * column, scaledBy(overlap, -1 / norm));
}

/** sum + (the weight at `weight`) × x. */
function plusWeighted(sum: v128, weight: usize, x: v128, signs: v128): v128 {
  return combine(multiplyAdd(sum, loadReal(weight), x), f64x2.mul(loadImaginary(weight), x), signs);
}

/** (the weight at `first`) × x + (the next weight) × y. */
function bothWeighted(first: usize, x: v128, y: v128, signs: v128): v128 {
  const real = multiplyAdd(f64x2.mul(loadReal(first), x), loadReal(first + 16), y);
  const imaginary = multiplyAdd(f64x2.mul(loadImaginary(first), x), loadImaginary(first + 16), y);
  return combine(real, imaginary, signs);
}

/**
 * Stage 0 to 3 of the scheme in `numerics/damped-steps.ts`, on a run of elements with six weights each. Five more vectors
 * follow x, each `size` bytes on: the first slope, the latest slope, two trial vectors and the growing result.
 */
function blend(stage: i32, x: usize, end: usize, size: usize, weights: usize): void {
  const signs = signsOfI();
  const latest = 2 * size,
    trial = 3 * size,
    nextTrial = 4 * size,
    result = 5 * size;
  for (; stage === 0 && x < end; x += COMPLEX_BYTES, weights += WEIGHT_BYTES) {
    const start = v128.load(x);
    const slope = v128.load(x + size);
    v128.store(x + trial, bothWeighted(weights, start, slope, signs));
    v128.store(x + result, bothWeighted(weights + 32, start, slope, signs));
  }
  for (; stage === 1 && x < end; x += COMPLEX_BYTES, weights += WEIGHT_BYTES) {
    const slope = v128.load(x + latest);
    v128.store(x + nextTrial, bothWeighted(weights, v128.load(x), slope, signs));
    v128.store(x + result, plusWeighted(v128.load(x + result), weights + 64, slope, signs));
  }
  for (; stage === 2 && x < end; x += COMPLEX_BYTES, weights += WEIGHT_BYTES) {
    const slope = v128.load(x + latest);
    const push = f64x2.sub(f64x2.add(slope, slope), v128.load(x + size));
    v128.store(x + nextTrial, bothWeighted(weights, v128.load(x + trial), push, signs));
    v128.store(x + result, plusWeighted(v128.load(x + result), weights + 64, slope, signs));
  }
  for (; stage === 3 && x < end; x += COMPLEX_BYTES, weights += WEIGHT_BYTES)
    v128.store(x, plusWeighted(v128.load(x + result), weights + 80, v128.load(x + latest), signs));
}

/**
 * Advances x, which is the first of six vectors in a row. `weights` are those of the members and then of the modes.
 * `noise` holds z* of each bath at the start, then in the middle, then at the end of the step.
 */
export function pureStateStep(table: usize, x: usize, weights: usize, noise: usize): void {
  const members = word(table, MEMBERS);
  const column = members * COMPLEX_BYTES;
  const drifts = x + word(table, STATES) * column;
  const size = drifts - x + word(table, MODES) * COMPLEX_BYTES;
  for (let stage = 0; stage < 4; stage++) {
    const trial = x + (stage === 0 ? 0 : stage === 1 ? 3 : 4) * size;
    const sample = noise + ((stage + 1) >> 1) * word(table, BATHS) * COMPLEX_BYTES;
    pureStateSlope(table, x + (stage === 0 ? size : 2 * size), trial, sample);
    for (let at = x; at < drifts; at += column) blend(stage, at, at + column, size, weights);
    blend(stage, drifts, x + size, size, weights + members * WEIGHT_BYTES);
  }
}
