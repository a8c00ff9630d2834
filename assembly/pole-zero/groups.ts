// Equal roots, taken in one go. A likelihood repeats each of its roots many times, side by side.
import { allocateUncleared, countOf, lengthOf, shorten } from "../arena.ts";
import { type Address, type int, load, minInt, store, toInt, toReal } from "../primitives.ts";

/** A group is a root's real part, its height, and the number of times that it stands in a row. */
export const GROUP: int = 3;
/** The log of how far a product may move between two looks at its size, so that it stays within the doubles. */
const LOG_MOVE: number = 470;

/** How many numbers from 1 / `extreme` to `extreme` can be multiplied without a look. At least 1. */
export function safeCount(extreme: number): int {
  const count = Math.floor(LOG_MOVE / Math.log(extreme + 2));
  // A failed fit may have left a NaN.
  return count > 1 ? toInt(count) : 1;
}

/** No distance from a root to a point within `reach` of zero is above this, or below its inverse. */
export function extremeDistance(roots: Address, reach: number): number {
  const end = roots + lengthOf(roots);
  let extreme: number = 0;
  for (let root = roots; root < end; root += 2) {
    const height = load(root + 1);
    const size = reach + Math.abs(load(root)) + height + 1 / height;
    if (size > extreme) extreme = size;
  }
  return extreme;
}

function appendGroups(roots: Address, areRepeated: boolean, most: int, first: Address): Address {
  const end = roots + lengthOf(roots);
  let group = first;
  for (let root = roots; root < end; ) {
    const re = load(root);
    const height = load(root + 1);
    let count = 1;
    for (root += 2; root < end && load(root) === re && load(root + 1) === height; root += 2) count++;
    if (count > 1 !== areRepeated) continue;
    for (; count > 0; count -= most, group += GROUP) {
      store(group, re);
      store(group + 1, height);
      store(group + 2, toReal(minInt(count, most)));
    }
  }
  return group;
}

/** The groups of at most `most` roots each, with the lone roots first. */
export function groupsOf(roots: Address, most: int): Address {
  const groups = allocateUncleared(GROUP * countOf(roots));
  const loneEnd = appendGroups(roots, false, most, groups);
  if (loneEnd < groups + lengthOf(groups)) shorten(groups, appendGroups(roots, true, most, loneEnd) - groups);
  return groups;
}

/** Where the lone roots end. */
export function firstRepeated(groups: Address): Address {
  const end = groups + lengthOf(groups);
  let group = groups;
  while (group < end && load(group + 2) === 1) group += GROUP;
  return group;
}

/** The end of the groups from `first` on that hold at most `most` roots together. */
export function endOfBatch(groups: Address, first: Address, most: int): Address {
  const end = groups + lengthOf(groups);
  let group = first;
  for (let left = toReal(most); group < end && load(group + 2) <= left; group += GROUP) left -= load(group + 2);
  return group;
}
