import Benchmark from "benchmark";
import type { BackendName } from "ratvol";

export interface Timing {
  readonly seconds: number;
  /** The margin of error, in percent. */
  readonly margin: number;
}

/** The mean time of `work`, after a first run that warms the compilers up. */
export function measure(work: () => unknown, minSamples: number = 10): Timing {
  work();
  const benchmark = new Benchmark(work, { maxTime: 1, minSamples });
  benchmark.run();
  if (benchmark.error) throw benchmark.error;
  return { seconds: benchmark.stats.mean, margin: benchmark.stats.rme };
}

/** Times the work that `prepare` gives for each backend, in milliseconds for each of its `parts`. */
export function compareBackends(
  prepare: (backend: BackendName) => () => unknown,
  parts: number = 1,
  minSamples: number = 10,
): Record<string, string> {
  const [wasm, js] = (["wasm", "js"] as const).map((backend) => measure(prepare(backend), minSamples));
  const show = ({ seconds, margin }: Timing): string =>
    `${((1e3 * seconds) / parts).toPrecision(3)} ±${margin.toFixed(0)}%`;
  return { "wasm, ms": show(wasm), "js, ms": show(js), "js / wasm": (js.seconds / wasm.seconds).toFixed(2) };
}
