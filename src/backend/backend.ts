// Marshalling: the one place where numbers cross into and out of the kernels' heap.
import type * as kernels from "../../assembly/index.ts";
import type { Address } from "../../assembly/primitives.ts";

export type { Address };
export type Kernels = typeof kernels;
/**
 * Where the kernels run: "wasm" is WebAssembly with SIMD, and "js" is the same code as plain JavaScript, which is
 * slower. Asking for "wasm" where it cannot load is an error.
 */
export type BackendName = "wasm" | "js";

export class Backend {
  readonly name: BackendName;
  readonly kernels: Kernels;
  /** The heap moves when it grows, so a view of it is good only until the next kernel call. */
  readonly heap: () => Float64Array;

  constructor(name: BackendName, kernels: Kernels, heap: () => Float64Array) {
    this.name = name;
    this.kernels = kernels;
    this.heap = heap;
  }

  /** Runs `work` and frees all that it allocated. No filter owns anything in the heap between calls, so filters can share it. */
  scoped<Result>(work: () => Result): Result {
    const marked = this.kernels.mark();
    try {
      return work();
    } finally {
      this.kernels.release(marked);
    }
  }

  put(values: readonly number[]): Address {
    const list = this.kernels.allocate(values.length);
    const heap = this.heap();
    for (let i = 0; i < values.length; i++) heap[list + i] = values[i];
    return list;
  }

  take(list: Address, length: number = this.kernels.lengthOf(list)): number[] {
    const heap = this.heap();
    const values = new Array<number>(length);
    for (let i = 0; i < length; i++) values[i] = heap[list + i];
    return values;
  }
}
