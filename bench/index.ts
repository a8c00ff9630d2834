// Runs the benchmarks named on the command line, or all of them, on the built package.
import { cpus } from "node:os";
import { checkChoice } from "../src/checks.ts";
import { benchBatch } from "./batch.ts";
import { benchBrowser } from "./browser.ts";
import { benchCalculus } from "./calculus.ts";
import { benchFilter } from "./filter.ts";
import { benchFit } from "./fit.ts";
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
  scaling: benchScaling,
  memory: benchMemory,
  calculus: benchCalculus,
};

const names = Object.keys(BENCHMARKS);
const chosen = process.argv.slice(2).map((name) => checkChoice("a benchmark", name, names));
console.log(`Node ${process.versions.node}, ${cpus()[0]?.model}.`);
for (const name of chosen.length > 0 ? chosen : names) await BENCHMARKS[name]();
