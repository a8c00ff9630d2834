// The lists that a filter's next step will need stay in the heap. Lists never change, so their identity tells if a copy is good.
import { SHELF_LENGTH } from "../../assembly/arena.ts";
import { remembered } from "../remembered.ts";
import type { Address, Backend } from "./backend.ts";

/** The places on the shelf. Lattices take turns in the first two. */
export const SLOT = { design: 2, noise: 3, polynomials: 4, feedback: 5, result: 6 } as const;

class Shelf {
  readonly #backend: Backend;
  readonly #lists: (readonly number[] | undefined)[] = [];
  readonly #addresses: Address[];
  #latest: number = 0;

  constructor(backend: Backend) {
    this.#backend = backend;
    this.#addresses = Array.from({ length: SLOT.result + 1 }, (_, slot) => backend.kernels.shelve(slot, 0));
  }

  /** Where a kernel may write a few numbers. */
  get result(): Address {
    return this.#addresses[SLOT.result];
  }

  /** Where a kernel may write the lattice that follows the latest. `takeSpare` must come next. */
  get spare(): Address {
    this.#lists[1 - this.#latest] = undefined;
    return this.#addresses[1 - this.#latest];
  }

  place(slot: number, list: readonly number[]): Address {
    if (this.#lists[slot] !== list) {
      if (list.length > SHELF_LENGTH) throw new RangeError(`a lattice of ${list.length} numbers is beyond the grid`);
      const address = this.#backend.kernels.shelve(slot, list.length);
      this.#backend.heap().set(list, address);
      this.#lists[slot] = list;
    }
    return this.#addresses[slot];
  }

  /** Copies a few numbers to `result`, for a kernel that changes them there. */
  lend(list: readonly number[]): Address {
    const { result } = this;
    const heap = this.#backend.heap();
    for (let i = 0; i < list.length; i++) heap[result + i] = list[i];
    return result;
  }

  placeLattice(lattice: readonly number[]): Address {
    if (this.#lists[this.#latest] !== lattice) this.#latest = 1 - this.#latest;
    return this.place(this.#latest, lattice);
  }

  takeSpare(): number[] {
    const lattice = this.#backend.take(this.spare);
    this.#latest = 1 - this.#latest;
    this.#lists[this.#latest] = lattice;
    return lattice;
  }
}

export const shelfOf = remembered((backend: Backend) => new Shelf(backend));
