// npm builds on every install, and so on the first `npx ratvol` in a clone. A build that is up to date is skipped.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const STAMP = "node_modules/.cache/ratvol/stamp";
const FOLDERS = ["assembly", "src", "scripts/build"];
const SETTINGS = ["package.json", "package-lock.json", "asconfig.json", "tsconfig.json", "tsconfig.build.json"];

/** A hash of what the build reads and writes, so that a lost or edited file is made anew. */
function digest(): string {
  const paths = [...FOLDERS, "dist"].filter(existsSync).flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .filter((name) => /\.(ts|js|txt)$/.test(name))
      .map((name) => join(folder, name)),
  );
  const hash = createHash("sha256");
  for (const path of [...SETTINGS.filter(existsSync), ...paths.sort()]) hash.update(path).update(readFileSync(path));
  return hash.digest("hex");
}

export async function unlessUpToDate(build: () => Promise<void>): Promise<void> {
  if (existsSync(STAMP) && readFileSync(STAMP, "utf8") === digest()) return;
  rmSync(STAMP, { force: true });
  await build();
  writeFileSync(STAMP, digest());
}
