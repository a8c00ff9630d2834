import type { BackendName } from "../backend/backend.ts";
import type { Preset } from "../filter/calibration.ts";
import type { EngineName, SeriesOptions } from "../filter/types.ts";
import type { SvModel } from "../model/model.ts";

/** Maximum likelihood, or the paper's method of moments. */
export type FitMethod = "ml" | "moments";

/** How far a fit has come. */
export interface FitProgress {
  /** What the fit is working on, in a few words. */
  readonly stage: string;
  /** The passes over the series so far. A default fit takes a few hundred. */
  readonly evaluations: number;
  /** Where the stage has a fixed length: its returns or its draws so far. */
  readonly done?: number;
  /** Where the stage has a fixed length: its returns or its draws in all. */
  readonly total?: number;
}

type HeldOrFitted = {
  readonly [Name in keyof Omit<SvModel, "leverage" | "mean" | "realizedScale">]?: number | "fit" | undefined;
};

/**
 * What to estimate. A parameter that is given as a number is held at that value, and "fit" estimates it. `dofW`,
 * `degree`, `realizedDof` and `realizedTailDof` can only be held.
 */
export interface FitOptions extends HeldOrFitted, SeriesOptions {
  /** Default "paper". "auto" fits every part of the model that the data allow, with weak priors. Other options override it. */
  readonly preset?: Preset | undefined;
  /** The rate of calibration, which the fit records for its forecasts. Default 0, or 0.015 with the auto preset. */
  readonly calibration?: number | undefined;
  /** The number of draws from the posterior, from 50 to 100,000, which add `posterior` to the fit. Default: none. */
  readonly draws?: number | undefined;
  /** The seed of the posterior's draws, a whole number from 0 to 2^32 - 1. Default 0. */
  readonly seed?: number | undefined;
  /**
   * The realized measure's size over the volatility. "fit" estimates it, which needs 10 measures, and "none" keeps the
   * auto preset from using the measure.
   */
  readonly realizedScale?: number | "fit" | "none" | undefined;
  /**
   * The lasting effect of a return on the state. "fit" estimates it, and "auto" does so if BIC prefers that. Default 0,
   * or fitted with the auto preset.
   */
  readonly leverage?: number | "fit" | "auto" | undefined;
  /**
   * The returns' mean, in their unit. "fit" estimates it with the rest, and "sample" takes their average. Default 0, or
   * fitted with the auto preset.
   */
  readonly mean?: number | "fit" | "sample" | undefined;
  /** Default "ml", or "moments" if `lags` is given. */
  readonly method?: FitMethod | undefined;
  /** The number of autocovariances that the method of moments matches. Default: the root of the number of returns. */
  readonly lags?: number | undefined;
  /** The engine that gives the final log-likelihood. Default "pole-zero". */
  readonly engine?: EngineName | undefined;
  /** The relative error allowed in each of the filter's densities, from 1e-4 to below 1. Default 0.02. */
  readonly tolerance?: number | undefined;
  /** Default "wasm" where it can load, and "js" elsewhere. */
  readonly backend?: BackendName | undefined;
  /**
   * Called after each pass over the series, and at times within a long stage.
   * @param progress The stage, and the passes so far.
   */
  readonly onProgress?: ((progress: FitProgress) => void) | undefined;
  /** Once it is aborted, the fit throws its reason. */
  readonly signal?: AbortSignal | undefined;
}

/** The range of a parameter's plausible values. */
export interface Interval {
  /** The lower end. */
  readonly lower: number;
  /** The upper end. */
  readonly upper: number;
}

/** One value for each parameter; null where it is held, on a bound, a whole number, or not determined. */
export type PerParameter<Value> = { readonly [Name in keyof SvModel]: Value | null };

/** The covariance of the estimates, for the chosen `dofU`. */
export interface Covariance {
  /** The names of the rows and columns. */
  readonly parameters: (keyof SvModel)[];
  /** The covariances, as an array of rows. */
  readonly matrix: number[][];
}

