// Time per filter step on WebAssembly and on pure TypeScript.
import { type FilterOptions, filter, type RationalModel, rationalModel, type SvModel, svModel } from "ratvol";
import { mixture, studentT } from "ratvol/rational";
import { simulate } from "ratvol/simulate";
import { compareBackends } from "./measure.ts";
import { sp500 } from "./sp500.ts";

const STEPS = 500;
const DENSE_STEPS = 8;

function compare(
  model: SvModel | RationalModel,
  options: FilterOptions = {},
  given?: number[],
): Record<string, string> {
  const isDense = options.engine === "state-space";
  const returns = given ?? simulate(model, { length: isDense ? DENSE_STEPS : STEPS, seed: 1 }).returns;
  const [wasm, js] = (["wasm", "js"] as const).map((backend) => filter(model, returns, { ...options, backend }));
  return {
    "mean order": (wasm.rows.reduce((total, row) => total + row.order, 0) / wasm.rows.length).toFixed(1),
    ...compareBackends(
      (backend) => () => filter(model, returns, { ...options, backend }),
      returns.length,
      isDense ? 3 : 10,
    ),
    "log-likelihoods differ by": Math.abs(wasm.logLikelihood - js.logLikelihood).toExponential(0),
  };
}

export function benchFilter(): void {
  const weekly = svModel({ a: 0.957, sigma: 0.309, psi: 0.921 });
  const jumpy = mixture([studentT(9, { scale: 0.7 }), studentT(9, { location: 2, scale: 1.5 })], [0.9, 0.1]);
  console.log("Time per filter step");
  console.table({
    "the paper's weekly yen model": compare(weekly),
    "the same, tolerance 1e-4": compare(weekly, { tolerance: 1e-4 }),
    "the same, state-space engine": compare(weekly, { engine: "state-space" }),
    "the same, grid engine": compare(weekly, { engine: "grid" }),
    "the same, W a skewed mixture": compare(
      rationalModel({ a: 0.957, volatility: { sigma: 0.309, psi: 0.921 }, stateNoise: jumpy }),
    ),
    "the paper's simulated model": compare(svModel({ a: 0.9, sigma: 1.5, psi: 2 })),
    "a daily currency model": compare(svModel({ a: 0.995, sigma: 0.07, psi: 0.5, dofU: 9 })),
    "S&P 500, last returns": compare(svModel({ a: 0.987, sigma: 0.38, psi: 0.494 }), {}, sp500().slice(-STEPS)),
  });
}
