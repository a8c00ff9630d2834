// The memory of an online filter over a million steps. It runs the source, to see the kernels' heap.
import { type HeapProfiler, Session } from "node:inspector/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { loadBackend } from "../src/backend/load.ts";
import { createFilter, type EngineName } from "../src/index.ts";
import { printTable, type Row } from "./measure.ts";
import { simulated, WEEKLY } from "./series.ts";

const STEPS = { early: 10_000, sampled: 10_000, all: 1_000_000 };

function bytesUnder({ selfSize, children }: HeapProfiler.SamplingHeapProfileNode): number {
  return children.reduce((total, child) => total + bytesUnder(child), selfSize);
}

/** All that `work` allocates, including what is freed at once. */
async function allocatedBy(work: () => void): Promise<number> {
  const session = new Session();
  const everything = { includeObjectsCollectedByMajorGC: true, includeObjectsCollectedByMinorGC: true };
  session.connect();
  await session.post("HeapProfiler.startSampling", { samplingInterval: 8192, ...everything });
  work();
  const { profile } = await session.post("HeapProfiler.stopSampling");
  session.disconnect();
  return bytesUnder(profile.head);
}

async function watch(engine: EngineName, returns: readonly number[], collect: () => void): Promise<Row> {
  const online = createFilter(WEEKLY, { engine });
  const runTo = (end: number): void => {
    while (online.steps < end) online.update(returns[online.steps]);
  };
  const sizes = (): number[] => {
    collect();
    return [loadBackend("wasm").heap().byteLength, process.memoryUsage().heapUsed];
  };
  runTo(STEPS.early);
  const early = sizes();
  const allocated = await allocatedBy(() => runTo(STEPS.early + STEPS.sampled));
  runTo(STEPS.all);
  const late = sizes();
  const change = (k: number): string => [early, late].map((bytes) => (bytes[k] / 1e6).toFixed(2)).join(" to ");
  return {
    Engine: engine,
    "WebAssembly memory, MB": change(0),
    "JavaScript heap, MB": change(1),
    "Allocated in a step, kB": (allocated / STEPS.sampled / 1e3).toFixed(1),
  };
}

export async function benchMemory(): Promise<void> {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  const returns = simulated(WEEKLY, STEPS.all);
  const rows = [await watch("pole-zero", returns, collect), await watch("grid", returns, collect)];
  printTable("An online filter, from step 10,000 to step 1,000,000", rows);
}
