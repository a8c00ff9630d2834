// Between the pole-zero form of a density f and realizations, where f(x) is the spectral density at s = ix.
import type { Backend } from "../backend/backend.ts";
import { abs, type Complex, complex, over, times } from "../linalg/complex.ts";
import { solve } from "../linalg/decompose.ts";
import { Matrix } from "../linalg/matrix.ts";
import { eigenvalues } from "../linalg/schur.ts";
import type { Phase } from "../state-space/options.ts";
import { leftOfEachPair } from "../state-space/positive-real.ts";
import { logLeadingCoefficient, staircaseOf, zerosOf } from "../state-space/staircase.ts";
import { type System, strictlyProper } from "../state-space/system.ts";
import { listRoots, type PoleZero, type PoleZeroDensity, type Roots } from "./pole-zero.ts";

/** The point s = i root, which is stable. */
function stablePoints(roots: Roots): Complex[] {
  return listRoots(roots).map(({ re, im }) => complex(-im, re));
}

/** The inverse of `stablePoints`, for points on either side of the axis. */
function rootsOfPoints(points: readonly Complex[]): Roots {
  return points.flatMap(({ re, im }) => [im, Math.abs(re)]);
}

/** The value of prod (s - zero) / prod (s - pole), divided by its modulus. */
function directionAt(s: Complex, zeros: readonly Complex[], poles: readonly Complex[]): Complex {
  const turn = (direction: Complex, { re, im }: Complex, sign: number): Complex => {
    const gap = complex(s.re - re, sign * (s.im - im));
    return abs(gap) === 0 ? direction : times(direction, over(gap, complex(abs(gap))));
  };
  const above = zeros.reduce((direction, zero) => turn(direction, zero, 1), complex(1));
  return poles.reduce((direction, pole) => turn(direction, pole, -1), above);
}

/**
 * A stable factor, in coordinates where its Gramian is I: other coordinates can be so badly
 * scaled that they break the QZ step. A is triangular, and the entries of (sI - A)^-1 B are the
 * orthonormal Takenaka-Malmquist functions. C interpolates the factor at the Gauss nodes, where the
 * system to solve is unitary.
 */
export function factorOf(backend: Backend, f: PoleZeroDensity, phase: Phase = "minimum"): System {
  const poles = stablePoints(f.poles);
  const zeros = stablePoints(f.zeros).map(({ re, im }) => complex(phase === "minimum" ? re : -re, im));
  const order = poles.length;
  const b = poles.map((pole) => Math.sqrt(-2 * pole.re));
  const basis = f.nodes.map((x, j) => {
    const values: Complex[] = [];
    for (let k = order - 1, passed = complex(Math.sqrt(f.weights[j])); k >= 0; k--) {
      const damped = over(passed, complex(-poles[k].re, x - poles[k].im));
      values[k] = times(damped, complex(b[k]));
      passed = times(damped, complex(poles[k].re, x - poles[k].im));
    }
    return values;
  });
  const values = f.nodes.map((x, j) =>
    times(directionAt(complex(0, x), zeros, poles), complex(Math.sqrt(f.masses[j]))),
  );
  const c = solve(
    Matrix.of(backend, order, order, (j, k) => basis[j][k]),
    Matrix.of(backend, order, 1, (j) => values[j]),
    "the density's poles are too close to the real line, for their size, to realize it",
  );
  return strictlyProper(
    Matrix.of(backend, order, order, (j, k) => (j === k ? poles[k] : j < k ? -b[j] * b[k] : 0)),
    Matrix.of(backend, order, 1, (k) => b[k]),
    Matrix.of(backend, 1, order, (_, k) => c.at(k, 0)),
  );
}

/** The summand (A, M, C) of f. The factor's Gramian is I, so M is C*. */
export function summandOf(backend: Backend, f: PoleZeroDensity): System {
  const { A, C } = factorOf(backend, f);
  return strictlyProper(A, C.adjoint(), C);
}

/** |K(ix)|^2 for a scalar K of this co-degree. */
export function poleZeroOfFactor(k: System, codegree: number): PoleZero {
  const form = staircaseOf(k);
  return {
    zeros: rootsOfPoints(zerosOf(form, codegree)),
    poles: rootsOfPoints(eigenvalues(k.A)),
    logGain: 2 * logLeadingCoefficient(form, codegree),
  };
}

/** A spectral density on the imaginary axis, given its co-degree and its stable poles. */
export function poleZeroOfSpectrum(spectrum: System, codegree: number, poles: readonly Complex[]): PoleZero {
  const form = staircaseOf(spectrum);
  const zeros = zerosOf(form, codegree);
  const isLeft = leftOfEachPair(zeros);
  return {
    zeros: rootsOfPoints(zeros.filter((_, k) => isLeft[k])),
    poles: rootsOfPoints(poles),
    logGain: logLeadingCoefficient(form, codegree),
  };
}
