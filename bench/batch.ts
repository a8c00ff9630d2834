// A batch on one thread and on two, with the threads' start included.
import { filterBatch, fitBatch } from "ratvol/batch";
import { duration, inTurns, printTable, type Row } from "./measure.ts";
import { simulated, WEEKLY } from "./series.ts";

const SERIES = 24;
const LENGTH = 2500;

async function compare(
  name: string,
  batch: (threads: number) => Promise<PromiseSettledResult<unknown>[]>,
): Promise<Row> {
  const timed = (threads: number) => async (): Promise<number> => {
    const start = performance.now();
    for (const result of await batch(threads)) if (result.status === "rejected") throw result.reason;
    return (performance.now() - start) / 1e3;
  };
  const [one, two] = await inTurns([timed(1), timed(2)], 3);
  return { Batch: name, "One thread": duration(one), "Two threads": duration(two), Ratio: (one / two).toFixed(2) };
}

export async function benchBatch(): Promise<void> {
  const series = Array.from({ length: SERIES }, (_, seed) => simulated(WEEKLY, LENGTH, seed));
  printTable(`${SERIES} series of ${LENGTH} returns`, [
    await compare("filterBatch", (threads) => filterBatch(WEEKLY, series, { threads })),
    await compare("fitBatch", (threads) => fitBatch(series, { threads, dofU: 3 })),
  ]);
}
