// Whether a user's realization is a factor, a summand or a spectral density, and if not, why.
import { brief } from "../format.ts";
import { abs, type Complex, complex, conjugate, minus, plus } from "../linalg/complex.ts";
import { solve } from "../linalg/decompose.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { eigenvalues } from "../linalg/schur.ts";
import { checkOrder, checkRealization, insideOf, type Realization } from "./realization.ts";
import { massOfSummand, spectrumOfSummand, stablePart } from "./spectral.ts";
import { codegreeOfStaircase, NEGLIGIBLE, staircaseOf, zeroPencil } from "./staircase.ts";
import { balanced, type System, valueAt } from "./system.ts";

/** A summand whose density is nowhere negative. */
export interface Summand {
  readonly system: System;
  /** The summand of X - offset, in the state x / scales. It has the same P but for those scales, and more digits. */
  readonly conditioned: System;
  readonly scales: readonly number[];
  readonly offset: number;
  /** That of the density. */
  readonly codegree: number;
}

/** A spectral density may have an imaginary part of this share of its size. */
const NOT_REAL = 1e-7;
const MAX_PROBES = 8;

function describe({ re, im }: Complex): string {
  return `${brief(re)}${im < 0 ? " - " : " + "}${brief(Math.abs(im))}i`;
}

/** Scalar, strictly proper, and without a pole on the imaginary axis. */
function checkIntegrable(name: string, value: unknown, mustBeStable: boolean): { system: System; poles: Complex[] } {
  const g = checkRealization(name, value);
  if (g.inputs !== 1 || g.outputs !== 1)
    throw new RangeError(`the ${name} must be scalar, but it is ${g.outputs}×${g.inputs}`);
  const { A, B, C, D } = insideOf(g).system;
  const poles = eigenvalues(A);
  const radius = Math.max(...poles.map(abs));
  const onAxis = poles.find((pole) => Math.abs(pole.re) <= NEGLIGIBLE * abs(pole) + 8 * Number.EPSILON * radius);
  if (onAxis)
    throw new RangeError(
      `the ${name} has a pole on the imaginary axis, at s = ${brief(onAxis.im)}i, so its density is not integrable`,
    );
  const unstable = poles.find((pole) => pole.re > 0);
  if (mustBeStable && unstable)
    throw new RangeError(`the ${name} must be stable, but it has a pole at s = ${describe(unstable)}`);
  // The composition formula leaves rounding in D where it should be zero.
  const rounding = (): number => NEGLIGIBLE * C.norm() * solve(A, B, `the ${name} has a pole at s = 0`).norm();
  if (D.largest() > 0 && D.largest() > rounding()) {
    throw new RangeError(
      `the ${name} must be strictly proper, or its density is not integrable, but D is ${describe(D.at(0, 0))}`,
    );
  }
  return { system: { A, B, C, D: D.scaled(0) }, poles };
}

export function checkFactor(
  factor: Realization,
  mustBeStable: boolean,
): { system: System; conditioned: System; codegree: number } {
  const { system } = checkIntegrable("factor", factor, mustBeStable);
  const conditioned = balanced(system).system;
  const codegree = insideOf(factor).known.own || codegreeOfStaircase(staircaseOf(conditioned));
  if (codegree === Infinity) throw new RangeError("the factor is zero everywhere");
  return { system, conditioned, codegree };
}

/** A density changes sign only at a zero on the axis, so it is enough to look between the zeros near it. */
function checkNotNegative(z: System, zeros: readonly Complex[], offset: number): void {
  const radius = Math.max(z.A.largest(), ...zeros.map(abs));
  const crossings = zeros
    .filter((zero) => Math.abs(zero.re) <= 1e-4 * radius)
    .map((zero) => zero.im)
    .sort((x, y) => x - y);
  const edges = [-3 * radius, ...crossings, 3 * radius];
  for (let k = 1; k < edges.length; k++) {
    const x = (edges[k - 1] + edges[k]) / 2;
    const value = valueAt(z, complex(0, x)).at(0, 0);
    if (value.re < -NEGLIGIBLE * abs(value))
      throw new RangeError(`the density is negative at x = ${brief(x + offset)}`);
  }
}

function conditionSummand(system: System, poles: readonly Complex[], known: number | undefined): Summand {
  checkOrder(2 * system.A.rows);
  const sharpest = poles.reduce((best, pole) => (pole.re > best.re ? pole : best), complex(-Infinity));
  const offset = sharpest.im;
  const { system: conditioned, scales } = balanced({ ...system, A: system.A.shifted(complex(0, -offset)) });
  const form = staircaseOf(spectrumOfSummand(conditioned));
  const codegree = known ?? codegreeOfStaircase(form);
  if (codegree === Infinity) throw new RangeError("the density is zero everywhere");
  if (codegree === 1)
    throw new RangeError(
      "the density is not integrable, and negative in one tail: it falls like 1 / x, because C M is not real",
    );
  if (known === undefined) checkNotNegative(conditioned, zeroPencil(form, codegree, false).zeros, offset);
  if (codegree % 2 === 1)
    throw new RangeError(`the density is negative in one tail, where it falls like x^-${codegree}`);
  if (!(massOfSummand(system).re > 0)) throw new RangeError("the density is negative: its integral is not positive");
  return { system, conditioned, scales, offset, codegree };
}

export function checkSummand(name: string, summand: Realization): Summand {
  const { system, poles } = checkIntegrable(name, summand, true);
  return conditionSummand(system, poles, insideOf(summand).known.ofSpectrum);
}

/** The summand of a spectral density. */
export function summandOfSpectrumChecked(spectrum: Realization): Summand {
  const { system, poles } = checkIntegrable("spectral density", spectrum, false);
  const stable = poles.filter((pole) => pole.re < 0);
  const conditioned = balanced(system).system;
  const summand = stablePart(conditioned);
  // Where each pole's peak has fallen by half, any part that does not mirror the summand shows.
  const probes = poles
    .filter((_, k) => k % Math.ceil(poles.length / MAX_PROBES) === 0)
    .flatMap(({ re, im }) => [im, im + 0.9 * re]);
  const values = probes.map((x) => [conditioned, summand].map((g) => valueAt(g, complex(0, x)).at(0, 0)));
  const size = Math.max(...values.flat().map(abs));
  const notReal = values.findIndex(([whole]) => Math.abs(whole.im) > NOT_REAL * size);
  if (notReal >= 0) {
    throw new RangeError(
      `a spectral density must be real on the imaginary axis, but at s = ${brief(probes[notReal])}i it is ${describe(values[notReal][0])}`,
    );
  }
  if (values.some(([whole, part]) => abs(minus(whole, plus(part, conjugate(part)))) > NOT_REAL * size)) {
    throw new LostDigitsError("the spectral density's stable and unstable poles are too close to be parted");
  }
  const { own } = insideOf(spectrum).known;
  const result = conditionSummand(summand, stable, undefined);
  return own !== undefined && own % 2 === 0 && own > 0 ? { ...result, codegree: own } : result;
}
