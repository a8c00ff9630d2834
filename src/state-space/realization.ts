// Realizations as users meet them: immutable, and with every argument checked.
import { checkInstance } from "../checks.ts";
import { abs, type Complex, type ComplexLike, checkComplex, complex, over } from "../linalg/complex.ts";
import { eigenvalues } from "../linalg/schur.ts";
import { decideCodegree } from "./codegree.ts";
import { matrixZeros } from "./matrix-zeros.ts";
import { staircaseOf, zerosOf } from "./staircase.ts";
import { adjoint, balanced, compose, dilatedTimesS, product, type System, sum, valueAt } from "./system.ts";

type Rows = readonly (readonly ComplexLike[])[];

/** The matrices of G(s) = D + C (sI - A)^-1 B, each as an array of rows. */
export interface Matrices {
  /** The state matrix, order by order. */
  readonly A: Rows;
  /** The input matrix, order by inputs. */
  readonly B: Rows;
  /** The output matrix, outputs by order. */
  readonly C: Rows;
  /** The feedthrough, outputs by inputs. Default zero. */
  readonly D?: Rows | undefined;
  /** The co-degree of a scalar G, if you know it. It replaces a rank decision. */
  readonly codegree?: number | undefined;
  /** The co-degree of G + G*, if G is a summand and you know it. It replaces a rank decision. */
  readonly spectrumCodegree?: number | undefined;
}

/** What follows from a realization's history. The paper's rules for co-degrees are safer than a rank decision. */
export interface Known {
  /** The co-degree of G. */
  readonly own?: number;
  /** The co-degree of G + G*. */
  readonly ofSpectrum?: number;
  /** Whether G was made as the summand or spectral density of a density, and so needs no test of its sign. */
  readonly isDensity?: boolean;
}

/** A spectral density has twice the order of the largest dense step. */
const MAX_ORDER = 1000;

/** A realization's private fields, for the library's own use. */
export let insideOf: (realization: Realization) => { system: System; known: Known };

export function checkOrder(order: number): void {
  if (order > MAX_ORDER)
    throw new RangeError(`a realization's order must be at most ${MAX_ORDER}, but it would be ${order}`);
}

function shapeOf({ outputs, inputs }: Realization): string {
  return `${outputs}×${inputs}`;
}

/**
 * The rational function G(s) = D + C (sI - A)^-1 B, which may be a matrix, from {@link realization}. It never changes.
 * Nothing makes it minimal, so a mode that cancels is among both its poles and its zeros. An operation whose result
 * overflows, or would have an order above 1,000, throws a RangeError.
 */
export class Realization {
  /** The number of rows of A. */
  readonly order: number;
  /** The number of columns of G. */
  readonly inputs: number;
  /** The number of rows of G. */
  readonly outputs: number;
  readonly #system: System;
  readonly #known: Known;
  readonly #rows: Partial<Record<keyof System, readonly (readonly Complex[])[]>> = {};

