// The built command, as a user runs it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { backtest } from "../../src/backtest/index.ts";
import { runWithProgress } from "../../src/cli/progress.ts";
import { fitMoments, fit as fitReturns, formatFit } from "../../src/estimate.ts";
import { diagnose, forecast } from "../../src/forecast/index.ts";
import { filter, smooth } from "../../src/index.ts";
import { readSeries } from "../../src/io/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { BIN, emptyFolder, json, MODEL, output, PRICES, run, SP500 } from "../support/command.ts";
import { expectRelative, PAPER_YEN } from "../support/common.ts";

const series = readSeries(readFileSync(PRICES, "utf8"));

test("the summary of the S&P 500 has the period, the model, the volatility and the forecast", () => {
  const summary = output(SP500);
  expect(summary).toContain('5,104 returns from column "adjclose", 2000-01-04 to 2020-04-17');
  expect(summary).toMatch(/maximum likelihood\n.*\n +a +0\.97\d+ +0\.003\d+ +0\.96\d+ to 0\.97\d+/);
  expect(summary).toMatch(/leverage +-1\.3.*Leverage is used: it lowers the BIC by 28\d/s);
  expect(summary).toMatch(/Volatility on 2020-04-17\n +per day +[\d.]+% +90% band.*\n +annualized +[\d.]+% +at 252/);
  expect(summary).toMatch(/Forecast for the first return after 2020-04-17\n +volatility +[\d.]+%/);
});

test("the summary's JSON has the library's numbers", () => {
  const { latest, nextStep, warnings } = json(`${PRICES} ${MODEL} --band 0.5`);
  const result = filter(PAPER_YEN, series.returns, { band: 0.5 });
  const { volatility, volatilityLower, volatilityUpper } = result.rows.at(-1);
  expect(latest).toMatchObject({ date: series.dates.at(-1), volatility, volatilityLower, volatilityUpper });
  expectRelative(latest.annualizedVolatility, volatility * Math.sqrt(252), 1e-15);
  expect([nextStep, warnings]).toEqual([result.nextStep, []]);
});

test("filter prints the library's rows, as JSON and as CSV", () => {
  const flags = `${PRICES} ${MODEL} --band 0.9 --tolerance 0.1 --backend js --to 2019-03-01`;
  const { rows, logLikelihood, backend } = json(`filter ${flags}`);
  const result = filter(PAPER_YEN, series.returns.slice(0, rows.length), { band: 0.9, tolerance: 0.1, backend: "js" });
  expect(rows).toEqual(result.rows.map((row, t) => ({ date: series.dates[t], return: series.returns[t], ...row })));
  expect([logLikelihood, backend, rows.at(-1).date]).toEqual([result.logLikelihood, "js", "2019-03-01"]);
  expect(output(`filter ${flags}`)).toBe(`${[Object.keys(rows[0]), ...rows.map(Object.values)].join("\n")}\n`);
});

test("fit gives the library's fit, and holds what is given", () => {
  const { model, converged, warnings } = fitMoments(series.returns, { lags: 8, dofU: 7, a: -0.5 });
  expect(json(`fit ${PRICES} --method moments --lags 8 --dof-u 7 --a -0.5`)).toMatchObject({
    model,
    converged,
    warnings,
    logLikelihood: filter(model, series.returns).logLikelihood,
    standardErrors: { a: null, sigma: null, psi: null },
  });
  expect(output(`fit ${PRICES} --lags 8 --a 0.9`)).toMatch(/method of moments.*\n.*\n +a +0\.9 +held/);
});

test("fit is by maximum likelihood, and the other commands take what it saves", () => {
  const folder = emptyFolder();
  const saved = join(folder, "fit.json");
  const fitted = fitReturns(series.returns, { leverage: "fit", mean: "sample", dofU: 7 });
  expect(output(`fit ${PRICES} --with-leverage --mean sample --dof-u 7 --save ${saved}`)).toContain(
    formatFit(fitted).replace("periods", "days"),
  );
  expect(JSON.parse(readFileSync(saved, "utf8"))).toMatchObject({ ...fitted, warnings: expect.any(Array) });
  expect(readdirSync(folder)).toEqual(["fit.json"]);

  const { model, logLikelihood } = fitted;
  for (const command of ["", "filter"])
    expect(json(`${command} ${PRICES} --model ${saved}`)).toMatchObject({ model, logLikelihood, method: null });
  expect(json(`simulate --length 2 --model ${saved} --psi 5`).model).toEqual({ ...model, psi: 5 });
  expect(run(`fit ${saved} --save ${saved}`).stderr).toMatch(/it is the input/);
});

