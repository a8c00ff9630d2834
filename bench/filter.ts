// Time and error of one filter step, for each engine on both backends.
import { createFilter, type FilterOptions, filter, type RationalModel, rationalModel, type SvModel } from "ratvol";
import { fit } from "ratvol/estimate";
import { mixture, studentT } from "ratvol/rational";
import { errorCells, errorsOf, type Step, truthOf } from "./errors.ts";
import { backendCells, compareBackends, duration, inTurns, printTable, type Row, secondsOf } from "./measure.ts";
import { type Case, cases, simulated, sp500, WEEKLY } from "./series.ts";

/** A dense step can take seconds, so that engine runs once, on a few returns. */
const DENSE_STEPS = 6;
const EXTENDED_STEPS = 2000;
const SETTINGS = [
  { engine: "pole-zero", tolerance: 0.2 },
  { engine: "pole-zero", tolerance: 0.02 },
  { engine: "pole-zero", tolerance: 1e-4 },
  { engine: "state-space", tolerance: 0.2 },
  { engine: "state-space", tolerance: 0.02 },
  { engine: "grid", tolerance: 0.2 },
  { engine: "grid", tolerance: 0.02 },
] as const;

function timeOf(model: SvModel | RationalModel, returns: number[], options: FilterOptions): Promise<Row> {
  return compareBackends((backend) => () => filter(model, returns, { ...options, backend }), returns.length);
}

function timeOnline(returns: number[]): Promise<Row> {
  return compareBackends(
    (backend) => () => {
      const online = createFilter(WEEKLY, { engine: "grid", backend });
      for (const y of returns) online.update(y);
    },
    returns.length,
  );
}

async function rowFor(given: Case, truth: readonly Step[], options: (typeof SETTINGS)[number]): Promise<Row> {
  const isDense = options.engine === "state-space";
  const returns = isDense ? given.returns.slice(0, DENSE_STEPS) : given.returns;
  const [wasm, js] = (["wasm", "js"] as const).map((backend) => {
    const start = performance.now();
    const { rows } = filter(given.model, returns, { ...options, backend });
    return { rows, seconds: (performance.now() - start) / 1e3 / returns.length };
  });
  return {
    Model: given.name,
    Engine: options.engine,
    Tolerance: options.tolerance,
    Order: (wasm.rows.reduce((total, row) => total + row.order, 0) / returns.length).toFixed(0),
    ...(isDense ? backendCells(wasm.seconds, js.seconds) : await timeOf(given.model, returns, options)),
    ...errorCells(errorsOf([wasm.rows, js.rows], truth)),
  };
}

/** The S&P 500 under its fitted model, with and without the two parts that add roots. */
async function benchExtended(): Promise<void> {
  const series = sp500();
  const { model } = fit(series.returns, { preset: "auto", realized: series.realized, engine: "grid" });
  const [returns, realized] = [series.returns, series.realized].map((list) =>
    list?.slice(-EXTENDED_STEPS),
  ) as number[][];
  const { skew: _skew, realizedScale: _scale, realizedDof: _dof, realizedTailDof: _tail, ...plain } = model;
  const rows: Row[] = [];
  for (const engine of ["pole-zero", "grid"] as const) {
    const works = [() => filter(plain, returns, { engine }), () => filter(model, returns, { engine, realized })];
    const [without, whole] = await inTurns(
      works.map((work) => () => secondsOf(work) / returns.length),
      15,
    );
    rows.push({
      Engine: engine,
      Without: duration(without),
      With: duration(whole),
      Ratio: (whole / without).toFixed(2),
    });
  }
  printTable("One step with a skew and the day's range, and without", rows);
}

export async function benchFilter(): Promise<void> {
  const rows: Row[] = [];
  for (const given of cases()) {
    const truth = truthOf(given);
    for (const options of SETTINGS) rows.push(await rowFor(given, truth, options));
  }
  printTable("One step of the filter", rows);

  const jumpy = mixture([studentT(9, { scale: 0.7 }), studentT(9, { location: 2, scale: 1.5 })], [0.9, 0.1]);
  const general = rationalModel({
    a: WEEKLY.a,
    volatility: { sigma: WEEKLY.sigma, psi: WEEKLY.psi },
    stateNoise: jumpy,
  });
  printTable("The weekly yen model, with more work in a step", [
    { With: "one return at a time, on the grid", ...(await timeOnline(simulated(WEEKLY))) },
    { With: "a band", ...(await timeOf(WEEKLY, simulated(WEEKLY), { band: 0.9 })) },
    { With: "a band, on the grid", ...(await timeOf(WEEKLY, simulated(WEEKLY), { band: 0.9, engine: "grid" })) },
    { With: "a skewed mixture for W", ...(await timeOf(general, simulated(general, 200), {})) },
  ]);
  await benchExtended();
}
