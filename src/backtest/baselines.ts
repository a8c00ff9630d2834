// The two models that a user would otherwise choose. They take returns without their mean.
import jStat from "jstat";
import { maximize } from "../optimize/maximize.ts";
import type { Pausing } from "../pausing.ts";

/** Forecasts each return before it sees it. */
export interface Forecaster {
  /** The quantile of the next return. */
  quantile(level: number): number;
  /** Takes that return, and gives its log density. NaN is a missing one. */
  update(y: number): number;
}

export interface GarchParameters {
  readonly omega: number;
  readonly alpha: number;
  readonly beta: number;
  readonly dof: number;
}

/** RiskMetrics' weight for daily returns. */
const DECAY = 0.94;
/** A long run of zeros would take the variance to zero, and the next return's score to minus infinity. */
const LEAST_VARIANCE = 1e-8;

export function meanSquare(returns: readonly number[]): number {
  const observed = returns.filter((y) => !Number.isNaN(y));
  return observed.reduce((total, y) => total + (y * y) / observed.length, 0);
}

/** variance <- omega + alpha y^2 + beta variance, with noise of unit variance. A missing y^2 is taken at its mean. */
function recursive(
  { omega, alpha, beta }: Omit<GarchParameters, "dof">,
  start: number,
  noise: { logPdf(z: number): number; quantile(level: number): number },
): Forecaster {
  let variance = start;
  return {
    quantile: (level) => Math.sqrt(variance) * noise.quantile(level),
    update(y) {
      const logDensity = Number.isNaN(y) ? 0 : noise.logPdf(y / Math.sqrt(variance)) - Math.log(variance) / 2;
      variance = Math.max(
        LEAST_VARIANCE * start,
        omega + alpha * (Number.isNaN(y) ? variance : y * y) + beta * variance,
      );
      return logDensity;
    },
  };
}

/** An exponentially weighted variance with normal returns. `start` is its first variance. */
export function ewma(start: number): Forecaster {
  return recursive({ omega: 0, alpha: 1 - DECAY, beta: DECAY }, start, {
    logPdf: (z) => -(z * z + Math.log(2 * Math.PI)) / 2,
    quantile: (level) => jStat.normal.inv(level, 0, 1),
  });
}

/** GARCH(1,1) with Student t noise. */
export function garch(parameters: GarchParameters, start: number): Forecaster {
  const { dof } = parameters;
  const logPeak = jStat.gammaln((dof + 1) / 2) - jStat.gammaln(dof / 2) - Math.log(Math.PI * (dof - 2)) / 2;
  return recursive(parameters, start, {
    logPdf: (z) => logPeak - ((dof + 1) / 2) * Math.log1p((z * z) / (dof - 2)),
    quantile: (level) => jStat.studentt.inv(level, dof) * Math.sqrt((dof - 2) / dof),
  });
}

/** By maximum likelihood, in coordinates that keep alpha + beta below one and dof above two. */
export function* fitGarch(training: readonly number[]): Pausing<{ parameters: GarchParameters; converged: boolean }> {
  const size = meanSquare(training);
  const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
  const parametersAt = ([logOmega, persistence, share, logDof]: readonly number[]): GarchParameters => ({
    omega: size * Math.exp(logOmega),
    alpha: logistic(persistence) * logistic(share),
    beta: logistic(persistence) * logistic(-share),
    dof: 2 + Math.exp(logDof),
  });
  const objective = {
    terms(point: readonly number[]): number[] {
      const forecaster = garch(parametersAt(point), size);
      return training.map((y) => forecaster.update(y));
    },
    lower: [-20, -5, -8, -3],
    upper: [3, 9, 5, 5],
  };
  const persistent = yield* maximize(objective, { point: [-4, 4, -2.4, 1.7] }, { precision: 2e-3 });
  const brief = yield* maximize(objective, { point: [-1, 0.5, -1, 1.7] }, { precision: 2e-3 });
  const best = brief.value > persistent.value + 0.01 ? brief : persistent;
  return { parameters: parametersAt(best.point), converged: best.converged };
}
