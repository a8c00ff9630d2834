import fc from "fast-check";
import { expect } from "vitest";

/** The bytes, with a few stretches cut out or replaced, or with their end lost. */
export const damage = (files) =>
  fc
    .tuple(
      files,
      fc.array(
        fc.tuple(
          fc.noBias(fc.nat()),
          fc.constantFrom(0, 1, 1, 7, 60, 1e6),
          fc.constantFrom("", "", "\n", '"', ",", "9", "-", "\0", "e999", "null", "ÿ"),
        ),
        { minLength: 1, maxLength: 4 },
      ),
    )
    .map(([bytes, edits]) =>
      edits.reduce((before, [place, length, text]) => {
        const at = place % (before.length + 1);
        return Buffer.concat([before.subarray(0, at), Buffer.from(text), before.subarray(at + length)]);
      }, bytes),
    );

/** An error must be one of ours: a sentence, and not the runtime's complaint about a value. */
export function expectResultOrClearError(work, check) {
  let result = null;
  try {
    result = work();
  } catch (error) {
    expect(error.message).toMatch(/\w+ \w+ \w+/);
    expect(error.message).not.toMatch(
      /undefined|Cannot read|is not a function|not iterable|Invalid (time|array)|Reduce of empty|call stack/,
    );
    return;
  }
  check(result);
}
