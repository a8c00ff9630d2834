import Benchmark from "benchmark";
import type { BackendName } from "ratvol";
import { rounded } from "../src/format.ts";

export type Row = Record<string, string | number>;

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** The median seconds of `work`, after a first run that warms the compilers up. */
export function measure(work: () => unknown, minSamples: number = 5): number {
  work();
  const benchmark = new Benchmark(work, { maxTime: 0.1, minSamples });
  benchmark.run();
  if (benchmark.error) throw benchmark.error;
  return median(benchmark.stats.sample);
}

export function secondsOf(work: () => unknown): number {
  const start = performance.now();
  work();
  return (performance.now() - start) / 1e3;
}

/** The median of what each of the works gives. They take turns, so a slow spell of the machine hits them alike. */
export async function inTurns(works: readonly (() => Promise<number> | number)[], rounds: number): Promise<number[]> {
  const results = works.map((): number[] => []);
  for (let round = 0; round < rounds; round++) for (const [k, work] of works.entries()) results[k].push(await work());
  return results.map(median);
}

export function duration(seconds: number): string {
  if (seconds < 1e-3) return `${rounded(1e6 * seconds, 3)} µs`;
  return seconds < 1 ? `${rounded(1e3 * seconds, 3)} ms` : `${rounded(seconds, 3)} s`;
}

export function backendCells(wasm: number, js: number): Row {
  return { WebAssembly: duration(wasm), TypeScript: duration(js), Ratio: (js / wasm).toFixed(1) };
}

/** Times the work that `prepare` gives for each backend, for each of its `parts`. */
export async function compareBackends(
  prepare: (backend: BackendName) => () => unknown,
  parts: number = 1,
): Promise<Row> {
  const works = (["wasm", "js"] as const).map((backend) => prepare(backend));
  const [wasm, js] = await inTurns(
    works.map((work) => () => measure(work, 2) / parts),
    3,
  );
  return backendCells(wasm, js);
}

/** As Markdown, for docs/performance.md. */
export function printTable(title: string, rows: readonly Row[]): void {
  const cells = [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(String))];
  const widths = cells[0].map((_, k) => Math.max(3, ...cells.map((line) => line[k].length)));
  const lines = cells.toSpliced(
    1,
    0,
    widths.map((width) => "-".repeat(width)),
  );
  console.log(`\n${title}\n`);
  for (const line of lines) console.log(`| ${line.map((cell, k) => cell.padEnd(widths[k])).join(" | ")} |`);
}
