// The figures are read back from their SVG: each line's pixels go through the axis' own ticks.
import { parseHTML } from "linkedom";
import { expect, onTestFinished, test, vi } from "vitest";
import { diagnose, forecast } from "../../src/forecast/index.ts";
import { filter } from "../../src/index.ts";
import { COLOURS } from "../../src/plot/figure.ts";
import * as plots from "../../src/plot/index.ts";
import { studentT } from "../../src/rational/index.ts";
import { simulate } from "../../src/simulate/index.ts";
import { expectAllClose, expectClose, PAPER_SIMULATED, PAPER_YEN } from "../support/common.ts";

const path = simulate(PAPER_SIMULATED, { length: 60, seed: 3 });
const filtered = filter(PAPER_SIMULATED, path.returns, { band: 0.9, densities: true });
const column = (key) => filtered.rows.map((row) => row[key]);
const datesFor = (length) =>
  Array.from({ length }, (_, t) => new Date(Date.UTC(1980, 0, 1 + t)).toISOString().slice(0, 10));

function read(svg, panelIndex = 0) {
  const panel = parseHTML(svg).document.querySelectorAll("g > svg")[panelIndex];
  const scale = (axis, k) => {
    const ticks = [...panel.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`)]
      .filter((tick) => tick.textContent !== "")
      .map((tick) => [
        Number(tick.getAttribute("transform").match(/[\d.]+/g)[k]),
        Number(tick.textContent.replace("−", "-")),
      ]);
    const [[p, u], [q, v]] = [ticks[0], ticks.at(-1)];
    return (pixel) => u + ((pixel - p) * (v - u)) / (q - p);
  };
  const [x, y] = [scale("x", 0), scale("y", 1)];
  /** The points of the k-th path with this colour. */
  const points = (colour, k = 0) => {
    const d = panel.querySelectorAll(`g[stroke="${colour}"] path, g[fill="${colour}"] path, path[fill="${colour}"]`)[k];
    return [...d.getAttribute("d").matchAll(/(-?[\d.]+),(-?[\d.]+)/g)].map(([, across, up]) => [x(across), y(up)]);
  };
  return { points, heights: (colour, k = 0) => points(colour, k).map(([, height]) => height), pixel: y(0) - y(1) };
}

test("the volatility and both edges of its band lie where the axis says", () => {
  const { heights, pixel } = read(plots.plotVolatility(filtered));
  expectAllClose(heights(COLOURS.model), column("volatility"), pixel);
  expectAllClose(heights(COLOURS.band), [...column("volatilityUpper"), ...column("volatilityLower").reverse()], pixel);
});

test("the absolute returns lose the mean, and stand beside their forecasts", () => {
  const { heights, pixel } = read(plots.plotAbsReturns(path.returns, filtered, { mean: 1 }));
  expectAllClose(
    heights(COLOURS.data),
    path.returns.flatMap((y) => [0, Math.abs(y - 1)]),
    pixel,
  );
  expectAllClose(heights(COLOURS.model), column("expectedAbsReturn"), pixel);
});

test("a simulated path's band is the true volatility times E|U|, which is 2 / pi", () => {
  const { heights, pixel } = read(plots.plotSimulation(PAPER_SIMULATED, path));
  expectAllClose(
    heights(COLOURS.band).slice(0, 60),
    path.volatilities.map((v) => (2 * v) / Math.PI),
    pixel,
  );
  expectAllClose(heights(COLOURS.ink, 1), column("expectedAbsReturn"), pixel);
});

test("only a loss beyond the value at risk is a violation, and a missing return is not tested", () => {
  const figure = plots.plotValueAtRisk([-3, 3, -2, Number.NaN, -2.5], [2, 2, 2, 2, 2], { level: 0.25 });
  expect(figure).toContain("2 violations, 1.0 expected");
  expectAllClose(read(figure).points(COLOURS.alarm).flat(), [1, -3, 1, -3, 5, -2.5, 5, -2.5], 0.02);
});

test("the fan's edges are quantiles of the forecast", () => {
  const outlook = forecast(PAPER_SIMULATED, path.returns, { horizon: 3, paths: 1000 });
  const { heights, pixel } = read(plots.plotForecast(outlook, { returns: path.returns }), 1);
  const upper = heights(COLOURS.band).slice(1, 4);
  expectAllClose(
    upper,
    outlook.rows.map((row) => row.distribution.quantile(0.95)),
    pixel,
  );
  expectAllClose(
    heights(COLOURS.alarm).slice(1, 4),
    outlook.rows.map((row) => -row.valueAtRisk),
    pixel,
  );
});

test("the model's autocorrelations start at lag 1, and the quantile plot has the sorted residuals", () => {
  const diagnostics = diagnose(PAPER_SIMULATED, path.returns);
  const { points } = read(plots.plotAutocorrelations(diagnostics));
  expectAllClose(points(COLOURS.model)[0], [1, diagnostics.autocorrelations.model[1]], 0.01);
  const { heights, pixel } = read(plots.plotResiduals(diagnostics), 1);
  const residuals = diagnostics.rows.map((row) => row.residual);
  expectAllClose(
    [0, -1].map((k) => heights(COLOURS.model).at(k)),
    [Math.min(...residuals), Math.max(...residuals)],
    pixel,
  );
});

test("a truncation's drawn error is not zero, and stays within its bound", () => {
  const full = filtered.rows[40].filtered.scale(0.9).convolve(studentT(9));
  const truncated = full.truncate({ tolerance: 0.02 });
  const figure = plots.plotTruncation(full, truncated, { state: path.states[41] });
  expect(figure).toContain(`Full order ${full.order}`);
  const largest = Math.max(...read(figure, 1).heights(COLOURS.model).map(Math.abs)) / 100;
  expect(largest).toBeLessThan(truncated.errorBound);
  expect(largest).toBeGreaterThan(truncated.errorBound / 20);
});

test("one step's drawn densities have mass one", () => {
  const { points } = read(plots.plotDensity(filtered.rows[9]));
  for (const curve of [points(COLOURS.model), points(COLOURS.alarm)])
    expectClose(curve.reduce((mass, [, p]) => mass + p, 0) * ((curve.at(-1)[0] - curve[0][0]) / 299), 1, 0.01);
});

test("the heat map's contours are where the density crosses their level, and the true state is the next one", () => {
  const rows = [0, 0, 0, 0].map(() => ({ predicted: studentT(9, { location: 5 }) }));
  const figure = plots.plotDensities({ rows }, { states: [0, 4, 5, 6] });
  const { heights, pixel } = read(figure);
  const level = Number(
    figure
      .match(/≥ [\d.]+/g)
      .at(-1)
      .slice(2),
  );
  for (const edge of [Math.min, Math.max]) expectClose(rows[0].predicted.pdf(edge(...heights("#e5533a"))), level, 0.01);
  expectAllClose(heights(COLOURS.ink), [4, 5, 6], pixel);
});

test("15,000 points stay light, keep a lone spike, and have dates and the unit", () => {
  const { returns } = simulate(PAPER_YEN, { length: 15_000, seed: 1 });
  const spiked = returns.with(7777, -500);
  const result = filter(PAPER_YEN, spiked, { engine: "grid", densities: true });
  const options = { dates: datesFor(15_000), unit: "%" };
  const figures = [
    plots.plotVolatility(result, { ...options, clip: false }),
    plots.plotAbsReturns(spiked, result, { ...options, clip: false }),
    plots.plotValueAtRisk(
      spiked,
      spiked.map(() => 0.5),
      options,
    ),
    plots.plotDensities(result, options),
  ];
  for (const figure of figures) {
    expect(figure.length).toBeLessThan(150_000);
    expect(figure).toMatch(/>1990<.*>2020</s);
  }
  expect(figures[0]).toContain("Volatility per day (%)");
  expectClose(
    Math.max(...read(figures[0]).heights(COLOURS.model)),
    Math.max(...result.rows.map((row) => row.volatility)),
    read(figures[0]).pixel,
  );
  expectClose(Math.max(...read(figures[1]).heights(COLOURS.data)), 500, 3);
});

test("a bad tick stops at the edge, with a note, and still counts as a violation", () => {
  const returns = Array.from({ length: 200 }, (_, t) => (t === 50 ? -460 : Math.sin(t)));
  const figure = plots.plotValueAtRisk(
    returns,
    returns.map(() => 2),
  );
  expect(figure).toMatch(/1 violation<.*Off the scale: 1 value, up to 460 in size/s);
  const heights = read(figure).heights(COLOURS.data);
  expectAllClose([Math.min(...heights), Math.max(...heights)], [-4, 1], 0.05);
});

const labelsOf = (figure, axis) => [
  ...parseHTML(figure).document.querySelectorAll(`[aria-label="${axis}-axis tick label"] text`),
];

test.each([1e-5, 1e7])("the margin makes room for the labels of values near %d", (size) => {
  const figure = plots.plotValueAtRisk([size, -size], [size, size]);
  for (const label of labelsOf(figure, "y"))
    expect(Number(label.getAttribute("transform").match(/[\d.]+/)[0])).toBeGreaterThan(
      9 + 7 * label.textContent.length,
    );
});

test("intraday data leaves out the nights, and a time without a zone is shown as it is written", () => {
  const rows = filtered.rows;
  const sessions = rows.map((_, t) => `2021-03-0${[4, 5, 8][Math.floor(t / 20)]}T10:${10 + (t % 20)}`);
  const labels = (dates) => labelsOf(plots.plotVolatility({ rows }, { dates }), "x").map((label) => label.textContent);
  expect(labels(sessions)).toEqual(["2021-03-04", "2021-03-05", "2021-03-08"]);
  vi.stubEnv("TZ", "America/New_York");
  onTestFinished(vi.unstubAllEnvs);
  expect(labels(rows.map((_, t) => `2021-03-04 09:${String(t).padStart(2, "0")}`))[0]).toMatch(/^9:00/);
});

test("a moment that does not exist leaves a gap, never a broken path", () => {
  const model = { ...PAPER_YEN, dofU: 1, dofW: 3 };
  const returns = [0.3, Number.NaN, Number.NaN, -1, 2, 0.1];
  const result = filter(model, returns, { densities: true, band: 0.9 });
  const figures = [
    plots.plotVolatility(result),
    plots.plotAbsReturns(returns, result),
    plots.plotDensities(result),
    plots.plotSimulation(model, simulate(model, { length: 5, seed: 1 })),
    plots.plotForecast(forecast(model, returns), { returns }),
    plots.plotAutocorrelations(diagnose(model, returns)),
  ];
  for (const figure of figures) expect(figure).not.toMatch(/NaN|Infinity|undefined|⚠/);
  expect(figures[1]).toContain("The model has no such forecast");
});

test.each([
  [() => plots.plotVolatility(filtered.rows), /result must be that of filter or smooth/],
  [() => plots.plotVolatility({ rows: [] }), /rows must not be empty/],
  [() => plots.plotVolatility(filtered, { dates: datesFor(59) }), /dates must have 60 items/],
  [() => plots.plotVolatility(filtered, { dates: datesFor(60).reverse() }), /oldest first/],
  [() => plots.plotVolatility(filtered, { dates: datesFor(60).with(3, "1/4/80") }), /dates\[3\] must be an ISO date/],
  [() => plots.plotVolatility(filtered, { width: 10 }), /width must be/],
  [() => plots.plotVolatility(filtered, { colour: "red" }), /"colour" is not among/],
  [() => plots.plotAbsReturns(path.returns.with(2, "1"), filtered), /returns\[2\] must be a number/],
  [() => plots.plotDensities(filter(PAPER_YEN, [1, 2])), /with the option densities/],
])("bad input is refused with its cause (%#)", (draw, cause) => {
  expect(draw).toThrow(cause);
});
