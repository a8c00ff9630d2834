// Dense complex matrices as values. They keep the kernels' layout, so marshalling is one copy.
import { NONE, planeOf } from "../../assembly/linalg/columns.ts";
import type { Address, Backend, Kernels } from "../backend/backend.ts";
import { type Complex, type ComplexLike, complex } from "./complex.ts";

export class Matrix {
  readonly backend: Backend;
  readonly rows: number;
  readonly columns: number;
  readonly #plane: number;
  readonly #data: Float64Array;

  /** A matrix of zeros. */
  constructor(backend: Backend, rows: number, columns: number) {
    this.backend = backend;
    this.rows = rows;
    this.columns = columns;
    this.#plane = planeOf(rows);
    this.#data = new Float64Array(2 * this.#plane * columns);
  }

  static of(backend: Backend, rows: number, columns: number, entry: (i: number, j: number) => ComplexLike): Matrix {
    const matrix = new Matrix(backend, rows, columns);
    for (let j = 0; j < columns; j++) for (let i = 0; i < rows; i++) matrix.#set(i, j, entry(i, j));
    return matrix;
  }

  static diagonal(backend: Backend, entries: readonly ComplexLike[]): Matrix {
    const matrix = new Matrix(backend, entries.length, entries.length);
    for (let i = 0; i < entries.length; i++) matrix.#set(i, i, entries[i]);
    return matrix;
  }

  static identity(backend: Backend, size: number): Matrix {
    return Matrix.diagonal(backend, new Array(size).fill(1));
  }

  /** Blocks, row by row. A 0 is a block of zeros, which takes its size from its row and column. */
  static blocks(grid: readonly (readonly (Matrix | 0)[])[]): Matrix {
    const firstOf = (line: readonly (Matrix | 0)[]): Matrix => line.find((block) => block !== 0) as Matrix;
    const heights = grid.map((line) => firstOf(line).rows);
    const widths = grid[0].map((_, j) => firstOf(grid.map((line) => line[j])).columns);
    const sum = (sizes: number[]): number => sizes.reduce((a, b) => a + b, 0);
    const whole = new Matrix(firstOf(grid[0]).backend, sum(heights), sum(widths));
    grid.forEach((line, i) => {
      line.forEach((block, j) => {
        if (block !== 0)
          whole.#paste(block, 0, 0, block.rows, block.columns, sum(heights.slice(0, i)), sum(widths.slice(0, j)));
      });
    });
    return whole;
  }

