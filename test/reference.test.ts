// The reference in the editor: its examples run, and its types take what results hold.
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";
import { beforeAll, expect, test } from "vitest";

const { exports } = JSON.parse(readFileSync("package.json", "utf8"));
const entries = Object.entries(exports).filter(([name, entry]) => entry.types && !name.includes("browser"));

const examples = readdirSync("src", { recursive: true })
  .filter((path) => path.endsWith(".ts"))
  .flatMap((path) =>
    [...readFileSync(`src/${path}`, "utf8").matchAll(/@example\b(.*?)(?=\* @|\*\/)/gs)].map(([, text], k) => ({
      name: `example ${k + 1} in src/${path}`,
      code: text.replace(/^ *\* ?/gm, "").match(/```js\n(.*?)```/s)?.[1],
    })),
  );

/** Runs each example as a module of its own, and gives what it printed or threw. */
const RUNNER = `
  import { readFileSync } from "node:fs";
  import { format } from "node:util";
  const outcomes = [];
  for (const code of JSON.parse(readFileSync(0, "utf8"))) {
    const outcome = { printed: "", error: null };
    console.log = (...values) => { outcome.printed += format(...values) + "\\n"; };
    const resolved = code.replace(/from "(ratvol[^"]*)"/g, (_, name) => "from " + JSON.stringify(import.meta.resolve(name)));
    await import("data:text/javascript," + encodeURIComponent(resolved)).catch((error) => { outcome.error = String(error); });
    outcomes.push(outcome);
  }
  process.stdout.write(JSON.stringify(outcomes));`;

let outcomes = [];

beforeAll(() => {
  const input = JSON.stringify(examples.map(({ code = "" }) => code));
  const { stdout, stderr } = spawnSync(process.execPath, ["--input-type=module", "--eval", RUNNER], {
    input,
    encoding: "utf8",
    maxBuffer: 1 << 26,
  });
  expect(stderr).toBe("");
  outcomes = JSON.parse(stdout);
}, 120_000);

test.each(examples.map(({ name }, k) => [name, k]))("%s runs, and prints something", (_, k) => {
  expect(examples[k].code, "an example is a block of js").toBeDefined();
  expect(outcomes[k].error).toBeNull();
  expect(outcomes[k].printed).toMatch(/\w/);
  expect(outcomes[k].printed).not.toMatch(/NaN|undefined/);
});

test.each(entries.map(([name]) => `ratvol${name.slice(1)}`))("an example imports %s", (name) => {
  expect(examples.some(({ code }) => code?.includes(`from "${name}"`))).toBe(true);
});

const USE = resolve("test/fixtures/exact-optional.mts");
const program = ts.createProgram([USE, ...entries.map(([, { types }]) => types)], {
  strict: true,
  exactOptionalPropertyTypes: true,
  module: ts.ModuleKind.NodeNext,
  target: ts.ScriptTarget.ES2023,
  types: [],
});
const checker = program.getTypeChecker();

test("results pass into other functions under exactOptionalPropertyTypes", () => {
  const errors = program.getSemanticDiagnostics(program.getSourceFile(USE));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " "))).toEqual([]);
});

/** The optional fields of a type, or of each member of a union, that refuse an explicit undefined. */
function strictFields(type) {
  const refusesUndefined = (field) => {
    const own = checker.getTypeOfSymbol(field);
    // An optional field's own undefined is a type apart, which stands only for its absence.
    return !(own.isUnion() ? own.types : [own]).includes(checker.getUndefinedType());
  };
  return (type.isUnion() ? type.types : [type])
    .filter((member) => member.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))
    .flatMap((member) => checker.getPropertiesOfType(member))
    .filter((field) => field.flags & ts.SymbolFlags.Optional && refusesUndefined(field))
    .map(({ name }) => name);
}

test.each(entries)("every optional field of the options in %s accepts undefined", (_, { types }) => {
  const functions = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(types)));
  const inputs = functions.flatMap((symbol) =>
    checker
      .getTypeOfSymbol(symbol)
      .getCallSignatures()
      .flatMap(({ parameters }) => parameters.filter(({ name }) => /^(options|parameters|matrices|roots)$/.test(name)))
      .map((parameter) => [symbol.name, checker.getTypeOfSymbol(parameter)]),
  );
  expect(inputs.length).toBeGreaterThan(0);
  expect(inputs.flatMap(([name, type]) => strictFields(type).map((field) => `${name}: ${field}`))).toEqual([]);
});
