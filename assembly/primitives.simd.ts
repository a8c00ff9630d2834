// primitives.ts for WebAssembly: linear memory, and two doubles to an instruction.
// Only the AssemblyScript compiler reads this file.

export type int = i32;
export type Address = i32;
export type Lanes = v128;

export const LANES: int = 2;
// Above the static data, on a 16-byte boundary.
export const HEAP_START: Address = i32((__heap_base + 15) >> 4) << 1;

const DOUBLES_PER_PAGE: int = 8192;
/** 1.5 * 2^52. Adding it rounds to a whole number, and leaves that in the low bits. */
const WHOLE: number = 6755399441055744.0;

/**
 * Given a constant to add them to, the optimizer moves the constants in `at` into the instruction, and so saves
 * an addition and a shift on most loads. src/backend/load.ts starts its view of the heap at the same byte.
 */
// @inline
function bytesAt(at: Address): usize {
  return (usize(at) << 3) + 16;
}

export function reserve(end: Address): void {
  const missing = (end + 2) / DOUBLES_PER_PAGE + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
}

export function clear(start: Address, end: Address): void {
  for (let at = start; at < end; at += LANES) storeLanes(at, splat(0));
}

export function load(at: Address): number {
  return f64.load(bytesAt(at));
}

export function store(at: Address, value: number): void {
  f64.store(bytesAt(at), value);
}

export function loadLanes(at: Address): Lanes {
  return v128.load(bytesAt(at), 0, 8);
}

export function loadSplat(at: Address): Lanes {
  return v128.load64_splat(bytesAt(at));
}

export function storeLanes(at: Address, value: Lanes): void {
  v128.store(bytesAt(at), value, 0, 8);
}

export function gatherLanes(at: Address, stride: int): Lanes {
  return v128.load64_lane(bytesAt(at + stride), v128.load64_zero(bytesAt(at)), 1);
}

export function scatterLanes(at: Address, stride: int, value: Lanes): void {
  v128.store64_lane(bytesAt(at), value, 0);
  v128.store64_lane(bytesAt(at + stride), value, 1);
}

// A plain conversion has branches, which V8 moves into every loop that uses the result.
export function toInt(value: number): int {
  return i32(reinterpret<i64>(value + WHOLE));
}

export function toReal(value: int): number {
  return f64(value);
}

export function minInt(a: int, b: int): int {
  return min(a, b);
}

export function splat(value: number): Lanes {
  return f64x2.splat(value);
}

export function ramp(first: int): Lanes {
  return splat(f64(first)) + f64x2(0, 1);
}

export function lane(value: Lanes, index: int): number {
  return index === 0 ? f64x2.extract_lane(value, 0) : f64x2.extract_lane(value, 1);
}

export function sumLanes(value: Lanes): number {
  return lane(value, 0) + lane(value, 1);
}

export function largestLane(value: Lanes): number {
  return lane(maxLanes(value, v128.shuffle<f64>(value, value, 1, 0)), 0);
}

export function absLanes(value: Lanes): Lanes {
  return f64x2.abs(value);
}

/** log 2 in two parts. The first ends in 21 zero bits, so its product with an exponent is exact. */
const LN2_HEAD: number = 0.6931471803691238;
const LN2_TAIL: number = 1.9082149292705877e-10;
const SMALLEST_NORMAL: number = 2.2250738585072014e-308;
/** Up to this size, exp is a normal number. */
const PLAIN_EXPONENT: number = 708;

// V8 builds a vector constant with three instructions, and loads one with a single one.
const ATANH_SERIES: usize = memory.data<f64>([
  2.0 / 3,
  2.0 / 5,
  2.0 / 7,
  2.0 / 9,
  2.0 / 11,
  2.0 / 13,
  2.0 / 15,
  2.0 / 17,
  2.0 / 19,
  2.0 / 21,
]);
const EXP_SERIES: usize = memory.data<f64>([
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
  1.0 / 479001600,
  1.0 / 6227020800.0,
]);

