import * as typescriptKernels from "../../assembly/index.ts";
import { currentHeap } from "../../assembly/primitives.ts";
import { checkChoice, checkKeys } from "../checks.ts";
import { Backend, type BackendName, type Kernels } from "./backend.ts";
import { WASM_HEX } from "./binary.generated.ts";

/** Where the arithmetic of a new density or realization runs. Results keep their first operand's backend. */
export interface BackendOptions {
  /** Default "wasm" where it can load, and "js" elsewhere. */
  readonly backend?: BackendName | undefined;
}

/** Where the WebAssembly has address 0, as `bytesAt` in assembly/primitives.simd.ts explains. */
const FIRST_BYTE = 16;

const js: Backend = new Backend("js", typescriptKernels, currentHeap);
let wasm: Backend | Error | undefined;

function instantiate(): Backend | Error {
  try {
    const bytes = new Uint8Array(WASM_HEX.length / 2);
    for (let i = 0; i < bytes.length; i++) {
      // The low four bits of a digit are its value, and a letter, which has bit 6, is worth 9 more.
      const high = WASM_HEX.charCodeAt(2 * i);
      const low = WASM_HEX.charCodeAt(2 * i + 1);
      bytes[i] = 16 * ((high & 15) + 9 * (high >> 6)) + (low & 15) + 9 * (low >> 6);
    }
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(bytes));
    const memory = exports.memory as WebAssembly.Memory;
    let view = new Float64Array(memory.buffer, FIRST_BYTE);
    return new Backend("wasm", exports as unknown as Kernels, () => {
      // Growth detaches the old buffer, which empties its views.
      if (view.length === 0) view = new Float64Array(memory.buffer, FIRST_BYTE);
      return view;
    });
  } catch (cause) {
    return new Error(`WebAssembly with SIMD cannot load here (${cause}); use the backend "js"`, { cause });
  }
}

/** Without a name: WebAssembly where it can load, and pure TypeScript elsewhere. */
export function loadBackend(name?: BackendName): Backend {
  if (name !== undefined && checkChoice("backend", name, ["wasm", "js"]) === "js") return js;
  wasm ??= instantiate();
  if (wasm instanceof Backend) return wasm;
  if (name === "wasm") throw wasm;
  return js;
}

/** Also refuses any option but `backend` and the `others`. */
export function backendFrom(options: BackendOptions, others: readonly string[] = []): Backend {
  checkKeys("the options", options, [...others, "backend"]);
  return loadBackend(options.backend);
}
