import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { createFilter, filter, linearModel, rationalModel, restoreFilter, saveFilter } from "../../src/index.ts";
import { studentT } from "../../src/rational/index.ts";
import { expectClose, LEVERAGED, PAPER_SIMULATED, PAPER_YEN } from "../support/common.ts";
import { damage, expectResultOrClearError } from "../support/damage.ts";
import { forAll } from "../support/kernels.ts";

const RETURNS = [0.4, -1.9, NaN, 460, 0, 2.6];

function after(model, returns, options = {}) {
  const online = createFilter(model, options);
  for (const y of returns) online.update(y);
  return online;
}

test.each([
  [LEVERAGED, { band: 0.9 }],
  [LEVERAGED, { engine: "grid", backend: "js" }],
  [PAPER_YEN, { maxOrder: 6 }],
  [
    { ...PAPER_SIMULATED, dofW: 3 },
    { engine: "state-space", tolerance: 0.1 },
  ],
  [rationalModel({ a: 0.8, volatility: (t) => [1 + t, 0.5, 0.3] }), {}],
  [linearModel({ a: 0.9, stateNoise: studentT(5), observationNoise: studentT(3) }), {}],
])("a filter that is saved and restored at every step equals an unbroken one (%#)", (model, options) => {
  let online = createFilter(model, options);
  const again = () => restoreFilter(saveFilter(online), model.kind ? { model } : {});
  const rows = RETURNS.map((y) => {
    const before = online;
    online = again();
    expect(online.filtered?.pdf(1)).toBe(before.filtered?.pdf(1));
    return online.update(y);
  });
  const { logLikelihood, nextStep, warnings, backend, engine } = again();
  expect({ rows, logLikelihood, nextStep, warnings, backend, engine }).toEqual({ ...filter(model, RETURNS, options) });
});

test.each([
  ["pole-zero", "state-version-1.json", 79.68687],
  ["grid", "state-version-1-grid.json", 47.38635],
])("a %s state of version 1 still opens, and goes on as it did in 0.1.0", (engine, name, released) => {
  const online = restoreFilter(readFileSync(`test/fixtures/${name}`, "utf8"));
  const got = online.update(1);
  expect([online.steps, online.model, online.engine]).toEqual([7, expect.objectContaining(LEVERAGED), engine]);
  expectClose(got.volatility, released, 1e-3);
  expect(online.warnings.join()).toMatch(/at index 3 is wildly improbable/);
});

const text = saveFilter(after(PAPER_YEN, RETURNS));
const general = saveFilter(after(rationalModel({ a: 0.5, volatility: [1, 0, 1] }), [1]));

test("reformatting a state does no harm", () => {
  const reordered = JSON.stringify(Object.fromEntries(Object.entries(JSON.parse(text)).reverse()), null, 2);
  expect(restoreFilter(reordered).nextStep).toEqual(restoreFilter(text).nextStep);
});

test.each([
  [text.slice(0, 300), {}, /damaged: it is not valid JSON/],
  [text.replace('"a":0.957', '"a":0.958'), {}, /damaged: its contents do not match its checksum/],
  [text.replace('"version":1', '"version":3'), {}, /version 3.*upgrade/],
  [readFileSync("test/fixtures/fit-version-1.json", "utf8"), {}, /no saved filter state.*but "ratvol-fit"/],
  [general, {}, /give it again as the option model/],
  [general, { model: rationalModel({ a: 0.5, volatility: [2, 0, 1] }) }, /saved with another model/],
])("a state is refused with the reason (%#)", (json, options, message) =>
  expect(() => restoreFilter(json, options)).toThrow(message),
);

test("a damaged state gives the same filter or a clear error", () => {
  const { nextStep } = restoreFilter(text);
  const check = (bytes) =>
    expectResultOrClearError(
      () => restoreFilter(bytes.toString()),
      (online) => expect(online.nextStep).toEqual(nextStep),
    );
  forAll(damage(fc.constant(Buffer.from(text))), check, 500);
});
