// Densities from realizations. Each is scaled to mass one, and keeps the mass that it had in `logMass`.

import { complex } from "../linalg/complex.ts";
import { LostDigitsError } from "../linalg/lost-digits.ts";
import { checkFactor, checkSummand, type Summand, summandOfSpectrumChecked } from "../state-space/check-spectral.ts";
import type { Realization } from "../state-space/realization.ts";
import { valueAt } from "../state-space/system.ts";
import { partsOf } from "./distribution.ts";
import { translateRoots } from "./pole-zero.ts";
import { normalized, type RationalDensity } from "./rational-density.ts";
import { poleZeroOfFactor, poleZeroOfSummand } from "./realize.ts";

/** The share of the mass by which the density may differ from the summand. */
const MISMATCH = 1e-6;
const MAX_PROBES = 12;

function densityOf({ conditioned, offset, codegree }: Summand): RationalDensity {
  const { zeros, poles, logGain } = poleZeroOfSummand(conditioned, codegree);
  const density = normalized(conditioned.A.backend, {
    zeros: translateRoots(zeros, offset),
    poles: translateRoots(poles, offset),
    logGain,
  });
  const { nodes, weights, masses } = partsOf(density).form;
  const stride = Math.ceil(nodes.length / MAX_PROBES);
  const missAt = (x: number, j: number): number =>
    Math.abs(
      (2 * weights[j] * valueAt(conditioned, complex(0, x - offset)).at(0, 0).re) / Math.exp(density.logMass) -
        masses[j],
    );
  if (nodes.every((x, j) => j % stride > 0 || missAt(x, j) <= MISMATCH)) return density;
  throw new LostDigitsError("rounding hides the zeros of this spectral density; give a factor, or the roots, instead");
}

/** The density 2 Re Z(ix). */
export function densityFromSummand(summand: Realization): RationalDensity {
  return densityOf(checkSummand("summand", summand));
}

/** The density whose value at x is the spectral density's at ix. */
export function densityFromSpectrum(spectrum: Realization): RationalDensity {
  return densityOf(summandOfSpectrumChecked(spectrum));
}

/** The density |K(ix)|^2. K need not be stable. */
export function densityFromFactor(factor: Realization): RationalDensity {
  const { conditioned, codegree } = checkFactor(factor, false);
  return normalized(conditioned.A.backend, poleZeroOfFactor(conditioned, codegree));
}