/** What an estimator finds, before the filter has run at its model. */
export interface Estimate {
  /** The estimated model, ready for `filter` or `forecast`. */
  readonly model: SvModel;
  /** The estimator that was used. */
  readonly method: FitMethod;
  /** The number of autocovariances that the method of moments matched; null for maximum likelihood. */
  readonly lags: number | null;
  /** Whether the search ended at an optimum, perhaps on a bound. If not, `warnings` says so. */
  readonly converged: boolean;
  /** The parameters that came from the data. */
  readonly estimated: (keyof SvModel)[];
  /** The number of returns that are not missing. */
  readonly observations: number;
  /** Keyed like `model`. Null for a parameter that is held, whole, on a bound or not determined. */
  readonly standardErrors: PerParameter<number>;
  /** The 95% intervals, keyed like `model`, and null where there is none. They stay inside each parameter's range. */
  readonly confidenceIntervals: PerParameter<Interval>;
  /** The covariance of the estimates; null if there is none, as with the method of moments. */
  readonly covariance: Covariance | null;
  /** With leverage "auto": by how much leverage lowers the BIC. It is used if this is positive. */
  readonly leverageBicGain: number | null;
  /**
   * What may be wrong, and what to try: no convergence, a bound, a singular Hessian, parameters that the returns do not
   * identify, an `a` near 1 or below 0, too little clustering, many returns of exactly zero, and the filter's own.
   */
  readonly warnings: string[];
}

/** The Bayesian posterior under the auto preset's priors. A parameter that is held has no spread. */
export interface Posterior {
  /**
   * Each parameter's posterior mean. That of `dofU` need not be odd, so this is a summary and no model to filter with.
   */
  readonly mean: SvModel;
  /** Each parameter's posterior standard deviation. */
  readonly standardDeviation: { readonly [Name in keyof SvModel]: number };
  /** Each parameter's central 95% interval. */
  readonly intervals: { readonly [Name in keyof SvModel]: Interval };
  /** The number of independent draws that the weighted ones are worth. A warning says when it is too small. */
  readonly effectiveSampleSize: number;
  /** The shape of the weights' tail. Above 0.7 they cannot be trusted. */
  readonly paretoShape: number;
  /** The seed of the draws. */
  readonly seed: number;
  /** The returns' typical size, which is the unit of the priors of psi and the mean. */
  readonly priorUnit: number;
  /** The drawn models. Their weights add up to 1. */
  readonly draws: {
    /** One model from the posterior. */
    readonly model: SvModel;
    /** The model's share of the posterior. */
    readonly weight: number;
  }[];
}

/** A fitted model. It is plain data, whose JSON {@link readFit} opens again. */
export interface Fit extends Estimate {
  /** Names the saved format. */
  readonly format: "ratvol-fit";
  /** The saved format's version: 2 if the fit has a part that version 1 cannot hold. */
  readonly version: 1 | 2;
  /** In version 2. With "auto", the model is the mode of the posterior, and the standard errors are its curvature's. */
  readonly preset?: Preset;
  /** In version 2: the rate of calibration that goes with the model. */
  readonly calibration?: number;
  /**
   * The log-likelihood of the returns, from the filter at the model. It leaves out the realized measure's own density.
   */
  readonly logLikelihood: number;
  /** Akaike's criterion; lower is better. A chosen `dofU` and a sample mean count as parameters. */
  readonly aic: number;
  /** The Bayesian criterion; lower is better. It counts the same parameters as `aic`. */
  readonly bic: number;
  /** The periods in which a shock to the state halves. */
  readonly halfLife: number;
  /** With the option `draws`: the parameters' posterior, which `forecast` can average over. */
  readonly posterior?: Posterior;
  /** In a fit from `risk`, unless it is of one long position: each amount over the book's gross value. */
  readonly weights?: number[];
}
