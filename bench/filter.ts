// Time and error of one filter step, for each engine on both backends.
import { type FilterOptions, filter, type RationalModel, rationalModel, type SvModel } from "ratvol";
import { mixture, studentT } from "ratvol/rational";
import { errorCells, errorsOf, truthOf } from "./errors.ts";
import { compareBackends, printTable, type Row } from "./measure.ts";
import { cases, simulated, WEEKLY } from "./series.ts";

const DENSE_STEPS = 8;
const SETTINGS = [
  { engine: "pole-zero", tolerance: 0.2 },
  { engine: "pole-zero", tolerance: 0.02 },
  { engine: "pole-zero", tolerance: 1e-4 },
  { engine: "state-space", tolerance: 0.2 },
  { engine: "state-space", tolerance: 0.02 },
  { engine: "grid", tolerance: 0.2 },
  { engine: "grid", tolerance: 0.02 },
] as const;

function timeOf(model: SvModel | RationalModel, returns: number[], options: FilterOptions): Row {
  const samples = options.engine === "state-space" ? 2 : 7;
  return compareBackends((backend) => () => filter(model, returns, { ...options, backend }), returns.length, samples);
}

export function benchFilter(): void {
  const rows = cases().flatMap((given) => {
    const truth = truthOf(given);
    return SETTINGS.map((options): Row => {
      const returns = options.engine === "state-space" ? given.returns.slice(0, DENSE_STEPS) : given.returns;
      const runs = (["wasm", "js"] as const).map(
        (backend) => filter(given.model, returns, { ...options, backend }).rows,
      );
      return {
        Model: given.name,
        Engine: options.engine,
        Tolerance: options.tolerance,
        Order: (runs[0].reduce((total, row) => total + row.order, 0) / returns.length).toFixed(0),
        ...timeOf(given.model, returns, options),
        ...errorCells(errorsOf(runs, truth)),
      };
    });
  });
  printTable("One step of the filter", rows);

  const jumpy = mixture([studentT(9, { scale: 0.7 }), studentT(9, { location: 2, scale: 1.5 })], [0.9, 0.1]);
  const general = rationalModel({
    a: WEEKLY.a,
    volatility: { sigma: WEEKLY.sigma, psi: WEEKLY.psi },
    stateNoise: jumpy,
  });
  printTable("The weekly yen model, with more work in a step", [
    { With: "a band", ...timeOf(WEEKLY, simulated(WEEKLY), { band: 0.9 }) },
    { With: "a band, on the grid", ...timeOf(WEEKLY, simulated(WEEKLY), { band: 0.9, engine: "grid" }) },
    { With: "a skewed mixture for W", ...timeOf(general, simulated(general, 200), {}) },
  ]);
}
