// Runs the benchmarks named on the command line, or all of them, on the built package.
import { cpus } from "node:os";
import { checkChoice } from "../src/checks.ts";
import { benchCalculus } from "./calculus.ts";
import { benchFilter } from "./filter.ts";
import { benchFit } from "./fit.ts";
import { benchScaling } from "./scaling.ts";

const BENCHMARKS: Record<string, () => void> = {
  filter: benchFilter,
  calculus: benchCalculus,
  fit: benchFit,
  scaling: benchScaling,
};

const names = Object.keys(BENCHMARKS);
const chosen = process.argv.slice(2).map((name) => checkChoice("a benchmark", name, names));
console.log(`Node ${process.versions.node}, ${cpus()[0]?.model}.`);
for (const name of chosen.length > 0 ? chosen : names) BENCHMARKS[name]();
