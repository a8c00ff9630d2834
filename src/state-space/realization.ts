// Realizations as users meet them: immutable, and checked at every door.
import { checkInstance } from "../checks.ts";
import { abs, type Complex, type ComplexLike, checkComplex, complex, over } from "../linalg/complex.ts";
import { eigenvalues } from "../linalg/schur.ts";
import { decideCodegree } from "./codegree.ts";
import { matrixZeros } from "./matrix-zeros.ts";
import { staircaseOf, zerosOf } from "./staircase.ts";
import { adjoint, balanced, compose, dilatedTimesS, product, type System, sum, valueAt } from "./system.ts";

type Rows = readonly (readonly ComplexLike[])[];

/** Each matrix is an array of rows. */
export interface Matrices {
  readonly A: Rows;
  readonly B: Rows;
  readonly C: Rows;
  /** Default zero. */
  readonly D?: Rows;
  /** That of a scalar G, if you know it. It replaces a rank decision. */
  readonly codegree?: number;
  /** The same for G + G*, if G is a summand. */
  readonly spectrumCodegree?: number;
}

/** What follows from a realization's history. The paper's rules for co-degrees are safer than a rank decision. */
export interface Known {
  readonly own?: number;
  /** That of G + G*. */
  readonly ofSpectrum?: number;
  /** Whether it was made as the summand or spectral density of a density, and so needs no test of its sign. */
  readonly isDensity?: boolean;
}

/** A spectral density has twice the order of the largest dense step. */
const MAX_ORDER = 1000;

/** What lies inside a realization, for the library's own use. */
export let insideOf: (realization: Realization) => { system: System; known: Known };

export function checkOrder(order: number): void {
  if (order > MAX_ORDER)
    throw new RangeError(`a realization's order must be at most ${MAX_ORDER}, but it would be ${order}`);
}

function shapeOf({ outputs, inputs }: Realization): string {
  return `${outputs}×${inputs}`;
}

/** The rational function G(s) = D + C (sI - A)^-1 B, which may be a matrix. */
export class Realization {
  readonly order: number;
  readonly inputs: number;
  readonly outputs: number;
  readonly #system: System;
  readonly #known: Known;
  readonly #rows: Partial<Record<keyof System, readonly (readonly Complex[])[]>> = {};

