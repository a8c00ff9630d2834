/** A computation that double precision could not carry out. A caller may try another route. */
export class LostDigitsError extends RangeError {}

/** The result, or undefined if it is beyond double precision. */
export function unlessDigitsAreLost<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof LostDigitsError) return undefined;
    throw error;
  }
}
