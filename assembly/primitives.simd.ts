// primitives.ts for WebAssembly: linear memory, and two doubles to an instruction.
// Only the AssemblyScript compiler reads this file.

export type int = i32;
export type Address = i32;
export type Lanes = v128;

export const LANES: int = 2;
// Above the static data, on a 16-byte boundary.
export const HEAP_START: Address = i32((__heap_base + 15) >> 4) << 1;

const DOUBLES_PER_PAGE: int = 8192;

export function reserve(end: Address): void {
  const missing = end / DOUBLES_PER_PAGE + 1 - memory.size();
  if (missing > 0 && memory.grow(missing) < 0) unreachable();
}

export function clear(start: Address, end: Address): void {
  for (let at = start; at < end; at += LANES) storeLanes(at, splat(0));
}

export function load(at: Address): number {
  return f64.load(usize(at) << 3);
}

export function store(at: Address, value: number): void {
  f64.store(usize(at) << 3, value);
}

export function loadLanes(at: Address): Lanes {
  return v128.load(usize(at) << 3, 0, 8);
}

export function storeLanes(at: Address, value: Lanes): void {
  v128.store(usize(at) << 3, value, 0, 8);
}

export function gatherLanes(at: Address, stride: int): Lanes {
  return v128.load64_lane(usize(at + stride) << 3, v128.load64_zero(usize(at) << 3), 1);
}

export function scatterLanes(at: Address, stride: int, value: Lanes): void {
  v128.store64_lane(usize(at) << 3, value, 0);
  v128.store64_lane(usize(at + stride) << 3, value, 1);
}

// Adding 1.5 * 2^52 leaves a whole number in the low bits. A plain conversion has branches, which V8
// moves into every loop that uses the result.
export function toInt(value: number): int {
  return i32(reinterpret<i64>(value + 6755399441055744.0));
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

export function absLanes(value: Lanes): Lanes {
  return f64x2.abs(value);
}

export function logLanes(value: Lanes): Lanes {
  return f64x2(Math.log(lane(value, 0)), Math.log(lane(value, 1)));
}

export function expLanes(value: Lanes): Lanes {
  return f64x2(Math.exp(lane(value, 0)), Math.exp(lane(value, 1)));
}

export function maxLanes(a: Lanes, b: Lanes): Lanes {
  return f64x2.pmax(a, b);
}

export function whereLess(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes): Lanes {
  return v128.bitselect(then, otherwise, f64x2.lt(a, b));
}

export function anyLess(a: Lanes, b: Lanes): boolean {
  return v128.any_true(f64x2.lt(a, b));
}
