// Runs the benchmarks named on the command line, or all of them, on the built package.
import { execFileSync } from "node:child_process";
import { cpus } from "node:os";
import { checkChoice } from "../src/checks.ts";
import { benchBatch } from "./batch.ts";
import { benchBook } from "./book.ts";
import { benchBrowser } from "./browser.ts";
import { benchCalculus } from "./calculus.ts";
import { benchFilter } from "./filter.ts";
import { benchFit } from "./fit.ts";
import { benchForecasts } from "./forecasts.ts";
import { benchMemory } from "./memory.ts";
import { benchParticles } from "./particles.ts";
import { benchScaling } from "./scaling.ts";
import { benchStart } from "./start.ts";

const BENCHMARKS: Record<string, () => Promise<void> | void> = {
  start: benchStart,
  filter: benchFilter,
  particles: benchParticles,
  browser: benchBrowser,
  batch: benchBatch,
  fit: benchFit,
  book: benchBook,
  forecasts: benchForecasts,
  scaling: benchScaling,
  memory: benchMemory,
  calculus: benchCalculus,
};

const names = Object.keys(BENCHMARKS);
const chosen = process.argv.slice(2).map((name) => checkChoice("a benchmark", name, names));
if (chosen.length === 1) await BENCHMARKS[chosen[0]]();
else {
  console.log(`Node ${process.versions.node}, ${cpus()[0]?.model}.`);
  // Each in its own process, so that what the compiler has learnt from one does not slow the next.
  for (const name of chosen.length > 0 ? chosen : names)
    execFileSync(process.execPath, [...process.execArgv, process.argv[1], name], { stdio: "inherit" });
}
