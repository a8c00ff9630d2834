// What docs/architecture.md says of the source, and the manual's own links.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";

const architecture = readFileSync("docs/architecture.md", "utf8");
const FOLDERS = [...architecture.match(/^ {4}src\/\n(.*?)^ {4}\S/ms)[1].matchAll(/^ {6}([\w-]+)\//gm)].map(
  ([, name]) => name,
);
const sources = readdirSync("src", { recursive: true }).filter((path) => /\/.*\.ts$/.test(path));
const importsOf = (path) =>
  [...readFileSync(join("src", path), "utf8").matchAll(/(?:from |import\()"([^"]+)"/g)].map(([, name]) => name);
const folderOf = (path) => path.split("/")[0];

test("each folder of src is on the architecture page, and imports only from those above it", () => {
  expect([...new Set(sources.map(folderOf))].sort()).toEqual(FOLDERS.toSorted());
  const upwards = sources.flatMap((path) =>
    importsOf(path)
      .filter((name) => FOLDERS.indexOf(folderOf(join(dirname(path), name))) > FOLDERS.indexOf(folderOf(path)))
      .map((name) => `${path} imports ${name}`),
  );
  expect(upwards).toEqual([]);
});

test("only the batches and the command use Node's modules", () => {
  const users = sources.filter((path) => importsOf(path).some((name) => name.startsWith("node:")));
  expect([...new Set(users.map(folderOf))].sort()).toEqual(["batch", "cli"]);
});

const anchorsOf = (page) =>
  [...readFileSync(page, "utf8").matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test.each([
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
])("the links and the source files in %s exist", (page) => {
  const text = readFileSync(page, "utf8");
  const broken = [...text.matchAll(/\]\(([^)#]*)(?:#([^)]+))?\)/g)].filter(([, path, anchor]) => {
    const target = path ? join(dirname(page), path) : page;
    return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
  });
  const missing = [...text.matchAll(/`((?:src|assembly|scripts|bench)\/[\w./-]*)`/g)].filter(
    ([, path]) => !existsSync(path),
  );
  expect([...broken, ...missing].map(([found]) => found)).toEqual([]);
});