test("the summary says when leverage is not worth its parameter", () => {
  expect(output("- --returns", output("simulate --length 400 --seed 3"))).toMatch(
    /Leverage is not used: it would raise the BIC/,
  );
});

test("smooth, forecast, diagnose and backtest print the library's numbers", () => {
  const { returns, dates } = series;
  const withDates = (rows, first = 0) =>
    rows.map((row, t) => ({ date: dates[first + t], return: returns[first + t], ...row }));
  expect(json(`smooth ${PRICES} ${MODEL} --band 0.5`).rows).toEqual(
    withDates(smooth(PAPER_YEN, returns, { band: 0.5 }).rows),
  );

  const ahead = forecast(PAPER_YEN, returns, { horizon: 3, level: 0.05, paths: 2000, seed: 4 });
  const flags = `${PRICES} ${MODEL} --horizon 3 --level 0.05 --paths 2000 --seed 4`;
  expect(json(`forecast ${flags}`)).toMatchObject({
    after: dates.at(-1),
    sum: ahead.sum,
    rows: ahead.rows.map(({ distribution: _, ...row }) => row),
  });
  expect(output(`forecast ${flags}`)).toMatch(
    /each return after 2020-01-13.*sum of these 3 returns.*5% value at risk +[\d.]+ ± /s,
  );
  expect(output(`forecast ${flags} --csv`)).toMatch(/^stepsAhead,volatility,.*expectedShortfallError\n1,/);
  const { distribution } = ahead.rows[1];
  expect(json(`forecast ${flags} --at=-2,1 --quantiles 0.9`).rows[1]).toMatchObject({
    "pdf(-2)": distribution.pdf(-2),
    "cdf(1)": distribution.cdf(1),
    "quantile(0.9)": distribution.quantile(0.9),
  });
  expect(json(`${PRICES} ${MODEL} --level 0.05`).risk.valueAtRisk).toBe(ahead.rows[0].valueAtRisk);

  const { rows, ljungBox } = diagnose(PAPER_YEN, returns, { lags: 5 });
  expect(json(`diagnose ${PRICES} ${MODEL} --test-lags 5`)).toMatchObject({
    rows: withDates(rows),
    ljungBox,
    testLags: 5,
  });
  expect(output(`diagnose ${PRICES} ${MODEL}`)).toMatch(/Ljung-Box tests with 20 lags.*sample.*model/s);

  const tested = backtest(returns, { dofU: 7, window: 200, scheme: "rolling", refitEvery: 30, level: 0.1 });
  const line = `backtest ${PRICES} --dof-u 7 --window 200 --scheme rolling --refit-every 30 --level 0.1`;
  expect(json(line)).toMatchObject({ scores: tested.scores, rows: withDates(tested.rows, 200) });
  expect(output(line)).toMatch(/59 returns, 2019-10-\d\d to 2020-01-13.*ratvol +EWMA +GARCH-t/s);
  expect(output(`${line} --csv`)).toMatch(
    /^date,return,ratvolValueAtRisk,.*garchIsViolation,ratvolExpectedShortfall,.*\n/,
  );
});

test("a long simulation pipes into the filter", () => {
  const { returns } = simulate({ ...PAPER_YEN, a: 0 }, { length: 4500, seed: 7 });
  const { rows } = json("filter - --returns --a 0 --sigma 1 --psi 1", output("simulate --a 0 --length 4500 --seed 7"));
  expect(rows.map((row) => row.return)).toEqual(returns);
  expect(rows[0]).not.toHaveProperty("date");
});

test("simulate names the seed that it drew", () => {
  const { stdout, stderr } = run("simulate --length 3");
  expect(output(`simulate --length 3 ${stderr.match(/--seed \d+/)[0]}`)).toBe(stdout);
  expect(json("simulate --length 3 --seed 1")).toMatchObject({ seed: 1, warnings: [], model: PAPER_YEN });
});

