// Whether a user's realization is a factor, a summand or a spectral density, and if not, why.
import { brief } from "../format.ts";
import { abs, type Complex, complex, plus } from "../linalg/complex.ts";
import { solve } from "../linalg/decompose.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { eigenvalues } from "../linalg/schur.ts";
import { decideCodegree } from "./codegree.ts";
import { checkOrder, checkRealization, insideOf, type Realization } from "./realization.ts";
import { spectrumOfSummand, stablePart } from "./spectral.ts";
import { NEGLIGIBLE, staircaseOf, zerosOf } from "./staircase.ts";
import { balanced, type System } from "./system.ts";

/** The spectral density of X - offset, which is real on the axis and nowhere negative. */
export interface Spectrum {
  readonly system: System;
  readonly offset: number;
  readonly codegree: number;
  /** The stable half of the poles. */
  readonly poles: readonly Complex[];
}

/** A summand whose density is nowhere negative. */
export interface Summand {
  readonly system: System;
  /** The summand of X - offset, in the state x / scales. It has the same P but for those scales, and more digits. */
  readonly conditioned: System;
  readonly scales: readonly number[];
  readonly offset: number;
  /** The density's co-degree. */
  readonly codegree: number;
  readonly spectrum: Spectrum;
}

/** A spectral density may have an imaginary part of this share of its size. */
const NOT_REAL = 1e-7;
const MAX_PROBES = 8;

function describe({ re, im }: Complex): string {
  return `${brief(re)}${im < 0 ? " - " : " + "}${brief(Math.abs(im))}i`;
}

/** Checks that the realization is scalar and strictly proper, and has no pole on the imaginary axis. */
function checkIntegrable(name: string, value: unknown, mustBeStable: boolean): { system: System; poles: Complex[] } {
  const g = checkRealization(name, value);
  if (g.inputs !== 1 || g.outputs !== 1)
    throw new RangeError(`the ${name} must be scalar, but it is ${g.outputs}×${g.inputs}`);
  const { system } = insideOf(g);
  const { A, D } = system;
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
  if (D.largest() > 0) {
    throw new RangeError(
      `the ${name} must be strictly proper, or its density is not integrable, but D is ${describe(D.at(0, 0))}`,
    );
  }
  return { system, poles };
}

export function checkFactor(
  factor: Realization,
  mustBeStable: boolean,
): { system: System; conditioned: System; scales: number[]; codegree: number } {
  const { system } = checkIntegrable("factor", factor, mustBeStable);
  const { system: conditioned, scales } = balanced(system);
  const codegree = insideOf(factor).known.own || decideCodegree(system).codegree;
  if (codegree === Infinity) throw new RangeError("the factor is zero everywhere");
  return { system, conditioned, scales, codegree };
}

/** The value at ix, and the size below which it is rounding. */
export function probe({ A, B, C }: System, x: number): { value: Complex; rounding: number } {
  const state = solve(A.scaled(-1).shifted(complex(0, x)), B, "the spectral density has a pole on the imaginary axis");
  return { value: C.times(state).at(0, 0), rounding: NEGLIGIBLE * C.norm() * state.norm() };
}

/** Points near the maxima of the poles' peaks, and near their half maxima. */
function peaksOf(poles: readonly Complex[]): number[] {
  return poles
    .filter((_, k) => k % Math.ceil(poles.length / MAX_PROBES) === 0)
    .flatMap(({ re, im }) => [im, im + 0.9 * re]);
}

/** A density changes sign only at a zero on the axis, so it is enough to look between the zeros near it. */
function checkNotNegative({ system, offset, codegree, poles }: Spectrum): void {
  const zeros = zerosOf(staircaseOf(system), codegree);
  const reach = Math.max(...poles.map(abs));
  const crossings = zeros
    .filter((zero) => Math.abs(zero.re) <= 1e-3 * (abs(zero) + reach))
    .map((zero) => zero.im)
    .sort((x, y) => x - y);
  const radius = Math.max(reach, ...crossings.map(Math.abs));
  const edges = [-3 * radius, ...crossings, 3 * radius];
  for (const x of edges
    .slice(1)
    .map((edge, k) => (edge + edges[k]) / 2)
    .concat(peaksOf(poles))) {
    const { value, rounding } = probe(system, x);
    if (value.re < -rounding) throw new RangeError(`the density is negative at x = ${brief(x + offset)}`);
  }
}