  /**
   * Runs a kernel on copies of the matrices in the first one's backend, and gives what it made of them.
   * An absent matrix is the kernels' `NONE`.
   */
  static run<const Inputs extends readonly [Matrix, ...(Matrix | undefined)[]]>(
    inputs: Inputs,
    work: (kernels: Kernels, ...addresses: Address[]) => void,
  ): Inputs {
    const { backend } = inputs[0];
    return backend.scoped(() => {
      const addresses = inputs.map((matrix) => (matrix ? matrix.#put(backend) : NONE));
      work(backend.kernels, ...addresses);
      return inputs.map((matrix, k) => (matrix ? matrix.#take(backend, addresses[k]) : undefined)) as unknown as Inputs;
    });
  }

  at(i: number, j: number): Complex {
    const index = 2 * this.#plane * j + i;
    // Adding zero turns -0 into 0.
    return complex(this.#data[index] + 0, this.#data[index + this.#plane] + 0);
  }

  diagonal(): Complex[] {
    return Array.from({ length: Math.min(this.rows, this.columns) }, (_, i) => this.at(i, i));
  }

  toRows(): Complex[][] {
    return Array.from({ length: this.rows }, (_, i) => Array.from({ length: this.columns }, (_, j) => this.at(i, j)));
  }

  slice(firstRow: number, endRow: number, firstColumn: number = 0, endColumn: number = this.columns): Matrix {
    const part = new Matrix(this.backend, endRow - firstRow, endColumn - firstColumn);
    part.#paste(this, firstRow, firstColumn, part.rows, part.columns, 0, 0);
    return part;
  }

  sliceColumns(first: number, end: number): Matrix {
    return this.slice(0, this.rows, first, end);
  }

  adjoint(): Matrix {
    const result = new Matrix(this.backend, this.columns, this.rows);
    for (let j = 0; j < this.columns; j++) {
      for (let i = 0; i < this.rows; i++) {
        const from = 2 * this.#plane * j + i;
        const to = 2 * result.#plane * i + j;
        result.#data[to] = this.#data[from];
        result.#data[to + result.#plane] = -this.#data[from + this.#plane];
      }
    }
    return result;
  }

  /** This matrix plus `factor` times the other. */
  plus(other: Matrix, factor: number = 1): Matrix {
    const sum = new Matrix(this.backend, this.rows, this.columns);
    for (let k = 0; k < this.#data.length; k++) sum.#data[k] = this.#data[k] + factor * other.#data[k];
    return sum;
  }

  minus(other: Matrix): Matrix {
    return this.plus(other, -1);
  }

  /** This matrix plus a multiple of the identity. */
  shifted(shift: ComplexLike): Matrix {
    return this.plus(Matrix.diagonal(this.backend, new Array(this.rows).fill(shift)));
  }

  scaled(factor: ComplexLike): Matrix {
    if (typeof factor !== "number") return Matrix.diagonal(this.backend, [factor]).kronecker(this);
    const result = new Matrix(this.backend, this.rows, this.columns);
    for (let k = 0; k < this.#data.length; k++) result.#data[k] = factor * this.#data[k];
    return result;
  }

  times(other: Matrix): Matrix {
    return this.#accumulate("addProduct", other, this.rows, other.columns);
  }

  kronecker(other: Matrix): Matrix {
    return this.#accumulate("addKronecker", other, this.rows * other.rows, this.columns * other.columns);
  }

  /** A ⊗ I + I ⊗ B, whose eigenvalues are the sums of those of A and B. */
  kroneckerSum(other: Matrix): Matrix {
    const left = this.kronecker(Matrix.identity(this.backend, other.rows));
    return left.plus(Matrix.identity(this.backend, this.rows).kronecker(other));
  }

  /** The largest real or imaginary part of any entry; NaN if one is. */
  largest(): number {
    let largest = 0;
    for (let k = 0; k < this.#data.length; k++) largest = Math.max(largest, Math.abs(this.#data[k]));
    return largest;
  }

  /** The Frobenius norm. */
  norm(): number {
    const largest = this.largest();
    return largest === 0
      ? 0
      : largest * Math.sqrt(this.#data.reduce((total, part) => total + (part / largest) ** 2, 0));
  }

  #accumulate(kernel: "addProduct" | "addKronecker", other: Matrix, rows: number, columns: number): Matrix {
    const { backend } = this;
    return Matrix.run([new Matrix(backend, rows, columns)], (kernels, target) =>
      kernels[kernel](target, this.#put(backend), other.#put(backend)),
    )[0];
  }

  #put(backend: Backend): Address {
    const address = backend.kernels.allocateColumns(this.rows, this.columns);
    backend.heap().set(this.#data, address);
    return address;
  }

  #take(backend: Backend, address: Address): Matrix {
    const result = new Matrix(backend, this.rows, this.columns);
    result.#data.set(backend.heap().subarray(address, address + this.#data.length));
    return result;
  }

  #set(i: number, j: number, value: ComplexLike): void {
    const index = 2 * this.#plane * j + i;
    this.#data[index] = typeof value === "number" ? value : value.re;
    this.#data[index + this.#plane] = typeof value === "number" ? 0 : value.im;
  }

  #paste(
    source: Matrix,
    row: number,
    column: number,
    rows: number,
    columns: number,
    toRow: number,
    toColumn: number,
  ): void {
    for (let plane = 0; plane < 2 * columns; plane++) {
      const from = source.#plane * (2 * column + plane) + row;
      const to = this.#plane * (2 * toColumn + plane) + toRow;
      for (let i = 0; i < rows; i++) this.#data[to + i] = source.#data[from + i];
    }
  }
}
