// Compiles the kernels to WebAssembly, inlines them as base64, and compiles the package to dist/.
// `npm run build` strips its types and runs it on plain Node, since tsx is very slow to load the compiler.
import { execFileSync } from "node:child_process";
import { chmodSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import asc from "assemblyscript/asc";

/** Gives v128 the arithmetic of two doubles, so that `a * b + c` in a kernel compiles to SIMD. */
function vectorOperators(): string {
  const binary = Object.entries({ "+": "add", "-": "sub", "*": "mul", "/": "div" }).map(
    ([symbol, name]) =>
      `@inline @operator("${symbol}") static ${name}(a: v128, b: v128): v128 { return f64x2.${name}(a, b); }`,
  );
  const negate = `@inline @operator.prefix("-") static neg(a: v128): v128 { return f64x2.neg(a); }`;
  return `@final @unmanaged export abstract class V128 { ${binary.join(" ")} ${negate} }`;
}

/** Swaps in the SIMD primitives, and drops what AssemblyScript rejects in an import: `type` and `.ts`. */
function readKernelSource(name: string, folder: string): string | null {
  const path = resolve(folder, name.replace(/primitives\.ts$/, "primitives.simd.ts"));
  if (!existsSync(path)) return null;
  return readFileSync(path, "utf8").replace(/^(import|export) (type )?\{[^}]*\} from ".*";/gm, (statement) =>
    statement.replace(/\btype |\.ts(?=")/g, ""),
  );
}

function inlineBinary(_name: string, contents: Uint8Array | string): void {
  const base64 = Buffer.from(contents).toString("base64");
  writeFileSync("src/backend/binary.generated.ts", `export const WASM_BASE64: string = "${base64}";\n`);
}

asc.libraryFiles.vector = vectorOperators();
const { error } = await asc.main(["--config", "asconfig.json"], {
  readFile: readKernelSource,
  writeFile: inlineBinary,
  stderr: process.stderr,
});
if (error) throw error;

rmSync("dist", { recursive: true, force: true });
const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { stdio: "inherit" });
chmodSync("dist/src/cli/main.js", 0o755);
