// The built package, as its users import it.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

const pages = ["README.md", ...readdirSync("docs").map((name) => `docs/${name}`)];
const examples = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/```js\n(.*?)```/gs)].map(([, code]) => [page, code]),
);

test.each(examples)("an example in %s runs, and prints numbers (%#)", (_, code) => {
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], { input: code, encoding: "utf8" });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/\d/);
  expect(stdout).not.toMatch(/NaN|undefined/);
});

test("the filter's entry point imports no other package, and nothing from Node", () => {
  const { metafile } = buildSync({
    entryPoints: ["dist/src/index.js"],
    bundle: true,
    format: "esm",
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith("dist/"))).toEqual([]);
});

test("the reader bundles for a browser", () => {
  const { errors } = buildSync({
    entryPoints: ["dist/src/io/index.js"],
    bundle: true,
    platform: "browser",
    format: "esm",
    write: false,
    logLevel: "silent",
  });
  expect(errors).toEqual([]);
});
