// Densities from realizations. Each is scaled to mass one, and keeps the mass that it had in `logMass`.
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { checkFactor, checkSpectrum, checkSummand, probe, type Spectrum } from "../state-space/check-spectral.ts";
import type { Realization } from "../state-space/realization.ts";
import { partsOf } from "./distribution.ts";
import { translateRoots } from "./pole-zero.ts";
import { normalized, type RationalDensity } from "./rational-density.ts";
import { poleZeroOfFactor, poleZeroOfSpectrum } from "./realize.ts";

/** The share of the mass by which the density may differ from the realization. */
const MISMATCH = 1e-6;
const MAX_PROBES = 12;

function densityOf({ system, offset, codegree, poles }: Spectrum): RationalDensity {
  const f = poleZeroOfSpectrum(system, codegree, poles);
  const density = normalized(system.A.backend, {
    ...f,
    zeros: translateRoots(f.zeros, offset),
    poles: translateRoots(f.poles, offset),
  });
  const { nodes, weights, masses } = partsOf(density).form;
  const heaviest = masses
    .map((_, j) => j)
    .sort((j, k) => masses[k] - masses[j])
    .slice(0, MAX_PROBES);
  const massAt = (j: number): number =>
    (weights[j] * probe(system, nodes[j] - offset).value.re) / Math.exp(density.logMass);
  if (heaviest.every((j) => Math.abs(massAt(j) - masses[j]) <= MISMATCH)) return density;
  throw new LostDigitsError(
    "rounding hides the tails or the zeros of this spectral density; give a factor, or the roots, instead",
  );
}

/**
 * The density 2 Re Z(ix) of a summand Z.
 *
 * @param summand A stable, strictly proper, scalar Z whose real part is not negative on the imaginary axis.
 * @returns The density, scaled to mass one. Its `logMass` is the log of the integral that it had before.
 * @throws {RangeError} If the realization is not of that kind. The message says which condition fails.
 * @throws {RangeError} If rounding hides the density's tails or zeros.
 */
export function densityFromSummand(summand: Realization): RationalDensity {
  return densityOf(checkSummand("summand", summand).spectrum);
}

/**
 * The density whose value at x is a spectral density's at ix.
 *
 * @param spectrum A strictly proper, scalar function that is real, finite and not negative on the imaginary axis.
 * @returns The density, scaled to mass one. Its `logMass` is the log of the integral that it had before.
 * @throws {RangeError} If the realization is not of that kind. The message says which condition fails.
 * @throws {RangeError} If rounding hides the density's tails or zeros.
 */
export function densityFromSpectrum(spectrum: Realization): RationalDensity {
  return densityOf(checkSpectrum(spectrum));
}

/**
 * The density |K(ix)|^2 of a factor K.
 *
 * @param factor A strictly proper, scalar K with no pole on the imaginary axis. It need not be stable.
 * @returns The density, scaled to mass one. Its `logMass` is the log of the integral that it had before.
 * @throws {RangeError} If the realization is not of that kind. The message says which condition fails.
 */
export function densityFromFactor(factor: Realization): RationalDensity {
  const { conditioned, codegree } = checkFactor(factor, false);
  return normalized(conditioned.A.backend, poleZeroOfFactor(conditioned, codegree));
}
