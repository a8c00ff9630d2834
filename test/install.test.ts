// The package as users get it, outside the checkout. Installing its dependencies needs the registry.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { publint } from "publint";
import { expect, test } from "vitest";
import { filter } from "../src/index.ts";
import { emptyFolder, MODEL, PRICES } from "./support/command.ts";
import { expectClose, PAPER_YEN } from "./support/common.ts";

const ENTRIES = Object.keys(JSON.parse(readFileSync("package.json", "utf8")).exports)
  .filter((name) => !name.endsWith(".json"))
  .map((name) => `ratvol${name.slice(1)}`);
const PROGRAM = `${ENTRIES.map((name, k) => `export * as entry${k} from "${name}";`).join("\n")}
import { filter, svModel } from "ratvol";
import { filterBatch } from "ratvol/batch";
import { plotVolatility } from "ratvol/plot";
const model = svModel(${JSON.stringify(PAPER_YEN)});
const [first] = await filterBatch(model, [[0.3, -1.2]]);
const value: number = first.status === "fulfilled" ? first.value.logLikelihood : Number.NaN;
console.log(value, plotVolatility(filter(model, [0.3, -1.2])).slice(0, 4));
// @ts-expect-error
export const wrong = () => svModel({ a: "0.9", sigma: 1, psi: 1 });
`;
const INSTALL = ["install", "--prefer-offline", "--no-audit", "--no-fund"];

function runIn(cwd, command, ...words) {
  const { status, stdout, stderr } = spawnSync(command, words, { cwd, encoding: "utf8" });
  expect(status, `${words.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

function expectWorkingInstall(source) {
  const project = emptyFolder();
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  runIn(project, "npm", ...INSTALL, source);
  const ratvol = (line) => runIn(project, join(project, "node_modules/.bin/ratvol"), ...line.split(" "));
  expect(ratvol(`${resolve(PRICES)} ${MODEL}`)).toMatch(/value at risk +\d/);
  expect(ratvol(`${resolve(PRICES)} ${MODEL} --csv`)).toMatch(/^file,column/);
  expect(ratvol(`report ${resolve(PRICES)} ${MODEL}`)).toContain("<svg");
  return project;
}

function expectStrictTypes(project) {
  writeFileSync(join(project, "program.ts"), PROGRAM);
  const tsc = [resolve("node_modules/typescript/bin/tsc"), "program.ts", "--strict", "--target", "es2022"];
  runIn(project, process.execPath, ...tsc, "--module", "esnext", "--moduleResolution", "bundler", "--noEmit");
  runIn(project, process.execPath, ...tsc, "--module", "nodenext");
  const [value, figure] = runIn(project, process.execPath, "program.js").trim().split(" ");
  expectClose(Number(value), filter(PAPER_YEN, [0.3, -1.2]).logLikelihood, 1e-12);
  expect(figure).toBe("<svg");
}

test("the packed tarball passes publint, installs in an empty folder, runs, and has strict types", async () => {
  // A copy without scripts, because packing would build dist/ anew under the other tests.
  const copy = emptyFolder();
  const { scripts: _, ...manifest } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(join(copy, "package.json"), JSON.stringify(manifest));
  for (const path of [...manifest.files, "README.md"]) cpSync(path, join(copy, path), { recursive: true });
  const tarball = join(copy, runIn(copy, "npm", "pack", "--silent").trim());
  const { messages } = await publint({ pack: { tarball: new Uint8Array(readFileSync(tarball)).buffer }, strict: true });
  expect(messages).toEqual([]);
  expectStrictTypes(expectWorkingInstall(tarball));
}, 600_000);

test.skipIf(!existsSync(".git"))(
  "it builds itself when it is installed from a git URL",
  () => {
    const repository = join(emptyFolder(), "ratvol");
    mkdirSync(repository);
    const paths = runIn(".", "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n");
    for (const path of paths.filter(existsSync)) cpSync(path, join(repository, path));
    const git = (...words) => runIn(repository, "git", "-c", "user.name=test", "-c", "user.email=", ...words);
    git("init");
    git("add", ".");
    git("commit", "--no-gpg-sign", "--message", "Copy the working tree");
    const project = expectWorkingInstall(`git+file://${repository}`);
    expect(existsSync(join(project, "node_modules/ratvol/dist/types/src/index.d.ts"))).toBe(true);
  },
  600_000,
);
