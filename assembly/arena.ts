// Lists of doubles on a stack. A list is the address of its first element, and knows its length.
// It starts as zeros and is followed by at least two more, so a loop over lanes may overrun it.
// A list of complex numbers alternates real and imaginary parts.
import {
  type Address,
  absLanes,
  clear,
  HEAP_START,
  type int,
  LANES,
  largestLane,
  load,
  loadLanes,
  loadSplat,
  maxLanes,
  reserve,
  splat,
  store,
  toInt,
  toReal,
} from "./primitives.ts";

/** The length, and one spare double, in which a matrix keeps its number of rows. */
const HEADER: int = 2;
const PADDING: int = 2;

/** Below the stack lies room for what a kernel keeps between calls: the grid's transition matrix. Untouched, it costs nothing. */
export const WORKSPACE: Address = HEAP_START;
const WORKSPACE_SIZE: int = 1536 * 1544;
/** Then comes a shelf for a few lists that the caller keeps between calls, each of at most this length. */
export const SHELF_LENGTH: int = 8208;
const SHELF_PITCH: int = HEADER + SHELF_LENGTH + PADDING + 12;
const SHELF_SLOTS: int = 7;

let top: Address = WORKSPACE + WORKSPACE_SIZE + SHELF_SLOTS * SHELF_PITCH;

/** The list in this slot of the shelf, with a new length. */
export function shelve(slot: int, length: int): Address {
  const list = WORKSPACE + WORKSPACE_SIZE + slot * SHELF_PITCH + HEADER;
  reserve(top);
  shorten(list, length);
  clear(list + length, list + length + PADDING);
  return list;
}

/** For a large list of which little will be used. It starts as whatever was there. */
export function allocateUncleared(length: int): Address {
  const list = top + HEADER;
  top = (list + length + PADDING + 1) & ~1;
  reserve(top);
  shorten(list, length);
  return list;
}

export function allocate(length: int): Address {
  const list = allocateUncleared(length);
  clear(list, top);
  return list;
}

export function lengthOf(list: Address): int {
  return toInt(load(list - HEADER));
}

/** The number of complex numbers in a list. */
export function countOf(list: Address): int {
  return lengthOf(list) >> 1;
}

export function shorten(list: Address, length: int): void {
  store(list - HEADER, toReal(length));
}

export function copyOf(list: Address): Address {
  const length = lengthOf(list);
  const copy = allocate(length);
  for (let i = 0; i < length; i++) store(copy + i, load(list + i));
  return copy;
}

/** The largest |value|, leaving out NaN. */
export function largestSize(list: Address): number {
  const length = lengthOf(list);
  let largest = splat(0);
  let i = 0;
  for (; i + LANES <= length; i += LANES) largest = maxLanes(largest, absLanes(loadLanes(list + i)));
  if (i < length) largest = maxLanes(largest, absLanes(loadSplat(list + i)));
  return largestLane(largest);
}

export function swap(a: Address, b: Address, length: int): void {
  for (let i = 0; i < length; i++) {
    const held = load(a + i);
    store(a + i, load(b + i));
    store(b + i, held);
  }
}

export function mark(): Address {
  return top;
}

/** Frees every list allocated since `mark` returned this value. */
export function release(marked: Address): void {
  top = marked;
}
