// Seeded uniform numbers, for everything that samples. The entry point "ratvol" does not import this.
import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";
import { checkInteger, checkKeys } from "./checks.ts";

/** How many random values to draw, and from which seed. */
export interface SampleOptions {
  /** The number of values, from 1 to ten million. */
  readonly length: number;
  /** A whole number from 0 to 2^32 - 1. Default: a random one. */
  readonly seed?: number | undefined;
}

const MAX_LENGTH = 1e7;
const SEEDS = 2 ** 32;

export function checkSeed(seed: unknown): number {
  return checkInteger("seed", seed, 0, SEEDS - 1);
}

export function uniformNumbers(seed: number): () => number {
  const generator = xoroshiro128plus(seed);
  // Nearby seeds start in nearby states; a jump leaves them far apart.
  generator.jump();
  return () => uniformFloat64(generator);
}

export function randomSource(options: SampleOptions): { length: number; seed: number; uniform: () => number } {
  checkKeys("the simulation's options", options, ["length", "seed"]);
  const { length, seed = Math.floor(Math.random() * SEEDS) } = options;
  return { length: checkInteger("length", length, 1, MAX_LENGTH), seed, uniform: uniformNumbers(checkSeed(seed)) };
}
