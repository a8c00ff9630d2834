import { expect, test } from "vitest";
import { svModel } from "../../src/index.ts";
import { volatilityLikelihood } from "../../src/model/likelihood.ts";
import { PaperVolatility } from "../../src/model/volatility.ts";
import { StudentT } from "../../src/rational/student.ts";
import { expectClose, PAPER_YEN } from "../support/common.ts";
import { logShape } from "../support/complex.ts";
import { studentPdf, volatilityOf } from "../support/quadrature.ts";

test("a model has the paper's defaults and cannot be changed", () => {
  expect(svModel(PAPER_YEN)).toEqual({ ...PAPER_YEN, dofU: 3, dofW: 9, degree: 4, leverage: 0, mean: 0 });
  expect(Object.isFrozen(svModel(PAPER_YEN))).toBe(true);
});

test.each([
  [{ a: 1 }, "a must be a number strictly between -1 and 1, but it is 1"],
  [{ a: "0.5" }, 'but it is "0.5"'],
  [{ a: undefined }, "but it is missing"],
  [{ sigma: 0 }, /sigma must be a positive number.*it is 0/],
  [{ psi: NaN }, /psi must be a positive number.*it is NaN/],
  [{ dofU: 4 }, /dofU must be an odd number.*it is 4/],
  [{ dofW: -1 }, /dofW must be an odd number.*it is -1/],
  [{ degree: 3 }, /degree must be an even number.*it is 3/],
  [{ degree: 0 }, /degree must be an even number.*it is 0/],
  [{ dofu: 5 }, /"dofu" is not among the model's parameters/],
])("%o is refused", (change, message) => {
  expect(() => svModel({ ...PAPER_YEN, ...change })).toThrow(message);
});

test.each([{}, { dofU: 1, degree: 2 }, { dofU: 15, degree: 10 }])(
  "the likelihood's roots give p_U(y / v) / v for %o",
  (shape) => {
    const model = svModel({ ...PAPER_YEN, ...shape });
    for (const y of [0, 1e-300, -0.4, 3, 1e6]) {
      const f = volatilityLikelihood(new PaperVolatility(model), StudentT.standardized(model.dofU).toPoleZero(), y);
      for (const x of [-500, -26, 0, 9]) {
        const v = volatilityOf(model)(x);
        expectClose(f.logGain + logShape(f, x), Math.log(studentPdf(model.dofU)(y / v) / v), 1e-10);
      }
    }
  },
);
