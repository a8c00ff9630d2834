// A command on many series, on all cores. A series that fails is named, and the others go on.
import { withPool } from "../../batch/pool.ts";
import { checkThreads } from "../../batch/threads.ts";
import { counted } from "../../format.ts";
import { checkReadOptions } from "../../io/series.ts";
import { checkLevel } from "../../model/return-distribution.ts";
import { planFrom } from "../analysis.ts";
import { printRemarks } from "../describe.ts";
import { messageOf } from "../flag-names.ts";
import type { BatchFlags } from "../flags.ts";
import { readOptionsOf } from "../input.ts";
import { printNote } from "../output.ts";
import { describeProgress, statusLine } from "../progress.ts";
import { type Outcome, type Printer, printerFor } from "./printers.ts";
import { describePlace, type Source, sourcesIn } from "./sources.ts";
import { type BatchCommand, RECIPES, type Result, type Task } from "./worker.ts";

/** The exit status if some series have a result, and some do not. */
const SOME_FAILED = 2;

/** What would fail every series alike. */
function checkFlags(files: readonly string[], flags: BatchFlags): void {
  for (const name of ["save", "resume"] as const)
    if (flags[name] !== undefined) throw new Error(`--${name} is for one series; with many, keep the result of --json`);
  if (files.filter((file) => file === "-").length > 1) throw new Error("standard input (-) can be read only once");
  checkReadOptions(readOptionsOf(flags));
  if (flags.level !== undefined) checkLevel(flags.level);
}

async function outcomeOf(
  source: Source,
  run: (source: Source & { status: "fulfilled" }) => Promise<Result>,
): Promise<Outcome> {
  const { file, column } = source;
  try {
    if (source.status === "rejected") throw source.reason;
    return { file, column, error: null, ...(await run(source)) };
  } catch (error) {
    return { file, column, error: messageOf(error) };
  }
}

/** Empties `pending` as it goes, so that a printed result is freed. Gives the number that failed. */
async function printInOrder(pending: Promise<Outcome>[], printer: Printer): Promise<number> {
  const total = pending.length;
  const status = statusLine();
  const warnings: string[] = [];
  // If all fail there is no result, so failures wait for a success.
  const held: Outcome[] = [];
  let failed = 0;
  for (let done = 0; done < total; done++) {
    status.show(() => describeProgress({ stage: "series", done, total }));
    const outcome = await (pending.shift() as Promise<Outcome>);
    status.clear();
    const own =
      outcome.error === null ? outcome.warnings.map((warning) => `${describePlace(outcome)}: ${warning}`) : [];
    if (outcome.error !== null) printNote(`error: ${describePlace(outcome)}: ${outcome.error}`);
    const notes = outcome.error === null ? outcome.notes.map((note) => `${describePlace(outcome)}: ${note}`) : [];
    printRemarks({ notes, warnings: own });
    warnings.push(...own);
    held.push(outcome);
    if (outcome.error !== null) failed++;
    const hasResult = failed < done + 1;
    if (hasResult) for (const ready of held.splice(0)) await printer.add(ready);
  }
  if (failed < total) await printer.end(warnings);
  return failed;
}

export async function runOnMany(command: BatchCommand, files: readonly string[], flags: BatchFlags): Promise<void> {
  checkFlags(files, flags);
  const { plan } = await planFrom(flags, RECIPES[command]);
  await withPool(checkThreads(flags.threads), async (run: (task: Task) => Promise<Result>) => {
    const pending: Promise<Outcome>[] = [];
    for (const file of files) {
      for (const source of await sourcesIn(file, flags))
        pending.push(outcomeOf(source, ({ value: series }) => run({ command, series, plan, flags })));
    }
    const total = pending.length;
    const failed = await printInOrder(pending, printerFor(command, flags));
    if (failed === total) throw new Error("no series has a result");
    if (failed === 0) return;
    printNote(`${counted(failed, "failure")} among ${total} series`);
    process.exitCode = SOME_FAILED;
  });
}
