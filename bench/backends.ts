// Time per filter step on WebAssembly and on pure TypeScript, in one run, on the built package.
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import Benchmark from "benchmark";
import { type BackendName, filter, type SvModel, svModel } from "ratvol";
import { simulate } from "ratvol/simulate";
import { readSeries } from "../src/io/series.ts";

interface Case {
  readonly name: string;
  readonly model: SvModel;
  readonly returns: number[];
  readonly tolerance: number;
}

const STEPS = 500;

function simulated(name: string, model: SvModel, tolerance: number = 0.02): Case {
  return { name, model, tolerance, returns: simulate(model, { length: STEPS, seed: 1 }).returns };
}

function measure({ model, returns, tolerance }: Case, backend: BackendName): { micros: number; margin: number } {
  const benchmark = new Benchmark(() => filter(model, returns, { tolerance, backend }), { maxTime: 2, minSamples: 10 });
  benchmark.run();
  if (benchmark.error) throw benchmark.error;
  return { micros: (1e6 * benchmark.stats.mean) / returns.length, margin: benchmark.stats.rme };
}

function compare(item: Case): Record<string, string> {
  const [wasm, js] = (["wasm", "js"] as const).map((backend) => {
    // This run also warms the compilers up.
    const result = filter(item.model, item.returns, { tolerance: item.tolerance, backend });
    return { ...result, ...measure(item, backend) };
  });
  return {
    "mean order": (wasm.rows.reduce((total, row) => total + row.order, 0) / wasm.rows.length).toFixed(1),
    "wasm, µs": `${wasm.micros.toFixed(0)} ±${wasm.margin.toFixed(0)}%`,
    "js, µs": `${js.micros.toFixed(0)} ±${js.margin.toFixed(0)}%`,
    "js / wasm": (js.micros / wasm.micros).toFixed(2),
    "log-likelihoods differ by": Math.abs(wasm.logLikelihood - js.logLikelihood).toExponential(0),
  };
}

const weekly = svModel({ a: 0.957, sigma: 0.309, psi: 0.921 });
const sp500 = readSeries(readFileSync("node_modules/vega-datasets/data/sp500-2000.csv", "utf8")).returns;
const cases: Case[] = [
  simulated("the paper's weekly yen model", weekly),
  simulated("the same, tolerance 1e-4", weekly, 1e-4),
  simulated("the paper's simulated model", svModel({ a: 0.9, sigma: 1.5, psi: 2 })),
  simulated("a daily currency model", svModel({ a: 0.995, sigma: 0.07, psi: 0.5, dofU: 9 })),
  {
    name: "S&P 500, last returns",
    model: svModel({ a: 0.987, sigma: 0.38, psi: 0.494 }),
    returns: sp500.slice(-STEPS),
    tolerance: 0.02,
  },
];

console.log(`Time per step over ${STEPS} returns. Node ${process.versions.node}, ${cpus()[0]?.model}.`);
console.table(Object.fromEntries(cases.map((item) => [item.name, compare(item)])));
