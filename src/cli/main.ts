#!/usr/bin/env node
import { CommanderError } from "commander";
import { messageOf } from "./flag-names.ts";
import { ClosedOutput, printLines, printNote } from "./output.ts";
import { createProgram } from "./program.ts";

// A failed write of a result is reported by that write. A note that nobody can read is no failure.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

/** The help and the parser's errors go the way of all other output. */
async function run(): Promise<void> {
  const program = createProgram();
  let help = "";
  for (const command of [program, ...program.commands]) {
    command.exitOverride().configureOutput({
      writeOut(text) {
        help += text;
      },
      writeErr: (text) => printNote(text.replace(/\n$/, "")),
    });
  }
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    process.exitCode = error.exitCode;
    if (help !== "") await printLines([help.replace(/\n$/, "")]);
  }
}

try {
  await run();
} catch (error) {
  if (error instanceof ClosedOutput) process.exit(0);
  printNote(`error: ${messageOf(error)}`);
  process.exitCode = 1;
}
