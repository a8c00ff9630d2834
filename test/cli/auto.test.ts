// The auto preset through the command.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emptyFolder, json, MODEL, output, PRICES, run, SP500 } from "../support/command.ts";
import { expectRelative } from "../support/common.ts";

const YEAR = `${SP500} --from 2019-04-01`;
const AUTO = `${YEAR} --preset auto`;

test("every command gives the same model and the same value at risk, from a saved fit too", () => {
  const saved = join(emptyFolder(), "fit.json");
  const { model, risk, notes } = json(AUTO);
  expect(notes).toEqual([expect.stringMatching(/Garman-Klass.*"high"/)]);
  expect(risk.calibrationFactor).not.toBe(1);
  for (const command of [`fit --save ${saved}`, "filter", "smooth", "diagnose"])
    expect(json(`${command} ${AUTO}`).model).toEqual(model);
  for (const flags of [AUTO, `${YEAR} --model ${saved}`, `${AUTO} --model ${saved}`])
    expect(json(`forecast ${flags}`)).toMatchObject({ model, rows: [{ valueAtRisk: risk.valueAtRisk }] });
  expect(json(`${AUTO} --batch`).results[0]).toMatchObject({ model, risk });
  expect(output(`report ${AUTO}`)).toContain(`${risk.valueAtRisk.toPrecision(3)}%`);
  expect(run(`${PRICES} --model ${saved}`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/expects a realized measure/),
  });
});

test("a resumed run carries every part and the calibration, in a state of version 2", () => {
  const [fit, state] = ["fit.json", "state.json"].map((name) => join(emptyFolder(), name));
  output(`fit ${AUTO} --save ${fit}`);
  output(`filter ${YEAR} --model ${fit} --to 2020-03-10 --save ${state}`);
  expect(JSON.parse(readFileSync(state, "utf8")).version).toBe(2);
  expect(json(`forecast ${AUTO} --resume ${state}`).rows).toEqual(json(`forecast ${YEAR} --model ${fit}`).rows);
  expect(run(`forecast ${YEAR} --resume ${state} --level 0.05`).stderr).toMatch(/its level is 0.01, not 0.05/);
});

test("what uses no new part is still saved as version 1", () => {
  const state = join(emptyFolder(), "state.json");
  output(`filter ${YEAR} ${MODEL} --leverage=-1 --skew 0 --save ${state}`);
  expect([JSON.parse(readFileSync(state, "utf8")).version, json(`fit ${PRICES}`).version]).toEqual([1, 1]);
  expect(run(`filter ${AUTO} --resume ${state}`).stderr).toMatch(/its calibration is 0, not 0.015/);
});

test("a command that leaves out a plain leverage says so, unless that was chosen", () => {
  const long = `${SP500} --from 2012-01-01 --engine grid`;
  for (const command of ["forecast", "fit"])
    expect(run(`${command} ${long}`).stderr).toMatch(/^note: .*falls.*--preset auto/);
  for (const line of [`${long} --preset paper`, `${long} --leverage 0`, PRICES])
    expect(run(`forecast ${line}`).stderr).toBe("");
});

test("a simulated measure pipes into a fit", () => {
  const series = output(`simulate ${MODEL} --dof-u 9 --realized-scale 0.6 --length 1500 --seed 1`);
  const { model } = json("fit - --returns --realized-column realized --preset auto --engine grid", series);
  expectRelative(model.realizedScale, 0.6, 0.1);
});

test("a backtest shows the new baselines, and the violations before calibration", () => {
  expect(output(`backtest ${AUTO} --window 200 --level 0.1`)).toMatch(
    /GJR +EGARCH +EGARCH\+range\n.*before calibration.*Basel zone.*joint loss.*lead in log score +[+-]\d/s,
  );
});

test("what a command leaves out of its flags, it says", () => {
  expect(run(`fit ${PRICES} --preset auto --method moments`).stderr).toMatch(/all that is left of the auto preset/);
  expect(run(`fit ${PRICES} --column other --column price`).stderr).toMatch(
    /Only the last --column is read, so "other"/,
  );
});

test("a saved fit is mirrored for the opposite position, and warns of other positions", () => {
  const saved = join(emptyFolder(), "short.json");
  const year = `${SP500} --from 2018-01-01 --to 2018-12-24`;
  output(`risk ${year} --position -1e6 --save ${saved}`);
  expect(JSON.parse(readFileSync(saved, "utf8"))).toMatchObject({ version: 2, weights: [-1] });
  const long = json(`risk ${year} --position 1e6 --model ${saved}`);
  expectRelative(long.valueAtRisk, json(`risk ${year} --position 1e6`).valueAtRisk, 1e-3);
  expect(long.notes.join()).toMatch(/opposite position/);
  expect(json(`forecast ${year} --model ${saved}`).model).toEqual(long.model);
  const book = json(`risk ${SP500} ${year} --position 2e6,-1e6 --model ${saved}`);
  expect(book.warnings.join()).toMatch(/of other positions/);
  expect(run(`risk ${year} --model ${saved} --draws 100`).stderr).toMatch(/has no draws.*fit anew/);
});

test("bars that are all wrong are counted in a note", () => {
  const swapped = readFileSync(SP500, "utf8").replace("high,low", "low,high");
  expect(json("fit - --preset auto --from 2020-01-01", swapped).notes.join()).toMatch(
    /\d+ bars cannot be right.*returns alone/,
  );
});
