// Fits and backtests of the S&P 500, on both backends, and how their times grow with the length of a series.
import type { BackendName } from "ratvol";
import { backtest } from "ratvol/backtest";
import { type FitOptions, fit } from "ratvol/estimate";
import { simulate } from "ratvol/simulate";
import { backendCells, duration, inTurns, printTable, type Row, secondsOf } from "./measure.ts";
import { EXTENDED, sp500 } from "./series.ts";

const LENGTHS = [2000, 20_000];
const REFITS = 4;

async function onBothBackends(work: (backend: BackendName) => unknown): Promise<Row> {
  const [wasm, js] = await inTurns([() => secondsOf(() => work("wasm")), () => secondsOf(() => work("js"))], 3);
  return backendCells(wasm, js);
}

export async function benchFit(): Promise<void> {
  const { returns, realized } = sp500();
  const auto = { preset: "auto", realized } as const;
  const fits: Record<string, FitOptions> = {
    "Maximum likelihood with leverage": { leverage: "fit" },
    "The same, all on the grid": { leverage: "fit", engine: "grid" },
    "The auto preset": auto,
    "The auto preset, all on the grid": { ...auto, engine: "grid" },
  };
  const rows: Row[] = [];
  for (const [name, options] of Object.entries(fits))
    rows.push({ Work: name, ...(await onBothBackends((backend) => fit(returns, { ...options, backend }))) });
  const backtests = { "A backtest with leverage": { leverage: "fit" }, "A backtest of the auto preset": auto } as const;
  for (const [name, options] of Object.entries(backtests))
    rows.push({ Work: name, ...(await onBothBackends((backend) => backtest(returns, { ...options, backend }))) });
  printTable("The S&P 500, on one core", rows);
  await benchLengths();
}

async function benchLengths(): Promise<void> {
  const series = LENGTHS.map((length) => simulate(EXTENDED, { length, seed: 1 }));
  const works: Record<string, (own: (typeof series)[number]) => unknown> = {
    "A fit": ({ returns, realized }) => fit(returns, { preset: "auto", realized }),
    [`A backtest with ${REFITS} fits`]: ({ returns, realized }) => {
      const window = returns.length / (REFITS + 1);
      return backtest(returns, { preset: "auto", realized, window, refitEvery: window });
    },
  };
  const rows: Row[] = [];
  for (const [name, work] of Object.entries(works)) {
    const times = await inTurns(
      series.map((own) => () => secondsOf(() => work(own))),
      3,
    );
    const cells = LENGTHS.map((length, k) => [`${length.toLocaleString("en-US")} returns`, duration(times[k])]);
    rows.push({ Work: name, ...Object.fromEntries(cells), Ratio: (times[1] / times[0]).toFixed(1) });
  }
  printTable("The auto preset, on simulated series", rows);
}
