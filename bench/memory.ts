// The memory of an online filter over a million steps.
import { type HeapProfiler, Session } from "node:inspector/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { createFilter, type EngineName } from "ratvol";
import { printTable, type Row } from "./measure.ts";
import { simulated, WEEKLY } from "./series.ts";

const STEPS = { early: 10_000, sampled: 10_000, all: 1_000_000 };

/** The library keeps its WebAssembly memory to itself, so this catches it as it is made. Call it first. */
function catchMemory(): () => number {
  let memory: WebAssembly.Memory;
  WebAssembly.Instance = class extends WebAssembly.Instance {
    constructor(module: WebAssembly.Module) {
      super(module);
      memory = this.exports.memory as WebAssembly.Memory;
    }
  };
  return () => memory.buffer.byteLength;
}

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

async function watch(engine: EngineName, returns: readonly number[], sizes: () => number[]): Promise<Row> {
  const online = createFilter(WEEKLY, { engine });
  const runTo = (end: number): void => {
    while (online.steps < end) online.update(returns[online.steps]);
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
  const wasmBytes = catchMemory();
  const sizes = (): number[] => {
    collect();
    return [wasmBytes(), process.memoryUsage().heapUsed];
  };
  const returns = simulated(WEEKLY, STEPS.all);
  const rows = [await watch("pole-zero", returns, sizes), await watch("grid", returns, sizes)];
  printTable("An online filter, from step 10,000 to step 1,000,000", rows);
}
