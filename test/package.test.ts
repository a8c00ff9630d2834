// The built package, as its users import it.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const examples = pages.flatMap((page) =>
  [...readFileSync(page, "utf8").matchAll(/```js\n(.*?)```/gs)].map(([, code]) => [page, code]),
);

test.each(examples)("an example in %s runs, and prints numbers (%#)", (_, code) => {
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module"], { input: code, encoding: "utf8" });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/\d/);
  expect(stdout).not.toMatch(/NaN|undefined/);
});

const bundle = (contents) =>
  buildSync({
    stdin: { contents, resolveDir: "." },
    bundle: true,
    platform: "browser",
    format: "esm",
    write: false,
    metafile: true,
    logLevel: "silent",
  });

test("the filter's entry point imports no other package, and nothing from Node", () => {
  const { metafile } = bundle('export * from "ratvol"');
  expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith("dist/"))).toEqual(["<stdin>"]);
});

test("the filter is under 100 kB gzipped, WebAssembly included, even if a bundler does not minify it", () => {
  for (const code of [
    bundle('export * from "ratvol"').outputFiles[0].text,
    readFileSync("dist/browser/ratvol.js", "utf8"),
  ]) {
    expect(code).toContain(Buffer.from("\0asm").toString("hex"));
    expect(gzipSync(code).length).toBeLessThan(100_000);
  }
});

test("every entry point but the batch bundles for a browser, and ratvol/browser/all has all their names", async () => {
  const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
  const entries = Object.keys(exports).filter((name) => !/batch|browser|json/.test(name));
  const { metafile, warnings } = bundle(entries.map((name) => `export * from "ratvol${name.slice(1)}";`).join(""));
  expect(warnings).toEqual([]);
  const names = Object.values(metafile.outputs)[0].exports;
  expect(Object.keys(await import("ratvol/browser/all")).sort()).toEqual(names.sort());
});
