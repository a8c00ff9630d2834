// The machine that the kernels run on, in pure TypeScript. The WebAssembly build swaps this file
// for primitives.simd.ts, which has the same exports. Every other kernel file serves both.

export type int = number;
/** A position in the heap, counted in doubles. */
export type Address = number;
/** As many doubles as one instruction handles. They take + - * /, but only with other Lanes. */
export type Lanes = number;

export const LANES: int = 1;
export const HEAP_START: Address = 0;

// V8 compiles a field that is never reassigned as a constant, which a `let` would not be. So the heap
// starts large enough for ordinary filters; its pages cost nothing until they are touched.
const memory: { heap: Float64Array } = { heap: new Float64Array(2 ** 20) };

/** The heap as it stands; `reserve` may replace it. */
export function currentHeap(): Float64Array {
  return memory.heap;
}

/** Makes every address below `end` usable. */
export function reserve(end: Address): void {
  if (end <= memory.heap.length) return;
  const grown = new Float64Array(2 * end);
  grown.set(memory.heap);
  memory.heap = grown;
}

export function clear(start: Address, end: Address): void {
  memory.heap.fill(0, start, end);
}

export function load(at: Address): number {
  return memory.heap[at];
}

export function store(at: Address, value: number): void {
  memory.heap[at] = value;
}

export function loadLanes(at: Address): Lanes {
  return memory.heap[at];
}

/** One double, in every lane. */
export function loadSplat(at: Address): Lanes {
  return memory.heap[at];
}

export function storeLanes(at: Address, value: Lanes): void {
  memory.heap[at] = value;
}

/** One double for each lane, `stride` apart. */
export function gatherLanes(at: Address, _stride: int): Lanes {
  return memory.heap[at];
}

export function scatterLanes(at: Address, _stride: int, value: Lanes): void {
  memory.heap[at] = value;
}

/** For a whole number. */
export function toInt(value: number): int {
  return value | 0;
}

/** AssemblyScript divides two ints as ints; convert one first. */
export function toReal(value: int): number {
  return value;
}

export function minInt(a: int, b: int): int {
  return Math.min(a, b);
}

export function splat(value: number): Lanes {
  return value;
}

/** The lanes first, first + 1 and so on. */
export function ramp(first: int): Lanes {
  return first;
}

export function lane(value: Lanes, _index: int): number {
  return value;
}

export function sumLanes(value: Lanes): number {
  return value;
}

export function largestLane(value: Lanes): number {
  return value;
}

export function absLanes(value: Lanes): Lanes {
  return Math.abs(value);
}

export function logLanes(value: Lanes): Lanes {
  return Math.log(value);
}

export function expLanes(value: Lanes): Lanes {
  return Math.exp(value);
}

/**
 * What a positive product is divided by to keep it in range, as cheaply as each backend can: the quotient is
 * within 1e20 of one. `logOfUnit` is its log to base 2.
 */
export function unitOf(size: Lanes): Lanes {
  return size < 1e20 && size > 1e-20 ? 1 : size;
}

export function logOfUnit(unit: Lanes): Lanes {
  return unit === 1 ? 0 : Math.log2(unit);
}

/** To the nearest whole number; a half may go either way. */
export function roundLanes(value: Lanes): Lanes {
  return Math.round(value);
}

export function sqrtLanes(value: Lanes): Lanes {
  return Math.sqrt(value);
}

/** 1 where the two differ in sign, and 0 elsewhere. Neither may be -0. */
export function signChange(a: Lanes, b: Lanes): Lanes {
  return +(a < 0) ^ +(b < 0);
}

/** The smaller of the two; `a` where `b` is NaN. */
export function minLanes(a: Lanes, b: Lanes): Lanes {
  return b < a ? b : a;
}

/** The larger of the two; `a` where `b` is NaN. */
export function maxLanes(a: Lanes, b: Lanes): Lanes {
  return a < b ? b : a;
}

/** Lane by lane, a < b ? then : otherwise. */
export function whereLess(a: Lanes, b: Lanes, then: Lanes, otherwise: Lanes): Lanes {
  return a < b ? then : otherwise;
}

/** The same with 0 otherwise, which costs less. */
export function onlyIfLess(a: Lanes, b: Lanes, then: Lanes): Lanes {
  return a < b ? then : 0;
}

export function anyLess(a: Lanes, b: Lanes): boolean {
  return a < b;
}