/** Terms k and k + 1 of a series, over x^k. */
// @inline
function twoTerms(series: usize, k: int, x: Lanes): Lanes {
  return v128.load64_splat(series + 8 * k) + x * v128.load64_splat(series + 8 * k + 8);
}

/** Terms k to k + 3 of a series, over x^k. Horner's rule would make each wait for the next. */
// @inline
function fourTerms(series: usize, k: int, x: Lanes): Lanes {
  return twoTerms(series, k, x) + x * x * twoTerms(series, k + 2, x);
}

// In both functions a rare value goes to the scalar routine, but only in its own lane: no result may depend on
// what a spare lane happens to hold.

/** With value = 2^k (1 + f), and 1 + f within a factor sqrt 2 of one, log(1 + f) is 2 atanh(f / (2 + f)). */
export function logLanes(value: Lanes): Lanes {
  const one = splat(1);
  const unit = unitOf(i64x2.add(value, i64x2.sub(one, splat(Math.SQRT1_2))));
  const k = logOfUnit(unit);
  const f = i64x2.add(i64x2.sub(value, unit), one) - one;
  const s = f / (splat(2) + f);
  const z = s * s;
  const z4 = z * z * (z * z);
  const rest = fourTerms(ATANH_SERIES, 0, z) + z4 * (fourTerms(ATANH_SERIES, 4, z) + z4 * twoTerms(ATANH_SERIES, 8, z));
  // 2 s = f - s f, which leaves the rounding of s to the smaller term.
  const log = k * splat(LN2_HEAD) + (f - (s * (f - z * rest) - k * splat(LN2_TAIL)));
  const isPlain = v128.and(f64x2.ge(value, splat(SMALLEST_NORMAL)), f64x2.lt(value, splat(Infinity)));
  if (i64x2.all_true(isPlain)) return log;
  return v128.bitselect(log, f64x2(Math.log(lane(value, 0)), Math.log(lane(value, 1))), isPlain);
}

/** With value = k log 2 + r, Taylor's series gives exp r, and k is added to its exponent. */
export function expLanes(value: Lanes): Lanes {
  const shifted = value * splat(Math.LOG2E) + splat(WHOLE);
  const k = shifted - splat(WHOLE);
  const r = value - k * splat(LN2_HEAD) - k * splat(LN2_TAIL);
  const r4 = r * r * (r * r);
  const rest = fourTerms(EXP_SERIES, 0, r) + r4 * (fourTerms(EXP_SERIES, 4, r) + r4 * fourTerms(EXP_SERIES, 8, r));
  const exp = i64x2.add(splat(1) + (r + r * r * rest), i64x2.shl(shifted, 52));
  const isPlain = f64x2.le(absLanes(value), splat(PLAIN_EXPONENT));
  if (i64x2.all_true(isPlain)) return exp;
  return v128.bitselect(exp, f64x2(Math.exp(lane(value, 0)), Math.exp(lane(value, 1))), isPlain);
}

/** The bits of Infinity are those of the exponent, so the unit is a power of two. */
export function unitOf(size: Lanes): Lanes {
  return v128.and(size, splat(Infinity));
}

export function logOfUnit(unit: Lanes): Lanes {
  return v128.or(i64x2.shr_u(unit, 52), splat(WHOLE)) - splat(WHOLE + 1023);
}

export function roundLanes(value: Lanes): Lanes {
  return f64x2.nearest(value);
}

export function sqrtLanes(value: Lanes): Lanes {
  return f64x2.sqrt(value);
}

export function signChange(a: Lanes, b: Lanes): Lanes {
  return v128.and(i32x4.shr_s(v128.xor(a, b), 31), splat(1));
}

export function minLanes(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmin(a, b);
}

export function maxLanes(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmax(a, b);
}

export function whereLess(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes): Lanes {
  return v128.bitselect(then, otherwise, f64x2.lt(a, b));
}

export function onlyIfLess(a: Lanes, b: Lanes, then: Lanes): Lanes {
  return v128.and(then, f64x2.lt(a, b));
}

export function anyLess(a: Lanes, b: Lanes): boolean {
  return v128.any_true(f64x2.lt(a, b));
}
