#!/usr/bin/env node
import { messageOf } from "./flag-names.ts";
import { createProgram } from "./program.ts";

process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  // A reader such as `head` has seen enough.
  if (error.code === "EPIPE") process.exit(0);
  process.stderr.write(`error: cannot write the result: ${error.message}\n`);
  process.exit(1);
});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.stderr.write(`error: ${messageOf(error)}\n`);
  process.exitCode = 1;
}
