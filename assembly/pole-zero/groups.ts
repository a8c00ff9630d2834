// Equal roots, taken in one go. A likelihood repeats its roots many times, side by side, and several equally often.
import { allocateUncleared, countOf, lengthOf, shorten } from "../arena.ts";
import { type Address, type int, load, store, toInt, toReal } from "../primitives.ts";

/** A group is a root's real part, its height, and its multiplicity in one run of equal roots. */
export const GROUP: int = 3;
/** The log of how far a product may move between two rescalings without overflow or underflow. */
const LOG_MOVE: number = 600;

/** How many numbers from 1 / `extreme` to `extreme` can be multiplied without rescaling. At least 1. */
export function safeCount(extreme: number): int {
  const count = Math.floor(LOG_MOVE / Math.log(extreme + 2));
  // A failed fit may have left a NaN.
  return count > 1 ? toInt(count) : 1;
}

/** No distance from a root to a point within `reach` of zero is above this, or below its inverse. */
export function extremeDistance(roots: Address, reach: number): number {
  const end = roots + lengthOf(roots);
  let farthest: number = 0;
  let lowest = Infinity;
  for (let root = roots; root < end; root += 2) {
    const height = load(root + 1);
    if (Math.abs(load(root)) + height > farthest) farthest = Math.abs(load(root)) + height;
    if (height < lowest) lowest = height;
  }
  return reach + farthest + 1 / lowest;
}

/** The groups, of at most `most` roots each. */
export function groupsOf(roots: Address, most: int): Address {
  const groups = allocateUncleared(GROUP * countOf(roots));
  const end = roots + lengthOf(roots);
  let group = groups;
  for (let root = roots; root < end; group += GROUP) {
    const re = load(root);
    const height = load(root + 1);
    let count = 1;
    for (root += 2; root < end && load(root) === re && load(root + 1) === height && count < most; root += 2) count++;
    store(group, re);
    store(group + 1, height);
    store(group + 2, toReal(count));
  }
  shorten(groups, group - groups);
  return groups;
}

/**
 * The end of a batch: groups from `first` on that all have the same count, so that their factors can be multiplied
 * first and raised to that power once. Each group costs `cost`, and together they may cost `most`.
 */
export function endOfBatch(groups: Address, first: Address, cost: int, most: int): Address {
  const end = groups + lengthOf(groups);
  let group = first + GROUP;
  for (let spent = 2 * cost; spent <= most && group < end && load(group + 2) === load(first + 2); spent += cost)
    group += GROUP;
  return group;
}
