// On the built package, since a thread loads a file of the build.
import { filter, rationalModel } from "ratvol";
import { filterBatch, fitBatch } from "ratvol/batch";
import { fit as estimate } from "ratvol/estimate";
import { simulate } from "ratvol/simulate";
import { expect, test } from "vitest";
import { PAPER_SIMULATED, PAPER_YEN } from "../support/common.ts";

// The longest is first, so that it ends last.
const SERIES = [900, 60, 200, 100].map((length, seed) => simulate(PAPER_YEN, { length, seed }).returns);
const fulfilled = (value) => ({ status: "fulfilled", value });

test.each([1, 3])("on %i threads, each result is that of its own series alone", async (threads) => {
  const progress = [];
  const results = await filterBatch(PAPER_YEN, SERIES, { band: 0.9, threads, onProgress: (at) => progress.push(at) });
  expect(results).toEqual(SERIES.map((returns) => fulfilled(filter(PAPER_YEN, returns, { band: 0.9 }))));
  expect(progress).toEqual([1, 2, 3, 4].map((done) => ({ done, total: 4 })));
});

test("a series that cannot be sent, read or fitted fails alone, with its cause", async () => {
  const results = await fitBatch([SERIES[2], [1, () => 2], undefined, [1, 2], [1, "2"], SERIES[3]], { dofU: 5 });
  expect([results[0], results[5]]).toEqual([2, 3].map((k) => fulfilled(estimate(SERIES[k], { dofU: 5 }))));
  expect(results.slice(1, 5).map(({ reason }) => `${reason.name}: ${reason.message}`)).toEqual([
    expect.stringMatching(/^TypeError: returns\[1\] must be .* a function/),
    expect.stringMatching(/^TypeError: returns must be an array/),
    expect.stringMatching(/^RangeError: .*too short/),
    expect.stringMatching(/^TypeError: returns\[1\] must be .* "2"/),
  ]);
});

test("each series may have its own model, and a bad one fails alone", async () => {
  const [, first, second] = SERIES;
  const results = await filterBatch([PAPER_YEN, { ...PAPER_YEN, a: 2 }, PAPER_SIMULATED], [first, first, second]);
  expect([results[0], results[2]]).toEqual([filter(PAPER_YEN, first), filter(PAPER_SIMULATED, second)].map(fulfilled));
  expect(results[1].reason.message).toMatch(/^a must be/);
});

test("the caller may change a series once the batch has begun", async () => {
  const series = SERIES.map((returns) => Float64Array.from(returns));
  const running = filterBatch(PAPER_YEN, series, { threads: 1, engine: "grid" });
  series[3].fill(0);
  expect((await running)[3]).toEqual(fulfilled(filter(PAPER_YEN, SERIES[3], { engine: "grid" })));
});

test("no series give no results", async () => {
  expect(await fitBatch([])).toEqual([]);
});

test("an abort or an error in onProgress stops the whole batch", async () => {
  const controller = new AbortController();
  const onProgress = () => controller.abort(new Error("enough"));
  await expect(fitBatch(SERIES, { signal: controller.signal, onProgress })).rejects.toThrow("enough");
  await expect(fitBatch(SERIES, { signal: controller.signal })).rejects.toThrow("enough");
  await expect(filterBatch(PAPER_YEN, [[1]], { onProgress: () => expect.unreachable("mine") })).rejects.toThrow("mine");
});

test.each([
  [() => fitBatch(SERIES[0]), /an array of returns for each series/],
  [() => fitBatch(SERIES, { dofU: 4 }), /dofU must be an odd number/],
  [() => fitBatch(SERIES, { thread: 2 }), /"thread" is not among the batch's options/],
  [() => fitBatch(SERIES, { threads: 0 }), /threads must be a whole number/],
  [() => filterBatch([PAPER_YEN], SERIES), /one model for each of the 4 series/],
  [() => filterBatch(PAPER_YEN, SERIES, { tolerance: 2 }), /tolerance must be/],
  [() => filterBatch(PAPER_YEN, SERIES, { densities: true }), /"densities" is not among/],
  [() => filterBatch(rationalModel({ a: 0.5, volatility: [1] }), SERIES), /only an svModel/],
])("what would fail every series is refused at once (%#)", async (batch, cause) => {
  await expect(batch()).rejects.toThrow(cause);
});
