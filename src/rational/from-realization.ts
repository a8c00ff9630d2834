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

/** The density 2 Re Z(ix). */
export function densityFromSummand(summand: Realization): RationalDensity {
  return densityOf(checkSummand("summand", summand).spectrum);
}

/** The density whose value at x is the spectral density's at ix. */
export function densityFromSpectrum(spectrum: Realization): RationalDensity {
  return densityOf(checkSpectrum(spectrum));
}

/** The density |K(ix)|^2. K need not be stable. */
export function densityFromFactor(factor: Realization): RationalDensity {
  const { conditioned, codegree } = checkFactor(factor, false);
  return normalized(conditioned.A.backend, poleZeroOfFactor(conditioned, codegree));
}
