// The benchmarks' particle filter is a fair rival only if it is right. It also checks the filter by another method.
import { expect, test } from "vitest";
import { errorsOf } from "../../bench/errors.ts";
import { particleFilter } from "../../bench/particle-filter.ts";
import { filter, svModel } from "../../src/index.ts";
import { uniformNumbers } from "../../src/random.ts";
import { simulate } from "../../src/simulate/index.ts";
import { LEVERAGED, PAPER_YEN } from "../support/common.ts";

test.each([PAPER_YEN, LEVERAGED])(
  "a hundred times the particles come about ten times as close to the filter (%#)",
  (given) => {
    const model = svModel(given);
    const { returns } = simulate(model, { length: 60, seed: 1 });
    const { rows } = filter(model, returns);
    const [few, many] = [400, 40_000].map((count) =>
      errorsOf([particleFilter(model, returns, count, uniformNumbers(1))], rows),
    );
    for (const name of ["logDensity", "volatility"]) {
      expect(many[name]).toBeLessThan(few[name] / 4);
      expect(many[name]).toBeLessThan(0.005);
    }
  },
);