test("missing returns and moments that do not exist are marked in each format", () => {
  const line = `- --returns ${MODEL} --dof-u 1`;
  const input = "return\n1\nNaN\n-2\n";
  expect(json(`filter ${line}`, input).rows[1]).toMatchObject({ return: null, logDensity: 0, expectedAbsReturn: null });
  expect(output(`filter ${line}`, input)).toMatch(/\n,0,[\d.]+,Infinity,/);
  expect(output(line, input)).toMatch(/standard deviation +infinite/);
});

test("a warning names the date, on standard error and in the JSON", () => {
  const input = readFileSync(PRICES, "utf8").replace("2019-01-04,996.93", "2019-01-04,9.9693");
  const { stdout, stderr } = run(`filter - ${MODEL} --json`, input);
  const { warnings } = JSON.parse(stdout);
  expect(warnings).toEqual([
    expect.stringMatching(/factor of 0.00996 at line 4 \(2019-01-04\)/),
    expect.stringMatching(/at 2019-01-04 is wildly improbable/),
  ]);
  expect(stderr).toBe(warnings.map((warning) => `warning: ${warning}\n`).join(""));
});

test.each(["", "fit", "filter", "smooth", "forecast", "diagnose", "backtest", "simulate"])(
  "ratvol %s --help shows examples",
  (command) => {
    expect(output(`${command} --help`)).toMatch(new RegExp(`Examples:\\n  ratvol ${command}`));
  },
);

test.each([
  ["", /Usage: ratvol/],
  ["missing.csv", /cannot read "missing.csv": there is no such file/],
  [`fitt ${PRICES}`, /"fitt" is not a command/],
  [`--json fit ${PRICES}`, /put --json after the command/],
  ["fit -", /empty/],
  [`fit ${PRICES} ${MODEL} --lags -5`, /lags must be a whole number/],
  [`filter ${PRICES} --a abc`, /--a.*'abc'.*must be a number/],
  [`filter ${PRICES} ${MODEL} --dof-u 4`, /--dof-u must be an odd number.*it is 4/],
  [`filter ${PRICES} ${MODEL} --max-order 2`, /--max-order must be/],
  [`fit ${PRICES} --with-leverage --leverage -1`, /cannot be used with/],
  [`fit ${PRICES} --with-leverage --method moments`, /moments cannot fit leverage/],
  [`fit ${PRICES} --method ml --lags 5`, /lags are for the method "moments"/],
  [`fit ${PRICES} --mean average`, /must be a number.*or "sample"/],
  [`fit ${PRICES} --save no/such/folder.json`, /its folder does not exist/],
  [`filter ${PRICES} --model ${PRICES}`, /cannot use --model .*not valid JSON/],
  [`filter ${PRICES} --model package.json`, /no saved fit/],
  [`forecast ${PRICES} --level 1`, /level must be a probability strictly between 0 and 1/],
  [`forecast ${PRICES} --horizon 0`, /horizon must be a whole number from 1/],
  [`backtest ${PRICES} --window 300`, /window must be shorter than the data.*259 returns/],
  [`backtest ${PRICES} --refit-every 0`, /--refit-every must be/],
  [`fit ${PRICES} --save package.json`, /not a file that ratvol has saved/],
  [`fit ${PRICES} --to 2019-01-10`, /too short/],
])("ratvol %s is refused, with a reason and no result", (line, message) => {
  const { status, stdout, stderr } = run(line);
  expect([status, stdout]).toEqual([1, ""]);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at .*:\d+/m);
});

test("a closed pipe ends the command quietly", async () => {
  const child = spawn(process.execPath, [BIN, "simulate", "--length", "200000", "--seed", "1"]);
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
});

test("the progress bar shows only on a terminal, and is erased", async () => {
  function* work() {
    yield { stage: "filtering", done: 0, total: 2 };
    return 7;
  }
  const drawn = async (isTTY, columns = 80) => {
    const written = [];
    expect(await runWithProgress(work(), { terminal: { isTTY, columns, write: (part) => written.push(part) } })).toBe(
      7,
    );
    return written;
  };
  expect(await drawn(false)).toEqual([]);
  expect(await drawn(true)).toEqual([expect.stringMatching(/filtering 0\/2 \[-+\]/), "\r\x1b[K"]);
  expect((await drawn(true, 18))[0]).toBe("\r\x1b[Kfiltering 0/2 [--");
});
