// How soon a new process has its first result.
import { execFileSync } from "node:child_process";
import { duration, inTurns, printTable } from "./measure.ts";
import { WEEKLY } from "./series.ts";

const FIRST_STEP = `const start = performance.now();
const { createFilter } = await import("ratvol");
createFilter(${JSON.stringify(WEEKLY)}).update(0.5);
console.log(performance.now() - start);`;

export async function benchStart(): Promise<void> {
  const inNewProcess = (): number =>
    Number(execFileSync(process.execPath, ["--input-type=module"], { input: FIRST_STEP, encoding: "utf8" })) / 1e3;
  const [seconds] = await inTurns([inNewProcess], 21);
  printTable("A new process", [{ "Import and the first step": duration(seconds) }]);
}
