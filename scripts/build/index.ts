// Builds the package into dist/. `npm run build` strips this script's types and runs it on plain Node,
// since tsx is very slow to load the AssemblyScript compiler.
import { execFileSync } from "node:child_process";
import { rmSync } from "node:fs";
import { createRequire } from "node:module";
import { bundleCommand, bundleForBrowsers, bundleLibrary } from "./bundles.ts";
import { compileKernels } from "./kernels.ts";
import { unlessUpToDate } from "./stamp.ts";

await unlessUpToDate(async () => {
  await compileKernels();
  rmSync("dist", { recursive: true, force: true });
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { stdio: "inherit" });
  await Promise.all([bundleLibrary(), bundleCommand(), bundleForBrowsers()]);
});
