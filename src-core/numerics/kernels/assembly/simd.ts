// One complex number fills one 128-bit vector, (re, im). The optimiser inlines all of these.
// Throughout the kernels a "step" is a distance in bytes.

export const COMPLEX_BYTES: usize = 16;

export function zero(): v128 {
  return f64x2(0, 0);
}

export function pair(re: f64, im: f64): v128 {
  return f64x2.replace_lane(f64x2.splat(re), 1, im);
}

export function realPart(z: v128): f64 {
  return f64x2.extract_lane(z, 0);
}

export function imaginaryPart(z: v128): f64 {
  return f64x2.extract_lane(z, 1);
}

/** (re, re) of the number stored at `address`. */
export function loadReal(address: usize): v128 {
  return v128.load64_splat(address);
}

/** (im, im) of the number stored at `address`. */
export function loadImaginary(address: usize): v128 {
  return v128.load64_splat(address, 8);
}

/** sum + a·b in each lane, as one fused instruction where the engine has it. */
export function multiplyAdd(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, sum);
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** sum − a·b in each lane. */
export function multiplySubtract(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_nmadd(a, b, sum);
  return f64x2.sub(sum, f64x2.mul(a, b));
}

/** (im, re). */
export function swapped(z: v128): v128 {
  return f64x2.shuffle(z, z, 1, 0);
}

/**
 * V8 rebuilds a vector constant, in four instructions, wherever a loop uses it. A vector made from this exported
 * variable is not a constant to the compiler, and stays in a register. Nothing ever changes it.
 */
// oxlint-disable-next-line prefer-const
export let opaqueOne: f64 = 1;

/** (−1, 1), with which i·z = signs·swapped(z). */
export function signsOfI(): v128 {
  return pair(-opaqueOne, opaqueOne);
}

/**
 * p + i·q. A sum Σ a·b is kept as p = Σ Re(a)·b and q = Σ Im(a)·b, which needs no shuffle in the loop,
 * and is put together once at the end.
 */
export function combine(p: v128, q: v128, signs: v128): v128 {
  return multiplyAdd(p, swapped(q), signs);
}

/** f·z, for a factor f given as (Re f, Re f) and (−Im f, Im f). */
export function times(z: v128, real: v128, signedImaginary: v128): v128 {
  return multiplyAdd(f64x2.mul(z, real), swapped(z), signedImaginary);
}

/** sum + f·z, with f as in `times`. */
export function plusTimes(sum: v128, z: v128, real: v128, signedImaginary: v128): v128 {
  return multiplyAdd(multiplyAdd(sum, z, real), swapped(z), signedImaginary);
}

/** Stores `value` if `sign` is 0, and otherwise adds sign·value (±1) to what is there. */
export function deposit(address: usize, value: v128, sign: i32): void {
  if (sign > 0) value = f64x2.add(v128.load(address), value);
  else if (sign < 0) value = f64x2.sub(v128.load(address), value);
  v128.store(address, value);
}
