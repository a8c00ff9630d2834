// Compiles the kernels to WebAssembly, and inlines them in hexadecimal. Unlike base64, that keeps bytes aligned, and so gzips smaller.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { Transform } from "assemblyscript/transform";

/** Gives v128 the arithmetic of two doubles, so that `a * b + c` in a kernel compiles to SIMD. */
function vectorOperators(): string {
  const binary = Object.entries({ "+": "add", "-": "sub", "*": "mul", "/": "div" }).map(
    ([symbol, name]) =>
      `@inline @operator("${symbol}") static ${name}(a: v128, b: v128): v128 { return f64x2.${name}(a, b); }`,
  );
  const negate = `@inline @operator.prefix("-") static neg(a: v128): v128 { return f64x2.neg(a); }`;
  return `@final @unmanaged export abstract class V128 { ${binary.join(" ")} ${negate} }`;
}

/** Swaps in the SIMD primitives, uncomments `@inline`, and drops what AssemblyScript rejects in an import: `type` and `.ts`. */
function readKernelSource(name: string, folder: string): string | null {
  const path = resolve(folder, name.replace(/primitives\.ts$/, "primitives.simd.ts"));
  if (!existsSync(path)) return null;
  const source = readFileSync(path, "utf8").replace(/^\/\/ @inline$/gm, "@inline");
  return source.replace(/^(import|export) (type )?\{[^}]*\} from ".*";/gm, (statement) =>
    statement.replace(/\btype |\.ts(?=")/g, ""),
  );
}

/** Compiles the kernels, or `entry` as if it were their index. */
export async function compileEntry(entry?: string): Promise<Buffer> {
  // Only now, since it takes seconds to load.
  const { default: asc } = await import("assemblyscript/asc");
  const { invertLoops } = await import("./invert-loops.ts");
  asc.libraryFiles.vector = vectorOperators();
  // The scalar log and exp are seldom called, and their faster versions bring 8 kB of tables that do not compress.
  asc.libraryFiles.math = asc.libraryFiles.math.replaceAll("ASC_SHRINK_LEVEL < 1", "false");
  let binary = Buffer.alloc(0);
  const { error } = await asc.main(["--config", "asconfig.json"], {
    readFile: (name, folder) => (entry && name.endsWith("assembly/index.ts") ? entry : readKernelSource(name, folder)),
    writeFile: (_name, contents) => {
      binary = Buffer.from(contents);
    },
    transforms: [{ afterParse: invertLoops } as Transform],
    stderr: process.stderr,
  });
  if (error) throw error;
  return binary;
}

export async function compileKernels(): Promise<void> {
  const digits = (await compileEntry()).toString("hex");
  writeFileSync("src/backend/binary.generated.ts", `export const WASM_HEX: string = "${digits}";\n`);
}