  static {
    insideOf = (realization) => ({ system: realization.#system, known: realization.#known });
  }

  constructor(system: System, known: Known = {}) {
    if (![system.A, system.B, system.C, system.D].every((matrix) => matrix.largest() < Infinity)) {
      throw new RangeError("the result overflows");
    }
    this.order = system.A.rows;
    this.inputs = system.D.columns;
    this.outputs = system.D.rows;
    this.#system = system;
    this.#known = this.#isScalar() ? known : {};
    Object.freeze(this);
  }

  get A(): readonly (readonly Complex[])[] {
    return this.#frozen("A");
  }

  get B(): readonly (readonly Complex[])[] {
    return this.#frozen("B");
  }

  get C(): readonly (readonly Complex[])[] {
    return this.#frozen("C");
  }

  get D(): readonly (readonly Complex[])[] {
    return this.#frozen("D");
  }

  /** G(s), for a scalar G. */
  at(s: ComplexLike): Complex {
    if (!this.#isScalar())
      throw new RangeError(`at() is for a scalar function, but this one is ${shapeOf(this)}; use matrixAt()`);
    return this.matrixAt(s)[0][0];
  }

  /** G(s), as an array of rows. */
  matrixAt(s: ComplexLike): Complex[][] {
    return valueAt(this.#system, checkComplex("s", s)).toRows();
  }

  /** G(s) + H(s). */
  add(other: Realization): Realization {
    if (shapeOf(checkRealization("other", other)) !== shapeOf(this)) {
      throw new RangeError(
        `the terms of a sum do not fit each other: one is ${shapeOf(this)} and the other ${shapeOf(other)}`,
      );
    }
    checkOrder(this.order + other.order);
    return new Realization(sum(this.#system, other.#system));
  }

  /** G(s) H(s). */
  multiply(other: Realization): Realization {
    if (checkRealization("other", other).outputs !== this.inputs) {
      throw new RangeError(
        `the factors of a product do not fit each other: the first is ${shapeOf(this)} and the second ${shapeOf(other)}`,
      );
    }
    checkOrder(this.order + other.order);
    const [own, others] = [this.#known.own, other.#known.own];
    return new Realization(
      product(this.#system, other.#system),
      own === undefined || others === undefined ? {} : { own: own + others },
    );
  }

  /** factor G(s). */
  scale(factor: ComplexLike): Realization {
    const value = checkComplex("factor", factor);
    const { A, B, C, D } = this.#system;
    const known = abs(value) === 0 ? {} : value.im === 0 && value.re > 0 ? this.#known : { own: this.#known.own };
    return new Realization({ A, B, C: C.scaled(value), D: D.scaled(value) }, known);
  }

  /** G*(s), the conjugate transpose of G(-conj(s)). */
  adjoint(): Realization {
    return new Realization(adjoint(this.#system), this.#known);
  }

  /** G(y s) s, for a strictly proper G. */
  timesS(y: ComplexLike = 1): Realization {
    const factor = checkComplex("y", y);
    if (abs(factor) === 0) throw new RangeError("y must not be zero: G(0) s is not proper");
    if (this.#system.D.largest() > 0)
      throw new RangeError("G(y s) s is not proper unless G is strictly proper, but D is not zero");
    const codegree = this.codegree();
    const result = dilatedTimesS(this.#system, over(complex(1), factor));
    // From a co-degree of two on, the feedthrough C B is only rounding.
    return new Realization(codegree > 1 ? { ...result, D: this.#system.D } : result, { own: codegree - 1 });
  }

  /** G(g(s)), for a scalar g. */
  compose(inner: Realization): Realization {
    if (!checkRealization("inner", inner).#isScalar()) {
      throw new RangeError(`the inner function of a composition must be scalar, but it is ${shapeOf(inner)}`);
    }
    checkOrder(this.order * inner.order);
    return new Realization(compose(this.#system, inner.#system));
  }

  /** The eigenvalues of A. If the realization is not minimal, some of them are zeros too. */
  poles(): Complex[] {
    return eigenvalues(this.#system.A);
  }

  /** The finite s at which [A - sI, B; C, D] has less than its usual rank. */
  zeros(): Complex[] {
    const { system } = balanced(this.#system);
    if (!this.#isScalar()) return matrixZeros(system);
    const codegree = this.codegree();
    if (codegree === Infinity) throw new RangeError("the function is zero everywhere");
    return zerosOf(staircaseOf(system), codegree);
  }

  /** G(s) falls like s^-codegree; for a matrix, its slowest entry does. Infinity if G is zero. */
  codegree(): number {
    if (this.#known.own !== undefined) return this.#known.own;
    const { A, B, C, D } = this.#system;
    let least = Infinity;
    for (let i = 0; i < this.outputs; i++) {
      for (let j = 0; j < this.inputs; j++) {
        const entry = { A, B: B.sliceColumns(j, j + 1), C: C.slice(i, i + 1), D: D.slice(i, i + 1, j, j + 1) };
        least = Math.min(least, decideCodegree(entry).codegree);
      }
    }
    return least;
  }

  /** The matrices and the co-degrees that are known, which `realization` takes back. */
  toJSON(): Matrices {
    const { own, ofSpectrum } = this.#known;
    return {
      A: this.A,
      B: this.B,
      C: this.C,
      D: this.D,
      codegree: own === Infinity ? undefined : own,
      spectrumCodegree: ofSpectrum,
    };
  }

  #isScalar(): boolean {
    return this.inputs === 1 && this.outputs === 1;
  }

  #frozen(name: keyof System): readonly (readonly Complex[])[] {
    this.#rows[name] ??= Object.freeze(
      this.#system[name].toRows().map((row) => Object.freeze(row.map((entry) => Object.freeze(entry)))),
    );
    return this.#rows[name];
  }
}

export function checkRealization(name: string, value: unknown): Realization {
  return checkInstance(
    name,
    value,
    (given) => given instanceof Realization,
    "a realization, as realization({ A, B, C }) gives",
  );
}