  static {
    insideOf = (realization) => ({ system: realization.#system, known: realization.#known });
  }

  /** @internal */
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

  /** The state matrix, as an array of rows. */
  get A(): readonly (readonly Complex[])[] {
    return this.#frozen("A");
  }

  /** The input matrix, as an array of rows. */
  get B(): readonly (readonly Complex[])[] {
    return this.#frozen("B");
  }

  /** The output matrix, as an array of rows. */
  get C(): readonly (readonly Complex[])[] {
    return this.#frozen("C");
  }

  /** The feedthrough, which is G at infinity, as an array of rows. */
  get D(): readonly (readonly Complex[])[] {
    return this.#frozen("D");
  }

  /**
   * Evaluates a scalar G.
   *
   * @param s A point of the complex plane.
   * @returns G(s).
   * @throws {RangeError} If G is a matrix, or `s` is a pole.
   */
  at(s: ComplexLike): Complex {
    if (!this.#isScalar())
      throw new RangeError(`at() is for a scalar function, but this one is ${shapeOf(this)}; use matrixAt()`);
    return this.matrixAt(s)[0][0];
  }

  /**
   * Evaluates G.
   *
   * @param s A point of the complex plane.
   * @returns G(s), as an array of rows.
   * @throws {RangeError} If `s` is a pole.
   */
  matrixAt(s: ComplexLike): Complex[][] {
    return valueAt(this.#system, checkComplex("s", s)).toRows();
  }

  /**
   * Adds two functions.
   *
   * @param other H, of the same shape as G.
   * @returns G(s) + H(s), whose order is the sum of theirs.
   * @throws {RangeError} If the shapes differ.
   */
  add(other: Realization): Realization {
    if (shapeOf(checkRealization("other", other)) !== shapeOf(this)) {
      throw new RangeError(
        `the terms of a sum do not fit each other: one is ${shapeOf(this)} and the other ${shapeOf(other)}`,
      );
    }
    checkOrder(this.order + other.order);
    return new Realization(sum(this.#system, other.#system));
  }

  /**
   * Multiplies two functions.
   *
   * @param other H, with as many outputs as G has inputs.
   * @returns G(s) H(s), whose order is the sum of theirs.
   * @throws {RangeError} If the shapes do not fit.
   */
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

  /**
   * Multiplies the function by a number.
   *
   * @param factor A finite number, real or complex.
   * @returns factor * G(s).
   */
  scale(factor: ComplexLike): Realization {
    const value = checkComplex("factor", factor);
    const { A, B, C, D } = this.#system;
    const known = abs(value) === 0 ? {} : value.im === 0 && value.re > 0 ? this.#known : { own: this.#known.own };
    return new Realization({ A, B, C: C.scaled(value), D: D.scaled(value) }, known);
  }

  /**
   * The adjoint, which on the imaginary axis is the conjugate transpose.
   *
   * @returns G*(s), the conjugate transpose of G(-conj(s)).
   */
  adjoint(): Realization {
    return new Realization(adjoint(this.#system), this.#known);
  }

  /**
   * Dilates a strictly proper G, and multiplies it by s, as the paper's likelihood needs.
   *
   * @param y The dilation, any number but zero. Default 1.
   * @returns G(y s) s.
   * @throws {RangeError} If `y` is zero, or D is not.
   */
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

  /**
   * Composes two functions. The result's accuracy is not checked: in the paper's filter step, log c is right to 1e-8
   * for a return of 1,000, but off by 0.03 for one of 100,000. The filter works on the roots, and has no such limit.
   *
   * @param inner A scalar g, whose value at infinity is no pole of G.
   * @returns G(g(s)), whose order is the product of theirs.
   * @throws {RangeError} If `inner` is not of that kind.
   */
  compose(inner: Realization): Realization {
    if (!checkRealization("inner", inner).#isScalar()) {
      throw new RangeError(`the inner function of a composition must be scalar, but it is ${shapeOf(inner)}`);
    }
    checkOrder(this.order * inner.order);
    return new Realization(compose(this.#system, inner.#system));
  }

  /**
   * The poles. If the realization is not minimal, some of them are zeros too.
   *
   * @returns The eigenvalues of A.
   */
  poles(): Complex[] {
    return eigenvalues(this.#system.A);
  }

  /**
   * The zeros, from the staircase form and the QZ algorithm.
   *
   * @returns The finite s at which [A - sI, B; C, D] has less than its normal rank.
   * @throws {RangeError} If a scalar G is zero everywhere.
   */
  zeros(): Complex[] {
    const { system } = balanced(this.#system);
    if (!this.#isScalar()) return matrixZeros(system);
    const codegree = this.codegree();
    if (codegree === Infinity) throw new RangeError("the function is zero everywhere");
    return zerosOf(staircaseOf(system), codegree);
  }

  /**
   * The co-degree. It is tracked by the paper's rules where they give it. Elsewhere the Markov parameters decide, if
   * they jump clearly from rounding to a value. Otherwise the staircase form does, in which an entry below 1e-11 of its
   * matrix counts as zero. If you know better, give {@link realization} a `codegree`.
   *
   * @returns The k for which G(s) falls like s^-k; for a matrix, that of its slowest entry. Infinity if G is zero.
   */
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

  /**
   * The realization's JSON.
   *
   * @returns The matrices and the co-degrees that are known, which {@link realization} takes back.
   */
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
