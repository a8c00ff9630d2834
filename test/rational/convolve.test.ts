// What the verification does when a kernel goes wrong.
import { expect, test } from "vitest";
import { Backend } from "../../src/backend/backend.ts";
import { loadBackend } from "../../src/backend/load.ts";
import { convolve } from "../../src/rational/convolve.ts";
import { normalize, orderOf } from "../../src/rational/pole-zero.ts";
import { RationalDensity } from "../../src/rational/rational-density.ts";
import { StudentT } from "../../src/rational/student.ts";
import { convolveByQuadrature, studentPdf } from "../support/quadrature.ts";

const sound = loadBackend("js");
const f = normalize(sound, { zeros: [3, 1], poles: [0, 2, 1, 2, -1, 3, 0, 4, 2, 5, 7, 2], logGain: 0 }).density;

function convolveWith(faults) {
  const backend = new Backend("js", { ...sound.kernels, ...faults }, sound.heap);
  const { density, errorBound } = convolve(
    backend,
    f,
    normalize(sound, StudentT.standardized(9).toPoleZero()).density,
    {
      tolerance: 0.02,
      maxOrder: Infinity,
      fillsOrder: false,
    },
  );
  const [before, after] = [new RationalDensity(sound, f), new RationalDensity(sound, density)];
  const exactAt = (x) => convolveByQuadrature((t) => before.pdf(t), 1, studentPdf(9), x, [0, 7]);
  const error = Math.max(...[-300, -9, -2, 0, 3, 8, 50].map((x) => Math.abs(after.pdf(x) / exactAt(x) - 1)));
  return { order: orderOf(density), errorBound, error };
}

test("a truncation that fails or lies is passed over for the fit itself", () => {
  const lying = (zeros, poles, budget, maxOrder) => {
    const bound = sound.kernels.truncate(zeros, poles, budget, maxOrder);
    sound.heap()[poles] += 1;
    return bound;
  };
  for (const truncate of [() => -1, lying]) {
    const { order, errorBound, error } = convolveWith({ truncate });
    expect(order).toBeGreaterThan(convolveWith({}).order);
    expect(errorBound).toBeLessThan(0.02);
    expect(error).toBeLessThan(errorBound);
  }
});

test("a fit with a misplaced pole is corrected", () => {
  let calls = 0;
  const fitPhase = (nodes, phase, first, accuracy, zeros, poles) => {
    sound.kernels.fitPhase(nodes, phase, first, accuracy, zeros, poles);
    if (calls++ === 0) sound.heap()[poles] += 0.3;
  };
  const { errorBound, error } = convolveWith({ fitPhase });
  expect(calls).toBe(2);
  expect(errorBound).toBeLessThan(0.02);
  expect(error).toBeLessThan(errorBound);
});

test("with no fit at all, a stand-in carries on with a bound that is true", () => {
  const { order, errorBound, error } = convolveWith({
    fitPhase: (...args) => sound.heap().fill(NaN, args[5], args[5] + 2),
  });
  expect(order).toBe(5);
  expect(error).toBeGreaterThan(0.02);
  expect(errorBound).toBeGreaterThan(error);
  expect(errorBound).toBeLessThan(Infinity);
});