/** The co-degree of a spectral density, which must be even. `key` is how the user could have given it. */
function evenCodegree(system: System, known: number | undefined, key: string): number {
  const { codegree, isCertain } = known === undefined ? decideCodegree(system) : { codegree: known, isCertain: true };
  if (codegree === Infinity) throw new RangeError("the density is zero everywhere");
  if (codegree % 2 === 0) return codegree;
  if (!isCertain) {
    throw new LostDigitsError(
      `the density is negative in one tail, or rounding hides its co-degree; if you know that, give it to realization as ${key}`,
    );
  }
  if (codegree === 1)
    throw new RangeError(
      "the density is not integrable, and negative in one tail: it falls like 1 / x, because C M is not real",
    );
  throw new RangeError(`the density is negative in one tail, where it falls like x^-${codegree}`);
}

/** Moves the density's sharpest peak to the origin, if it lies far from there. */
function centred(
  system: System,
  poles: readonly Complex[],
): { system: System; scales: number[]; offset: number; poles: Complex[] } {
  const sharpest = poles.reduce((best, pole) => (pole.re > best.re ? pole : best), complex(-Infinity));
  const isFar = poles.every((pole) => Math.abs(pole.im - sharpest.im) < Math.abs(sharpest.im) / 2);
  const offset = isFar ? sharpest.im : 0;
  const shifted = balanced({ ...system, A: system.A.shifted(complex(0, -offset)) });
  return { ...shifted, offset, poles: poles.map(({ re, im }) => complex(re, im - offset)) };
}

function conditionSummand(system: System, poles: readonly Complex[], known: number | undefined): Summand {
  checkOrder(2 * system.A.rows);
  const { system: conditioned, scales, offset, poles: moved } = centred(system, poles);
  const whole = spectrumOfSummand(conditioned);
  const codegree = evenCodegree(whole, known, "spectrumCodegree");
  return { system, conditioned, scales, offset, codegree, spectrum: { system: whole, offset, codegree, poles: moved } };
}

export function checkSummand(name: string, summand: Realization): Summand {
  const { system, poles } = checkIntegrable(name, summand, true);
  const { ofSpectrum, isDensity } = insideOf(summand).known;
  const checked = conditionSummand(system, poles, ofSpectrum);
  if (!isDensity) checkNotNegative(checked.spectrum);
  return checked;
}

export function checkSpectrum(spectrum: Realization): Spectrum {
  const { system: given, poles: all } = checkIntegrable("spectral density", spectrum, false);
  const { system, offset, poles } = centred(
    given,
    all.filter((pole) => pole.re < 0),
  );
  const points = peaksOf(all).map((x) => x - offset);
  const values = points.map((x) => probe(system, x).value);
  const size = Math.max(...values.map(abs));
  const notReal = values.findIndex((value) => Math.abs(value.im) > NOT_REAL * size);
  if (notReal >= 0) {
    throw new RangeError(
      `a spectral density must be real on the imaginary axis, but at s = ${brief(points[notReal] + offset)}i it is ${describe(values[notReal])}`,
    );
  }
  const { own, isDensity } = insideOf(spectrum).known;
  const checked = { system, offset, codegree: evenCodegree(system, own, "codegree"), poles };
  if (2 * poles.length !== all.length)
    throw new LostDigitsError(
      "the spectral density's poles are not mirror images in the axis; remove the states that cancel",
    );
  if (!isDensity) checkNotNegative(checked);
  return checked;
}

/** The summand of a spectral density. */
export function summandOfSpectrumChecked(given: Realization): Summand {
  const { system, offset, codegree, poles } = checkSpectrum(given);
  const summand = stablePart(system);
  const values = peaksOf(poles).map((x) => [system, summand].map((g) => probe(g, x).value.re));
  const size = Math.max(...values.map(([whole]) => whole));
  if (values.some(([whole, half]) => Math.abs(whole - 2 * half) > NOT_REAL * size)) {
    throw new LostDigitsError("the spectral density's stable and unstable poles are too close to be parted");
  }
  const back = complex(0, offset);
  return conditionSummand(
    { ...summand, A: summand.A.shifted(back) },
    poles.map((pole) => plus(pole, back)),
    codegree,
  );
}
